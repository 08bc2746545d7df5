//! What to try when nothing more follows, from the cheapest and likeliest to the most general.

use super::graph::NodeId;
use super::{Outcome, Role, Solver, Task};
use crate::logic::{Func, TypeSet};

/// A question that the present case has yet to answer.
#[derive(Clone, Copy)]
pub enum Choice {
    /// Whether the node has one of these types.
    Types(NodeId, TypeSet),
    /// Which literal of the clause holds.
    Clause(usize),
}

/// The state just before a case was assumed.
pub struct Level {
    pub entries: usize,
    undo: usize,
    relevant: usize,
    choices: Vec<Choice>,
}

impl Solver<'_> {
    /// Makes a node relevant, and all that it leads to.
    pub fn attend(&mut self, node: NodeId) {
        if !self[node].is_relevant {
            self.spread(Task::Node(node));
        }
    }

    pub fn activate(&mut self, clause: usize) {
        self.spread(Task::Clause(clause));
    }

    fn spread(&mut self, start: Task) {
        let mut pending = vec![start];
        while let Some(task) = pending.pop() {
            self.steps += 1;
            let id = match task {
                Task::Node(id) if self[id].is_relevant => continue,
                Task::Node(id) => id,
                Task::Clause(clause) => {
                    self.choices.push(Choice::Clause(clause));
                    pending.extend(
                        self.clauses[clause].literals.iter().map(|literal| Task::Node(literal.0)),
                    );
                    continue;
                }
            };
            self[id].is_relevant = true;
            self.relevant.push(id);
            let node = &self[id];
            pending.extend(
                node.twins.iter().copied().map(Task::Node).chain(node.leads_to.iter().copied()),
            );
            if let (true, &[test, then, otherwise]) =
                (node.term.is_call_of(Func::IF), &node.args[..])
            {
                let arm = self.truth(test).map(|truth| if truth { then } else { otherwise });
                pending.extend(arm.into_iter().chain([test]).map(Task::Node));
                self.consider(test, TypeSet::NOT_FALSE);
            } else {
                let parts = node.body.as_ref().map_or(&node.args[..], std::slice::from_ref);
                pending.extend(parts.iter().copied().map(Task::Node));
            }
        }
    }

    /// Plans a split on whether the node has one of these types, unless that is known.
    pub fn consider(&mut self, node: NodeId, types: TypeSet) {
        if self.is_open(node, types) {
            self.choices.push(Choice::Types(node, types));
        }
    }

    fn is_open(&self, node: NodeId, types: TypeSet) -> bool {
        self.types(node).meets(types) && !self.types(node).within(types)
    }

    /// The number of literals that may hold, and the negation of the first. `None` if one does.
    fn undecided(&self, clause: usize) -> Option<(usize, (NodeId, TypeSet))> {
        let literals = &self.clauses[clause].literals;
        if literals.iter().any(|&(node, types)| self.types(node).within(types)) {
            return None;
        }
        let mut open = literals.iter().filter(|&&(node, types)| self.is_open(node, types));
        let &(node, types) = open.next()?;
        Some((1 + open.count(), (node, !types)))
    }

    /// The open choice that has had most to do with recent conflicts, or else the oldest.
    fn best_choice(&mut self) -> Option<(NodeId, TypeSet)> {
        let (mut choices, mut best) = (std::mem::take(&mut self.choices), None);
        self.steps += choices.len() as u64 / 8;
        choices.retain(|&choice| {
            let case = match choice {
                Choice::Types(node, types) => self.is_open(node, types).then_some((node, types)),
                Choice::Clause(clause) => self.undecided(clause).map(|(_, case)| case),
            };
            let beats = |(node, _): &(NodeId, _)| {
                best.is_none_or(|(old, _)| self[*node].activity > self[old].activity)
            };
            best = case.filter(beats).or(best);
            case.is_some()
        });
        self.choices = choices;
        best
    }

    pub fn assume(&mut self, (node, types): (NodeId, TypeSet)) -> Outcome<bool> {
        self.levels.push(Level {
            entries: self.entries.len(),
            undo: self.undo.len(),
            relevant: self.relevant.len(),
            choices: self.choices.clone(),
        });
        self.narrow(node, types, None, |_, _| {})?;
        self.attend(node);
        Ok(true)
    }

    /// Adds to the facts or to the choices, unless there is nothing left to add.
    pub fn advance(&mut self) -> Outcome<bool> {
        self.try_reported_equations()?;
        if let Some(case) = self.best_choice() {
            self.check_arithmetic_if_due()?;
            return self.assume(case);
        }
        let model = self.check_arithmetic()?;
        self.steps += self.subgoals.len() as u64;
        let nearest = self
            .subgoals
            .iter()
            .filter_map(|&clause| self.undecided(clause))
            .min_by_key(|open| open.0);
        if let Some((_, case)) = nearest {
            return self.assume(case);
        }
        let tactics: [&dyn Fn(&mut Self) -> Outcome; 10] = [
            &|this| this.split_subtractions(&model),
            &|this| this.split_disequalities(&model),
            &|this| this.derive_reported_equations(&model),
            &Self::attend_to_premises,
            &Self::split_booleans,
            &Self::complete_shells,
            &Self::count_constructions,
            &|this| this.derive_coincidences(&model),
            &|this| this.split_fractions(&model),
            &|this| this.split_on_coincidences(&model),
        ];
        let extent = |this: &Self| (this.entries.len(), this.relevant.len());
        let before = extent(self);
        for tactic in tactics {
            self.steps += self.relevant.len() as u64 / 4;
            tactic(self)?;
            self.propagate()?;
            if extent(self) != before || self.best_choice().is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A truth value may matter as a value, outside any test.
    fn split_booleans(&mut self) -> Outcome {
        for node in self.relevant.clone() {
            if self.types(node) == TypeSet::BOOLEAN {
                self.consider(node, TypeSet::NOT_FALSE);
            }
        }
        Ok(())
    }

    /// Gives up on relevance: any premise may matter.
    fn attend_to_premises(&mut self) -> Outcome {
        let given = (0..self.clauses.len())
            .filter(|&clause| matches!(self.clauses[clause].role, Role::Subgoal));
        let before = self.relevant.len();
        given.collect::<Vec<_>>().into_iter().for_each(|clause| self.activate(clause));
        if self.relevant.len() == before {
            let triggers = self.all_nodes().filter(|&node| !self[node].leads_to.is_empty());
            triggers.collect::<Vec<_>>().into_iter().for_each(|node| self.attend(node));
        }
        Ok(())
    }

    /// Leaves every case but the first `depth`.
    pub fn backtrack(&mut self, depth: usize) {
        let Some(level) = self.levels.drain(depth..).next() else { return };
        while self.next_task().is_some() {}
        self.undo_to(level.undo);
        self.entries.truncate(level.entries);
        for node in self.relevant.split_off(level.relevant) {
            self[node].is_relevant = false;
        }
        self.choices = level.choices;
        let kept = self.late.partition_point(|&(_, made)| made <= depth);
        self.late.split_off(kept).into_iter().for_each(|(task, _)| self.schedule_new(task));
    }
}
