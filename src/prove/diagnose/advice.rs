//! What can be said of a failed proof.

use std::fmt;

use crate::logic::{Name, Term, print};
use crate::prove::Lemma;

#[derive(Clone)]
pub enum Advice {
    /// The proof succeeds with these names enabled, and needs each of them.
    Enable(Vec<Name>),
    /// The proof succeeds with this name disabled.
    Disable(Name),
    /// The rule matches `term` in a stuck goal, but this instance of a hypothesis was not shown.
    UnmetHypothesis { rule: Name, term: Term, hypothesis: Term },
    /// The rule matches `term` in a stuck goal, but nothing there gives a value to `var`.
    FreeVariable { rule: Name, term: Term, hypothesis: Term, var: Term },
    /// The proof succeeds after these rewrite lemmas. They have passed testing, and if `proved`,
    /// the prover proves them too.
    Lemmas { lemmas: Vec<Lemma>, proved: bool },
}

/// How much of a term a sentence shows.
const SHOWN_PARTS: usize = 24;
const LEMMA_WIDTH: usize = 84;

impl fmt::Display for Advice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = |term: &Term| print::abridged(*term, SHOWN_PARTS);
        match self {
            Advice::Enable(names) => {
                let names: Vec<String> = names.iter().map(Name::to_string).collect();
                write!(f, "the proof succeeds with the hint (enable {})", names.join(" "))
            }
            Advice::Disable(name) => write!(f, "the proof succeeds with the hint (disable {name})"),
            Advice::UnmetHypothesis { rule, term, hypothesis } => write!(
                f,
                "{rule} matches {},\nbut its hypothesis {} could not be shown",
                shown(term),
                shown(hypothesis)
            ),
            Advice::FreeVariable { rule, term, hypothesis, var } => write!(
                f,
                "{rule} matches {},\nbut nothing gives a value to {var} in its hypothesis {}: \
                 cite the instance that you need with (use ({rule} ({var} ...)))",
                shown(term),
                shown(hypothesis)
            ),
            Advice::Lemmas { lemmas, proved } => {
                let these = if lemmas.len() == 1 { "this lemma" } else { "these lemmas" };
                let standing = if *proved { "which nqrs can prove" } else { "as yet unproved" };
                write!(f, "the proof succeeds after {these}, {standing}:")?;
                lemmas.iter().try_for_each(|Lemma { name, formula }| {
                    let statement = print::layout(*formula, LEMMA_WIDTH).replace('\n', "\n  ");
                    write!(f, "\n(prove-lemma {name} (rewrite)\n  {statement})")
                })
            }
        }
    }
}
