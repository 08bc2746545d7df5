//! Opening a call of a defined function, and deciding whether that was progress.

use std::cell::{Cell, OnceCell};

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Abort, Mode, Rewriter, Rewritten};
use crate::logic::{Clause, Func, Subst, Term};
use crate::prove::{Fact, Stop};
use crate::world::Definition;

/// Beyond this a term, written out as a tree, could never be worked through.
const BULK_LIMIT: u64 = 50_000_000;
/// A walk over more subterms of a body than this is charged to the budget.
const FREE_WALK: u64 = 256;

#[derive(Clone, Copy)]
pub(super) struct Opening {
    func: Func,
    call: Term,
    recursive: bool,
}

/// A clause, and the set of its subterms once that is asked for.
#[derive(Default)]
pub(super) struct Subterms {
    pub literals: Clause,
    all: OnceCell<IndexSet<Term, FxBuildHasher>>,
}

impl Subterms {
    pub fn of(literals: &[Term]) -> Subterms {
        Subterms { literals: literals.to_vec(), all: OnceCell::new() }
    }

    fn contains(&self, term: Term) -> bool {
        let all = self.all.get_or_init(|| {
            let mut all = IndexSet::default();
            self.literals.iter().for_each(|literal| literal.collect_subterms(&mut all));
            all
        });
        all.contains(&term)
    }
}

impl Rewriter<'_> {
    #[inline]
    pub(super) fn is_opening(&self, func: Func) -> bool {
        self.openings.iter().any(|opening| opening.func == func)
    }

    pub(super) fn open(
        &mut self,
        call: Term,
        func: Func,
        definition: &Definition,
        enabled: bool,
        mode: Mode,
    ) -> Rewritten {
        if self.hints.expand.contains(&call) || self.marks.forced.contains(&call) {
            self.trace.used(func.name(), || Fact::Definition(call));
            return self.rewrite_body(call, definition, mode);
        }
        let opened = if enabled && !self.is_opening(func) {
            self.try_body(call, func, definition, mode)?
        } else {
            None
        };
        let result = opened.unwrap_or_else(|| self.consult(call, mode));
        self.finish_call(call, func, result, mode)
    }

    /// Rewrites again what a call became, if that still calls the same function. This is what
    /// unrolls a recursion more than once.
    #[inline]
    pub(super) fn finish_call(
        &mut self,
        call: Term,
        func: Func,
        result: Term,
        mode: Mode,
    ) -> Rewritten {
        let is_unfinished =
            |part: Term| part.is_call_of(func) && !self.marks.protected.contains(&part);
        if result != call && result.any_subterm(|part| part.may_call(func), is_unfinished) {
            return self.nested(|this| this.rewrite(result, &Subst::new(), mode));
        }
        Ok(result)
    }

    fn rewrite_body(&mut self, call: Term, definition: &Definition, mode: Mode) -> Rewritten {
        let bindings = Subst::zip(&definition.formals, call.args());
        let body = self.nested(|this| this.rewrite(definition.stored_body, &bindings, mode))?;
        if body.bulk() > BULK_LIMIT { Err(self.halt(Stop::TermTooLarge)) } else { Ok(body) }
    }

    fn try_body(
        &mut self,
        call: Term,
        func: Func,
        definition: &Definition,
        mode: Mode,
    ) -> Rewritten<Option<Term>> {
        self.trace.tried(func.name());
        let opening = Opening { func, call, recursive: definition.recursion.is_some() };
        let trial = self.begin_trial();
        self.openings.push(opening);
        let body = self.in_new_situation(|this| {
            this.rewrite_body(call, definition, Mode { tail: true, ..mode })
        });
        self.openings.pop();
        match body {
            Err(Abort::Stop) => Err(Abort::Stop),
            Ok(body) if self.is_progress(opening, body)? => {
                self.trace.used(func.name(), || Fact::Definition(call));
                self.keep_trial(trial);
                Ok(Some(body))
            }
            _ => {
                self.drop_trial(trial);
                Ok(None)
            }
        }
    }

    fn is_progress(&mut self, opening: Opening, body: Term) -> Rewritten<bool> {
        if opening.recursive {
            return self.calls_are_good(opening, body);
        }
        Ok(self.openings.iter().any(|outer| outer.recursive)
            || !self.multiplies_ifs(opening.call.args(), body)?)
    }

    /// Abandons the innermost opening as soon as one branch of its body dooms it.
    #[inline]
    pub(super) fn check_opening(&mut self, branch: Term) -> Rewritten<()> {
        let Some(&opening) = self.openings.last() else { return Ok(()) };
        if self.calls_are_good(opening, branch)? { Ok(()) } else { Err(Abort::Opening) }
    }

    #[inline]
    fn calls_are_good(&mut self, opening: Opening, term: Term) -> Rewritten<bool> {
        let mut visited = 0;
        let is_bad = |part: Term| {
            visited += 1;
            part.is_call_of(opening.func) && !self.is_good_call(opening, part)
        };
        let are_good = !term.any_subterm(|part| part.may_call(opening.func), is_bad);
        if visited > FREE_WALK {
            self.spend(visited)?;
        }
        Ok(are_good)
    }

    /// A recursive call is welcome if it is simpler than the call being opened, or is made of
    /// terms that the goal already has.
    fn is_good_call(&self, opening: Opening, call: Term) -> bool {
        let (old, new) = (opening.call.args(), call.args());
        let is_simpler = |pocket: &Vec<usize>| {
            let weight =
                |args: &[Term]| pocket.iter().map(|&i| u64::from(args[i].weight())).sum::<u64>();
            let lighter_elsewhere =
                |i: usize| !pocket.contains(&i) && new[i].weight() < old[i].weight();
            weight(new) < weight(old)
                || (pocket.iter().all(|&i| new[i].is_const())
                    && (0..new.len()).any(lighter_elsewhere))
        };
        self.view
            .function(opening.func)
            .recursion()
            .is_some_and(|r| r.pockets.iter().any(is_simpler))
            || new.iter().all(|&arg| self.root.contains(arg))
            || self.input.contains(call)
    }

    /// Whether the body copies the `if`s of the arguments.
    fn multiplies_ifs(&mut self, args: &[Term], body: Term) -> Rewritten<bool> {
        let (mut before, mut after, visited) = (0, 0, Cell::new(0));
        let is_if = |part: Term| {
            visited.set(visited.get() + 1);
            part.is_call_of(Func::IF)
        };
        for &arg in args.iter().filter(|arg| arg.has_if()) {
            let ifs = arg.count_subterms(Term::has_if, is_if);
            let copies = body.count_subterms(|part| part.may_contain(arg), |part| part == arg);
            before += ifs;
            after = ifs.saturating_mul(copies).saturating_add(after);
        }
        if visited.get() > FREE_WALK {
            self.spend(visited.get())?;
        }
        Ok(after > before)
    }
}
