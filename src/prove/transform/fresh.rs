//! Names for new variables. Their spelling affects the term order, and so the proof.

use std::sync::LazyLock;

use crate::logic::{Clause, Name, Term};

/// The names that one round of a proof may hand out, in order of preference.
#[derive(Clone)]
pub struct Supply(Vec<Term>);

fn numbered(stems: &str) -> Vec<Term> {
    let suffixes = std::iter::once(String::new()).chain((1..12).map(|n| n.to_string()));
    let names =
        suffixes.flat_map(|suffix| stems.chars().map(move |stem| format!("{stem}{suffix}")));
    names.map(|name| Term::var(Name::new(&name))).collect()
}

static FOR_ELIMINATION: LazyLock<Vec<Term>> = LazyLock::new(|| numbered("XZVWDC"));
static FOR_GENERALIZATION: LazyLock<Vec<Term>> = LazyLock::new(|| numbered("YAUBEGHPQRS"));

impl Supply {
    pub fn for_elimination(clauses: &[Clause]) -> Supply {
        Supply::avoiding(&FOR_ELIMINATION, clauses)
    }

    pub fn for_generalization(clauses: &[Clause]) -> Supply {
        Supply::avoiding(&FOR_GENERALIZATION, clauses)
    }

    fn avoiding(names: &[Term], clauses: &[Clause]) -> Supply {
        let taken = Term::vars_of(&clauses.concat());
        Supply(names.iter().copied().filter(|name| !taken.contains(name)).collect())
    }

    pub fn has(&self, var: Term) -> bool {
        self.0.contains(&var)
    }

    /// `count` distinct variables that do not occur in the clause, if there are so many.
    pub fn take(&self, count: usize, clause: &[Term]) -> Option<Vec<Term>> {
        let taken = Term::vars_of(clause);
        let free: Vec<Term> =
            self.0.iter().copied().filter(|v| !taken.contains(v)).take(count).collect();
        (free.len() == count).then_some(free)
    }
}
