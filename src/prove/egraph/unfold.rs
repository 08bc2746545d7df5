//! Guarded unfolding of calls, and the resolution of `if`s.
//!
//! A call of a recursive function is replaced by its body only if that brings in no recursive
//! call that is new and no simpler. Other calls are unfolded as guesses, in the wide scope.

use std::hash::BuildHasher;

use egg::Id;
use rustc_hash::FxBuildHasher;

use super::engine::{Engine, Waiter};
use super::language::{Env, Op, Value, bound};
use super::ledger::{Recipe, Source};
use super::marks::{BUILT_IN, DEFINITION, Generation, Opening, Rank, UNREPLACED};
use super::matcher::Scope;
use crate::logic::{Builtin, Func, Role, Term, TypeSet, deep};
use crate::world::{Definition, Recursion};

/// A call whose unfolding is being weighed.
struct Call<'a> {
    id: Id,
    func: Func,
    env: &'a Env,
    recursion: &'a Recursion,
    /// The first test on the way into the body that is not decided.
    blocked: Option<Term>,
    /// Whether every recursive call so far counts a constant down.
    counts_down: bool,
    recurs: bool,
}

/// Linear arithmetic knows all that a case split on the tests of these functions would tell.
fn is_arithmetic(func: Func) -> bool {
    use Builtin::{Difference, Lessp, Plus, Times};
    matches!(func.builtin(), Some(Lessp | Plus | Difference | Times))
}

impl Engine<'_, '_> {
    pub fn unfold(&mut self, id: Id, func: Func) {
        let (visible, mark) = (self.view.function(func), *self.graph.mark(id));
        let wide = self.case.scope == Scope::Wide;
        let allowed = !visible.hands_off && (visible.enabled || mark.opening == Opening::Hint);
        let Some(definition) = visible.definition().filter(|_| allowed) else { return };
        if mark.rank != UNREPLACED && (!wide || mark.rank == DEFINITION || mark.rank == BUILT_IN) {
            return;
        }
        let children = self.graph.node(id).children.iter().map(|&child| child.into());
        let env: Env = definition.formals.iter().copied().zip(children).collect();
        let mut generation = mark.generation.guess();
        let mut is_simpler = true;
        if let Some(recursion) = &definition.recursion
            && mark.opening == Opening::Heuristic
        {
            let mut call = Call {
                id,
                func,
                env: &env,
                recursion,
                blocked: None,
                counts_down: true,
                recurs: false,
            };
            is_simpler = self.recurs_simply(definition.stored_body, &mut call);
            let by_arithmetic = is_arithmetic(func) && !self.hints.no_built_in_arith;
            if by_arithmetic && call.recurs && (call.blocked.is_some() || !is_simpler) {
                return;
            }
            if !is_simpler && !wide {
                return call.blocked.into_iter().for_each(|test| self.await_test(id, test, &call));
            }
            if call.counts_down && mark.generation.level > 0 {
                generation = mark.generation.next();
            }
        }
        if is_simpler && mark.rank == UNREPLACED {
            self.open(id, func, definition, &env, mark.generation.next(), DEFINITION);
        } else if generation.level <= self.limits.guessed_level
            && self.case.tried.insert(FxBuildHasher.hash_one((id, generation.level)))
        {
            self.open(id, func, definition, &env, generation, UNREPLACED);
        }
    }

    fn open(
        &mut self,
        id: Id,
        func: Func,
        definition: &Definition,
        env: &Env,
        generation: Generation,
        rank: Rank,
    ) {
        self.trace.tried(func.name());
        let start = self.graph.start();
        let body = self.build(definition.stored_body, env, generation);
        let source = Source::Named(func.name());
        let reason = self.graph.ledger().conclude_with(start, source, || Recipe::Definition(id));
        self.graph.replace(id, body, rank, reason);
    }

    /// Builds the test that blocks a call, unless any news of it would reach the call anyway.
    fn await_test(&mut self, id: Id, test: Term, call: &Call) {
        let is_primitive = test.func().is_none_or(|f| f == Func::EQUAL || f.recognizes().is_some());
        if (is_primitive && !test.args().iter().any(|arg| arg.is_call())) || test.calls(call.func) {
            return;
        }
        let generation = self.graph.mark(id).generation.guess();
        if self.case.tried.insert(FxBuildHasher.hash_one((id, test, generation.level))) {
            let start = self.graph.start();
            let test = self.build(test, call.env, generation);
            self.graph.ledger().abandon(start);
            let test = self.graph.materialize(test);
            self.case.waiting.push((test, Waiter::Call(id)));
        }
    }

    /// Whether all recursive calls in the live branches of a part of a body are acceptable.
    fn recurs_simply(&mut self, term: Term, call: &mut Call) -> bool {
        self.steps += 1;
        if let Some([test, then, otherwise]) = term.as_if() {
            let truth = self.glance(test, call.env).and_then(|test| self.graph.truth(test));
            if let Some(truth) = truth {
                return deep(|| self.recurs_simply(if truth { then } else { otherwise }, call));
            }
            call.blocked.get_or_insert(test);
        }
        if !term.may_call(call.func) {
            return true;
        }
        if self.is_overdrawn() || (term.is_call_of(call.func) && !self.is_acceptable(term, call)) {
            return false;
        }
        deep(|| term.args().iter().all(|&arg| self.recurs_simply(arg, call)))
    }

    fn is_acceptable(&mut self, recursive: Term, call: &mut Call) -> bool {
        let (args, env) = (recursive.args(), call.env);
        let mut counts_down = false;
        call.recurs = true;
        for pocket in &call.recursion.pockets {
            let changed: Vec<usize> =
                pocket.iter().copied().filter(|&i| args[i] != env[i].0).collect();
            if !changed.is_empty() && changed.iter().all(|&i| self.is_part(args[i], env[i].1, env))
            {
                return true;
            }
            if pocket.iter().all(|&i| self.graph.constant(env[i].1).is_some()) {
                counts_down = true;
                if (0..args.len()).any(|i| self.is_part(args[i], env[i].1, env)) {
                    return true;
                }
            }
        }
        call.counts_down &= counts_down;
        if args.iter().all(|&arg| self.is_in_goal(arg, env)) {
            return true;
        }
        let level = self.graph.mark(call.id).generation.level;
        let start = self.graph.start();
        let values: Option<Vec<Value>> = args.iter().map(|&arg| self.peek(arg, env)).collect();
        let existing = values.and_then(|values| self.node(Op::Call(call.func), &values, None));
        self.graph.ledger().abandon(start);
        existing.is_some_and(|id| id != call.id && self.graph.mark(id).generation.level <= level)
    }

    fn is_in_goal(&mut self, term: Term, env: &Env) -> bool {
        let is_plain = term.is_var() || term.is_const();
        let id = self.glance(term, env).and_then(|value| self.graph.existing(value));
        id.is_some_and(|id| usize::from(self.graph.class(id).oldest) < self.goal_size)
            || (is_plain && id.is_none_or(|id| self.graph.constant(id).is_some()))
    }

    /// Whether `term` takes apart what `whole` is visibly built from. Numbers do not count.
    fn is_part(&mut self, term: Term, whole: Value, env: &Env) -> bool {
        let (Some(func), Some(&inner)) = (term.func(), term.args().first()) else { return false };
        let Role::Accessor { shell, .. } = *func.role() else {
            let Some(part) = self.glance(term, env) else { return false };
            return match (self.graph.constant(whole), whole) {
                (Some(whole), _) => {
                    self.graph.constant(part).is_some_and(|part| part.weight() < whole.weight())
                }
                (None, Value::Node(whole)) => {
                    let children = &self.graph.node(self.graph.latest(whole)).children;
                    children.iter().any(|&child| self.graph.same(child.into(), part))
                }
                (None, Value::Const(_)) => false,
            };
        };
        if inner.is_var() && bound(env, inner) != Some(whole) {
            return false;
        }
        let Some(value) = self.glance(inner, env) else { return false };
        let is_built = match (self.graph.constant(value), value) {
            (Some(term), _) => term.weight() > 0 && term.constant_type() == Some(shell),
            (None, Value::Node(id)) => self.graph.class(id).constructor.is_some_and(|built| {
                let mark = self.graph.mark(self.graph.survivor(built));
                !mark.is_replaced()
                    && mark.generation.level <= self.graph.mark(id).generation.level
                    && self.graph.types(id) == shell.set()
            }),
            _ => false,
        };
        is_built && (inner.is_var() || deep(|| self.is_part(inner, whole, env)))
    }

    /// Takes the live branch of an `if`, or decides its test by ruling a branch out.
    pub fn resolve(&mut self, id: Id, conditional: Term) {
        if self.graph.mark(id).is_replaced() {
            return;
        }
        let children = self.graph.node(id).children.clone();
        let captured = &self.catalog.conditional(conditional).captured;
        let env: Env =
            captured.iter().copied().zip(children[1..].iter().map(|&c| c.into())).collect();
        let (test, branches) = (children[0], &conditional.args()[1..]);
        if self.graph.truth(test).is_none() {
            self.rule_out_branch(id, branches, &env);
        }
        let start = self.graph.start();
        let result = match self.graph.truth(test) {
            Some(truth) => {
                self.graph.cite_types(test);
                let generation = self.graph.mark(id).generation.next();
                Some(self.build(branches[usize::from(!truth)], &env, generation))
            }
            None => self.common_value(branches, &env),
        };
        let Some(result) = result else { return self.graph.ledger().abandon(start) };
        let reason = self.graph.ledger().conclude(start);
        self.graph.replace(id, result, BUILT_IN, reason);
    }

    fn common_value(&mut self, branches: &[Term], env: &Env) -> Option<Value> {
        let (a, b) = (self.peek(branches[0], env)?, self.peek(branches[1], env)?);
        self.graph.same(a, b).then(|| self.graph.cite_same(a, b))?;
        Some(a)
    }

    fn rule_out_branch(&mut self, id: Id, branches: &[Term], env: &Env) {
        for (&branch, truth) in branches.iter().zip([false, true]) {
            let start = self.graph.start();
            let value = self.peek(branch, env);
            if value.is_some_and(|value| self.compare(id.into(), value) == Some(false)) {
                let reason = self.graph.ledger().conclude_by(start, Source::Forced);
                self.graph.mark_mut(id).forced = Some(reason);
                return self.graph.assume(self.graph.node(id).children[0], truth, reason);
            }
            self.graph.ledger().abandon(start);
        }
    }

    /// Turns an equation with a truth value into the test that it amounts to.
    pub fn simplify_equation(&mut self, id: Id) {
        let [a, b] = [0, 1].map(|i| self.graph.node(id).children[i]);
        let (x, generation) = (self.vocabulary.x, self.graph.mark(id).generation.next());
        for (side, other) in [(a, b), (b, a)] {
            let start = self.graph.start();
            let stated = self.graph.node(self.graph.latest(other)).op;
            let known = self.graph.truth(id) != Some(true) || matches!(stated, Op::Const(_));
            let test = match self.graph.constant(other).filter(|_| known) {
                Some(value) if value == Term::F => {
                    self.build(Term::not_(x), &[(x, side.into())], generation)
                }
                Some(value)
                    if value == Term::T && self.graph.types(side).within(TypeSet::BOOLEAN) =>
                {
                    self.graph.cite_types(side);
                    side.into()
                }
                _ => continue,
            };
            self.graph.cite_constant(other);
            let reason = self.graph.ledger().conclude(start);
            return self.rewrite(id, test, BUILT_IN, reason);
        }
    }
}
