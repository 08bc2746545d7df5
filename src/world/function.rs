//! All that a world knows about one function.

use std::sync::Arc;

use imbl::Vector;

use super::{Elimination, LinearRule, Recognition};
use crate::logic::{Digest, Digester, Func, Name, Prescription, Term, Type};

#[derive(Clone)]
pub struct Function {
    pub func: Func,
    /// The name that switches its evaluation on and off.
    pub executable_name: Name,
    pub declaration: Declaration,
    pub prescription: Prescription,
    /// The lemma that gave the prescription, if one did.
    pub prescribed_by: Option<Name>,
    /// Replacement and meta rules, oldest first.
    pub rules: super::rule_index::RuleIndex,
    /// Oldest first.
    pub linear_rules: Vector<Arc<LinearRule>>,
    pub when_true: Option<Recognition>,
    pub when_false: Option<Recognition>,
    pub elimination: Option<Arc<Elimination>>,
    /// Covers the declaration, and those of all the functions that the body calls.
    pub(super) meaning: Digest,
    /// Covers every rule filed here, in order.
    pub(super) history: Digest,
    /// Covers the set of disabled names that affect this function.
    pub(super) disabled: Digest,
}

impl Function {
    pub fn definition(&self) -> Option<&Arc<Definition>> {
        self.declaration.definition.as_ref()
    }

    pub(super) fn fingerprint(&self) -> Digest {
        Digester::new("").digest(self.meaning).digest(self.history).digest(self.disabled).finish()
    }
}

/// What is fixed when a function is introduced.
#[derive(Clone)]
pub struct Declaration {
    pub definition: Option<Arc<Definition>>,
    /// Introduced by ground zero.
    pub built_in: bool,
    /// A shell function, or one of ground zero other than the interpreter's five: `subrp` is true.
    pub primitive: bool,
    /// The interpreter terminates on its calls and agrees with it.
    pub total: bool,
    /// Declared or constrained, or defined in terms of such a function.
    pub opaque: bool,
}

#[derive(Clone)]
pub struct Definition {
    pub formals: Vec<Term>,
    /// As translated. Evaluation runs this one.
    pub body: Term,
    /// With connectives unfolded and `if`s normalised. Proofs open this one.
    pub stored_body: Term,
    /// The term that the interpreter runs: the body, or the quoted term of a partial function.
    pub interpreted_body: Term,
    pub recursion: Option<Recursion>,
    /// How many recursive definitions deep this one is.
    pub level: u32,
}

#[derive(Clone)]
pub struct Recursion {
    /// Every measure that was proved to decrease.
    pub justifications: Vec<Justification>,
    /// One case for each leaf of the body's `if` tree.
    pub template: Vec<Case>,
    /// For each formal, whether some recursive call passes something else in its place.
    pub changing: Vec<bool>,
    /// The distinct measured subsets, as argument positions.
    pub pockets: Vec<Vec<usize>>,
}

#[derive(Clone)]
pub struct Justification {
    pub relation: Func,
    pub measure: Term,
    /// The positions of the formals that the measure mentions, ascending.
    pub measured: Vec<usize>,
}

#[derive(Clone)]
pub struct Case {
    pub tests: Vec<Term>,
    /// The argument lists of the recursive calls; none in a base case.
    pub calls: Vec<Vec<Term>>,
}

#[derive(Clone)]
pub struct Shell {
    pub number: Type,
    pub constructor: Func,
    pub bottom: Option<Func>,
    pub recognizer: Func,
    pub accessors: Vec<Func>,
}
