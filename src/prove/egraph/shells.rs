//! The consequences of equality, types and the shell axioms. They are drawn before any rule is
//! tried, and make next to no nodes.

use egg::Id;

use super::engine::Engine;
use super::language::{Op, Value, Values};
use super::ledger::Source;
use super::marks::{BUILT_IN, Generation};
use crate::logic::{Builtin, Field, Func, Role, Signatures, Term, TypeSet};
use crate::prove::Stop;

/// How many constructors are looked at in search of a value inside itself.
const EMBEDDING_FUEL: u32 = 24;
/// In a huge goal the news may be quadratic, so it is paid for on the way.
const MOST_UNCHARGED: u64 = 50_000;

impl Engine<'_, '_> {
    /// Works through the news until there is none, or a contradiction.
    pub fn propagate(&mut self) -> Result<(), Stop> {
        while self.graph.conflict().is_none() {
            let news = self.graph.news();
            if let Some((a, b)) = news.twins.pop() {
                self.graph.pair_off(a, b);
            } else if let Some((a, b)) = news.constructions.pop() {
                self.equate_components(a, b);
            } else if let Some(id) = news.changed.pop() {
                self.inspect_class(id);
            } else if let Some(id) = news.informed.pop() {
                let id = self.graph.survivor(id);
                self.settle(id);
                match self.graph.node(id).op {
                    Op::If(_) => self.graph.wake(id),
                    Op::Call(func)
                        if self
                            .graph
                            .constant(id)
                            .is_some_and(|value| value.as_natural().is_some()) =>
                    {
                        self.measure(id, func);
                    }
                    _ => {}
                }
            } else if let Some(id) = news.stirred.pop() {
                if !self.graph.mark(id).is_twin() {
                    self.settle(id);
                    self.graph.wake(id);
                    self.case.stirred.push(id);
                }
            } else {
                break;
            }
            self.steps += 1;
            if self.steps > MOST_UNCHARGED {
                self.charge()?;
            }
        }
        self.charge()
    }

    fn inspect_class(&mut self, id: Id) {
        let class = *self.graph.class(id);
        if class.constant.is_some() {
            return;
        }
        let start = self.graph.start();
        let singleton = class.types.only().filter(|_| class.types.within(self.view.singletons()));
        if let Some(shell) = singleton.and_then(|shell| self.view.shell(shell)) {
            self.graph.cite_types(id);
            let reason = self.graph.ledger().conclude(start);
            let value = self.graph.materialize(Value::Const(Term::call(shell.constructor, &[])));
            self.graph.union(id, value, reason);
        } else if class.constructor.is_some() && self.is_embedded(id, id, &mut { EMBEDDING_FUEL }) {
            self.graph.refute(start);
        }
    }

    /// Whether `whole` stores `part` beneath at least one constructor.
    fn is_embedded(&mut self, part: Id, whole: Id, fuel: &mut u32) -> bool {
        let Some(built) = self.graph.class(whole).constructor.filter(|_| *fuel > 0) else {
            return false;
        };
        *fuel -= 1;
        for (position, field) in self.fields(built).iter().enumerate() {
            let child = self.graph.node(built).children[position];
            if !self.graph.types(child).within(field.admits) {
                continue;
            }
            if self.graph.find(child) == self.graph.find(part) {
                self.graph.ledger().cite_same(child, part);
            } else if !self.is_embedded(part, child, fuel) {
                continue;
            }
            self.graph.cite_types(child);
            self.graph.ledger().cite_same(whole, built);
            return true;
        }
        false
    }

    fn fields(&self, built: Id) -> &'static [Field] {
        match self.graph.node(built).op {
            Op::Call(func) if let Role::Constructor(_, fields) = func.role() => fields,
            _ => &[],
        }
    }

    fn equate_components(&mut self, built: Id, other: Id) {
        let (first, second) = (self.graph.node(built).clone(), self.graph.node(other));
        let (head, components): (_, Values) = match second.op {
            Op::Const(term) => {
                (term.head(), term.components().iter().map(|&c| Value::Const(c)).collect())
            }
            Op::Call(func) => (Some(func), second.children.iter().map(|&c| c.into()).collect()),
            Op::Var(_) | Op::If(_) => return,
        };
        let generation = self.graph.mark(built).generation.next();
        if head.map(Op::Call) != Some(first.op) {
            let start = self.graph.start();
            self.graph.ledger().cite_same(built, other);
            return self.graph.refute(start);
        }
        for ((field, &a), b) in self.fields(built).iter().zip(&first.children).zip(components) {
            if !self.graph.same(a.into(), b) {
                let start = self.graph.start();
                self.graph.ledger().cite_same(built, other);
                let [a, b] = [a.into(), b].map(|value| self.stored(value, *field, generation));
                let reason = self.graph.ledger().conclude(start);
                self.graph.union(a, b, reason);
            }
        }
    }

    /// What a constructor stores when it is given `value` for a field.
    fn stored(&mut self, value: Value, field: Field, generation: Generation) -> Id {
        if field.admits == TypeSet::ANY {
            return self.graph.materialize(value);
        }
        // A restriction is a set of shells, or all but such a set.
        let excludes = field.admits.meets(TypeSet::OTHER);
        let var = self.vocabulary.x;
        let (listed, unlisted) =
            if excludes { (field.default_value(), var) } else { (var, field.default_value()) };
        let shells = self.view.shells().iter();
        let shells = shells.filter(|shell| shell.number.set().within(field.admits) != excludes);
        let coerced = shells.fold(unlisted, |rest, shell| {
            Term::if_(Term::call(shell.recognizer, &[var]), listed, rest)
        });
        let value = self.build(coerced, &[(var, value)], generation);
        self.graph.materialize(value)
    }

    /// Whether two values are evidently equal or evidently different.
    pub fn compare(&mut self, a: Value, b: Value) -> Option<bool> {
        if self.graph.same(a, b) {
            self.graph.cite_same(a, b);
            return Some(true);
        }
        if self.graph.constant(a).is_some() && self.graph.constant(b).is_some() {
            self.graph.cite_constant(a);
            self.graph.cite_constant(b);
            return Some(false);
        }
        if !self.graph.types(a).meets(self.graph.types(b)) {
            self.graph.cite_types(a);
            self.graph.cite_types(b);
            return Some(false);
        }
        (self.outgrows(a, b) || self.outgrows(b, a)).then_some(false)
    }

    /// Whether `whole` is constructed, and `other` is a bottom object or a part of it.
    fn outgrows(&mut self, whole: Value, other: Value) -> bool {
        let Value::Node(whole) = whole else { return false };
        let Some(built) = self.graph.class(whole).constructor else { return false };
        match (self.graph.constant(other), other) {
            (Some(term), _) if term.head().is_some_and(|head| !head.is_constructor()) => {
                self.graph.ledger().cite_same(whole, built);
                self.graph.cite_constant(other);
                true
            }
            (None, Value::Node(part)) => self.is_embedded(part, whole, &mut { EMBEDDING_FUEL }),
            _ => false,
        }
    }

    /// Passes facts between a call and its arguments.
    fn settle(&mut self, id: Id) {
        let node = self.graph.node(id);
        let Op::Call(func) = node.op else { return };
        let args: Values = node.children.iter().map(|&child| child.into()).collect();
        let truth = self.graph.truth(id);
        let is_test = func == Func::EQUAL || func.recognizes().is_some();
        if self.graph.mark(id).rank != BUILT_IN {
            let start = self.graph.start();
            if let Some(value) = self.shortcut(func, &args) {
                if is_test && self.graph.same(id.into(), value) {
                    return self.graph.ledger().abandon(start);
                }
                let reason = self.graph.ledger().conclude(start);
                // An assumed test is decided by its own consequences, and must stay in the goal.
                if is_test && truth.is_some() {
                    let value = self.graph.materialize(value);
                    return self.graph.union(id, value, reason);
                }
                return self.graph.replace(id, value, BUILT_IN, reason);
            }
        }
        if func == Func::EQUAL {
            self.settle_equation(id, [args[0], args[1]], truth);
        } else {
            self.prescribe(id, func, &args);
            if let [arg] = args[..] {
                self.settle_recognizer(id, func, arg, truth);
            }
            if func.builtin() == Some(Builtin::Lessp) && truth == Some(true) {
                self.settle_positive(id, args[1]);
            }
        }
    }

    fn prescribe(&mut self, id: Id, func: Func, args: &[Value]) {
        let prescription = self.view.prescription(func);
        let returned = || prescription.positions().map(|position| args[position]);
        let types = returned().fold(prescription.types, |all, arg| all | self.graph.types(arg));
        if !self.graph.types(id).within(types) {
            let start = self.graph.start();
            returned().for_each(|arg| self.graph.cite_types(arg));
            let reason = self.graph.ledger().conclude(start);
            self.graph.restrict(id, types, reason);
        }
    }

    /// Records that `value` has one of `types` because of the types of `cause`.
    fn restrict_by(&mut self, value: Value, types: TypeSet, causes: &[Value]) {
        if !self.graph.types(value).within(types) {
            let start = self.graph.start();
            causes.iter().for_each(|&cause| self.graph.cite_types(cause));
            let reason = self.graph.ledger().conclude(start);
            self.graph.restrict(value, types, reason);
        }
    }

    fn settle_recognizer(&mut self, id: Id, func: Func, arg: Value, truth: Option<bool>) {
        for (holds, otherwise) in [(true, TypeSet::FALSE), (false, TypeSet::NOT_FALSE)] {
            let allowed = match func.recognizes() {
                Some(shell) => Some(if holds { shell.set() } else { !shell.set() }),
                None => self.view.recognized(func, holds),
            };
            let Some(allowed) = allowed else { continue };
            if truth == Some(holds) {
                self.restrict_by(arg, allowed, &[id.into()]);
            } else if !self.graph.types(arg).meets(allowed) {
                self.restrict_by(id.into(), otherwise, &[arg]);
            }
        }
    }

    fn settle_equation(&mut self, id: Id, [a, b]: [Value; 2], truth: Option<bool>) {
        let start = self.graph.start();
        if truth == Some(true) {
            self.graph.cite_types(id);
            let reason = self.graph.ledger().conclude_by(start, Source::Equation);
            let [a, b] = [a, b].map(|side| self.graph.materialize(side));
            return self.graph.union(a, b, reason);
        }
        match self.node(Op::Call(Func::EQUAL), &[b, a], None) {
            Some(mirror) if self.graph.find(mirror) != self.graph.find(id) => {
                let reason = self.graph.ledger().conclude(start);
                self.graph.union(id, mirror, reason);
            }
            _ => self.graph.ledger().abandon(start),
        }
        if truth.is_none() {
            return;
        }
        let announced = std::mem::replace(&mut self.graph.mark_mut(id).announced, true);
        for (side, other) in [(a, b), (b, a)] {
            let types = self.graph.types(other);
            if types.only().is_some() && types.within(self.view.singletons()) {
                self.restrict_by(side, !types, &[id.into(), other]);
            }
            // The calls on a side may be waiting for this very test.
            if let (Value::Node(side), None, false) = (side, self.graph.constant(side), announced) {
                self.graph.stir(side);
            }
        }
    }

    /// What is greater than something is a number other than 0.
    fn settle_positive(&mut self, comparison: Id, greater: Value) {
        if self.hints.no_built_in_arith {
            return;
        }
        self.restrict_by(greater, TypeSet::NUMBER, &[comparison.into()]);
        let start = self.graph.start();
        let is_zero =
            self.call(Func::EQUAL, &[greater, Value::Const(Term::ZERO)], Some(Generation::INERT));
        if let Some(is_zero) = is_zero.filter(|&test| self.graph.truth(test) != Some(false)) {
            self.graph.cite_types(comparison);
            let reason = self.graph.ledger().conclude(start);
            self.graph.assume(is_zero, false, reason);
        }
        self.graph.ledger().abandon(start);
    }
}
