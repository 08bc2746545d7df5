//! What an admissible form is warned about.

use thiserror::Error;

use crate::logic::Term;
use crate::syntax::Span;

#[derive(Clone, Debug)]
pub struct Warning {
    pub span: Span,
    pub concern: Concern,
}

#[derive(Error, Clone, Debug)]
pub enum Concern {
    #[error("the formal parameter {0} is never used")]
    UnusedFormal(Term),
    #[error(
        "the rule brings in the variable {0}, which neither its left side nor a hypothesis has"
    )]
    UnboundOnRight(Term),
    #[error("{0} cannot be evaluated, so it stays in the rule")]
    NotEvaluated(Term),
}
