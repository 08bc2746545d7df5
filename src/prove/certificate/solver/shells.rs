//! Reasoning about shells: at once where it adds no terms, and otherwise only when stuck.

use super::graph::{Need, Needs, NodeId};
use super::{Outcome, Solver, Task};
use crate::logic::{Args, Field, Func, Role, Term, Type, TypeSet};
use crate::prove::certificate::derivation::{Binary, Unary};
use crate::world::Shell;

impl Solver<'_> {
    /// What a constructor stores for `arg`, if the argument's type settles that.
    fn stored(&mut self, arg: NodeId, field: Field) -> Option<NodeId> {
        if self.types(arg).within(field.admits) {
            return Some(arg);
        }
        (!self.types(arg).meets(field.admits)).then(|| self.node(field.default_value()))
    }

    fn need_stored(&self, needs: &mut Needs, arg: NodeId, field: Field) {
        let is_admitted = self.types(arg).within(field.admits);
        self.need_types(needs, arg, if is_admitted { field.admits } else { !field.admits });
    }

    pub fn access(&mut self, node: NodeId, shell: Type, position: usize, field: Field) -> Outcome {
        let object = self[node].args[0];
        if !self.types(object).meets(shell.set()) {
            let (default, line) =
                (self.node(field.default_value()), self.pair_line(Binary::Field, node, object));
            return self.merge(node, default, Some(line), |this, needs| {
                this.need_types(needs, object, !shell.set())
            });
        }
        let Some(construction) = self.class(object).construction else { return Ok(()) };
        let arg = self[construction].args[position];
        let Some(stored) = self.stored(arg, field) else { return Ok(()) };
        self.merge(
            node,
            stored,
            Some(self.pair_line(Binary::Field, node, construction)),
            |this, needs| {
                needs.push(Need::Same(object, construction));
                this.need_stored(needs, arg, field);
            },
        )
    }

    pub fn construction(&mut self, node: NodeId, fields: &[Field]) -> Outcome {
        let Some(other) = self.class(node).constant.or(self.class(node).construction) else {
            return Ok(());
        };
        if other == node {
            // The type of a component may have become known.
            if fields.iter().any(|field| field.admits != TypeSet::ANY) {
                let dependents = self.members(node).flat_map(|member| {
                    let is_accessor = |task: &Task| {
                        matches!(*task, Task::Node(user) if self[user].term.func().is_some_and(|f| matches!(f.role(), Role::Accessor { .. })))
                    };
                    let accessors = self[member].users.iter().copied().filter(is_accessor);
                    accessors.chain((member != node).then_some(Task::Node(member)))
                });
                dependents.collect::<Vec<_>>().into_iter().for_each(|task| self.schedule(task));
            }
            return Ok(());
        }
        let line = self.pair_line(Binary::Inject, node, other);
        if self[other].term.head() != self[node].term.func() {
            return self.refute(line, |_, needs| needs.push(Need::Same(node, other)));
        }
        for (i, (part, &field)) in self[other].term.components().into_iter().zip(fields).enumerate()
        {
            let (x, y) = (self[node].args[i], self.node(part));
            if let (Some(a), Some(b)) = (self.stored(x, field), self.stored(y, field)) {
                self.merge(a, b, Some(line.clone()), |this, needs| {
                    needs.push(Need::Same(node, other));
                    [x, y].into_iter().for_each(|arg| this.need_stored(needs, arg, field));
                })?;
            }
        }
        Ok(())
    }

    /// Splits on the types that shell functions depend on, and writes objects as constructions.
    pub fn complete_shells(&mut self) -> Outcome {
        let world = self.knowledge.world;
        for node in self.relevant.clone() {
            let args = self[node].args.clone();
            match self[node].term.func().map(|func| *func.role()) {
                Some(Role::Accessor { shell, .. }) => {
                    self.consider(args[0], shell.set());
                    if let Some(shell) =
                        world.shell(shell).filter(|_| self.class(args[0]).construction.is_none())
                    {
                        self.construct(args[0], shell)?;
                    }
                }
                Some(Role::Constructor(shell, fields)) => {
                    args.iter()
                        .zip(fields)
                        .for_each(|(&arg, field)| self.consider(arg, field.admits));
                    let is_coerced = args
                        .iter()
                        .zip(fields)
                        .any(|(&arg, field)| !self.types(arg).meets(field.admits));
                    if let Some(shell) = world.shell(shell).filter(|_| is_coerced) {
                        self.construct(node, shell)?;
                    }
                }
                _ => {
                    let shell = self.types(node).only().and_then(|shell| world.shell(shell));
                    if let Some(shell) = shell.filter(|shell| shell.accessors.is_empty()) {
                        self.construct(node, shell)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Splits on whether the node is a positive number, and if it is, writes it with `add1`.
    pub fn construct_number(&mut self, node: NodeId) -> Outcome {
        self.consider(node, TypeSet::NUMBER);
        self.knowledge
            .world
            .shell(Type::NUMBER)
            .map_or(Ok(()), |numbers| self.construct(node, numbers))
    }

    fn construct(&mut self, node: NodeId, shell: &Shell) -> Outcome {
        let (term, types) = (self[node].term, shell.number.set());
        let is_open = self.value(node).is_none() || term.func().is_some_and(Func::is_constructor);
        if self.types(node) != types || !is_open {
            return Ok(());
        }
        let is_bottom =
            shell.bottom.map(|bottom| self.node(Term::equal(term, Term::call(bottom, &[]))));
        if let Some(is_bottom) = is_bottom.filter(|&test| self.truth(test) != Some(false)) {
            self.consider(is_bottom, TypeSet::FALSE);
            return Ok(());
        }
        let parts: Args =
            shell.accessors.iter().map(|&accessor| Term::call(accessor, &[term])).collect();
        let construction = self.node(Term::call(shell.constructor, &parts));
        self.attend(construction);
        self.merge(node, construction, self.line(Unary::Construct, node), |this, needs| {
            this.need_types(needs, node, types);
            is_bottom.into_iter().for_each(|test| this.need_truth(needs, test));
        })
    }

    /// Says what the constructed objects count, which also shows that none is part of itself.
    pub fn count_constructions(&mut self) -> Outcome {
        for node in self.relevant.clone() {
            let term = self[node].term;
            if term.is_call_of(Func::COUNT) {
                self.consider(self[node].args[0], TypeSet::NUMBER);
            }
            let shell = term.func().filter(|func| func.is_constructor() && *func != Func::ADD1);
            let Some(shell) = shell.and_then(|func| self.knowledge.world.shell(func.builds()?))
            else {
                continue;
            };
            let count = |object| Term::call(Func::COUNT, &[object]);
            let sum = shell.accessors.iter().fold(Term::int(1), |sum, &accessor| {
                Term::call(Func::PLUS, &[count(Term::call(accessor, &[term])), sum])
            });
            let [whole, sum] = [count(term), sum].map(|term| self.node(term));
            self.attend(whole);
            self.attend(sum);
            self.merge(whole, sum, self.line(Unary::Count, whole), |_, _| {})?;
        }
        Ok(())
    }
}
