//! Running a metafunction on a term.
//!
//! A meta lemma says that a form and its image have the same `eval$`. That makes two terms equal
//! only if both are tame, so other subterms are hidden behind variables.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Evaluator;
use super::tame::is_tame;
use crate::logic::quotation::{quote, unquote_folding};
use crate::logic::{Func, Kind, Name, Subst, Term};
use crate::world::View;

/// A metafunction returned something other than a tame term over the variables of its input.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct BadResult;

/// The term that `metafunction` turns `term` into, unless it gives up or changes nothing.
pub fn apply_metafunction(
    view: &View,
    evaluator: &mut Evaluator,
    metafunction: Func,
    term: Term,
) -> Result<Option<Term>, BadResult> {
    if let Some(&known) = evaluator.meta_results.get(&(metafunction, term)) {
        return known;
    }
    let result = run(view, evaluator, metafunction, term);
    evaluator.meta_results.insert((metafunction, term), result);
    result
}

fn run(
    view: &View,
    evaluator: &mut Evaluator,
    metafunction: Func,
    term: Term,
) -> Result<Option<Term>, BadResult> {
    let (input, restore) = hide_untame(view, term);
    let quoted = quote(input);
    let output = match evaluator.apply(metafunction, &[quoted]) {
        Ok(output) if output != quoted => output,
        _ => return Ok(None),
    };
    let result = unquote_folding(output, |name| view.function_named(name)).ok_or(BadResult)?;
    let known = input.vars();
    if !is_tame(view, result) || !result.vars().iter().all(|var| known.contains(var)) {
        return Err(BadResult);
    }
    Ok(Some(restore.apply(result)))
}

/// The term with variables for its parts that are not tame, and what those variables stand for.
pub fn hide_untame(view: &View, term: Term) -> (Term, Subst) {
    let mut hider = Hider { view, whole: term, hidden: IndexMap::default(), next: 0 };
    let tame = hider.hide(term, &mut FxHashMap::default());
    (tame, hider.hidden.iter().map(|(&part, &var)| (var, part)).collect())
}

struct Hider<'v> {
    view: &'v View,
    whole: Term,
    hidden: IndexMap<Term, Term, FxBuildHasher>,
    next: usize,
}

impl Hider<'_> {
    /// `done` holds bulky subterms only: in the others, every occurrence uses up a name.
    fn hide(&mut self, term: Term, done: &mut FxHashMap<Term, Term>) -> Term {
        const BULKY: u64 = 64;
        let quotable = match term.kind() {
            Kind::Const => true,
            Kind::Var(name) => name.is_writable(),
            Kind::Call(func, _) => self.view.function(func).is_total() && func.name().is_writable(),
        };
        if !quotable {
            let var = self.fresh_variable();
            return *self.hidden.entry(term).or_insert(var);
        }
        if let Some(&result) = done.get(&term) {
            return result;
        }
        let result = term.map_args(|arg| self.hide(arg, done));
        if term.bulk() > BULKY {
            done.insert(term, result);
        }
        result
    }

    fn fresh_variable(&mut self) -> Term {
        loop {
            let var = Term::var(Name::new(&format!("VVV-{}", self.next)));
            self.next += 1;
            if !self.whole.contains(var) {
                return var;
            }
        }
    }
}
