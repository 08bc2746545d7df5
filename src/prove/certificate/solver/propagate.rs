//! The consequences that need no case split. Each mirrors one of the checker's rules.

use smallvec::SmallVec;

use super::graph::{Need, NodeId, Undo};
use super::{Outcome, Role, Solver, Task};
use crate::logic::{self, Args, Builtin, Func, Term, TypeSet};
use crate::prove::certificate::derivation::{Binary, Line, Unary};

impl Solver<'_> {
    fn queued(&mut self, task: Task) -> &mut bool {
        match task {
            Task::Node(node) => &mut self[node].is_queued,
            Task::Clause(clause) => &mut self.clauses[clause].is_queued,
        }
    }

    pub fn schedule(&mut self, task: Task) {
        if !std::mem::replace(self.queued(task), true) {
            self.tasks.push_back(task);
        }
    }

    pub fn schedule_new(&mut self, task: Task) {
        self.schedule(task);
        if !self.levels.is_empty() {
            self.late.push((task, self.levels.len()));
        }
    }

    pub fn next_task(&mut self) -> Option<Task> {
        let task = self.tasks.pop_front()?;
        *self.queued(task) = false;
        Some(task)
    }

    pub fn propagate(&mut self) -> Outcome {
        while self.steps < super::STEP_LIMIT
            && let Some(task) = self.next_task()
        {
            self.steps += 1;
            match task {
                Task::Node(node) => self.visit(node)?,
                Task::Clause(clause) => self.unit(clause)?,
            }
        }
        Ok(())
    }

    pub fn line(&self, rule: Unary, node: NodeId) -> Option<Line> {
        Some(Line::Unary(rule, self[node].term))
    }

    pub fn pair_line(&self, rule: Binary, a: NodeId, b: NodeId) -> Line {
        Line::Binary(rule, self[a].term, self[b].term)
    }

    fn unit(&mut self, clause: usize) -> Outcome {
        let mut last = None;
        for &(node, types) in &self.clauses[clause].literals {
            if self.types(node).meets(types)
                && last.replace((node, types)).is_some_and(|other| other != (node, types))
            {
                return Ok(());
            }
        }
        let why = |this: &Self, needs: &mut _| {
            let others =
                this.clauses[clause].literals.iter().filter(|&&literal| Some(literal) != last);
            others.for_each(|&(node, types)| this.need_types(needs, node, !types));
        };
        let Some((node, types)) = last else { return self.refute(Line::Unit(clause), why) };
        if self.clauses[clause].role == Role::Subgoal && !self.types(node).within(types) {
            self.attend(node);
        }
        self.narrow(node, types, Some(Line::Unit(clause)), why)
    }

    fn visit(&mut self, node: NodeId) -> Outcome {
        let Some(func) = self[node].term.func() else { return Ok(()) };
        self.settle_singleton(node, self.line(Unary::Returns, node))?;
        self.find_twin(node, func)?;
        if let Some(body) = self[node].body {
            return self.merge(node, body, self.line(Unary::Open, node), |_, _| {});
        }
        self.evaluate(node, func)?;
        match (*func.role(), func.builtin(), &self[node].args[..]) {
            (_, Some(Builtin::If), &[test, then, otherwise]) => {
                self.conditional(node, test, [then, otherwise])
            }
            (_, Some(Builtin::Equal), &[a, b]) => self.equation(node, a, b),
            (_, Some(Builtin::Count), &[object]) if self.types(object) == TypeSet::NUMBER => {
                let why =
                    |this: &Self, needs: &mut _| this.need_types(needs, object, TypeSet::NUMBER);
                self.merge(node, object, self.line(Unary::Count, node), why)
            }
            (logic::Role::Recognizer(shell), _, &[object]) => {
                self.recognize(node, object, shell.set())
            }
            (logic::Role::Accessor { shell, position, field }, ..) => {
                self.access(node, shell, position, field)
            }
            (logic::Role::Constructor(_, fields), ..) => self.construction(node, fields),
            _ if self[node].returns_argument => self.returns(node, func),
            _ => Ok(()),
        }
    }

    fn find_twin(&mut self, node: NodeId, func: Func) -> Outcome {
        let signature = self.signature(node, func);
        let Some(&twin) = self.signatures.get(&signature) else {
            self.signatures.insert(signature, node);
            self.undo.push(Undo::Signature(signature));
            return Ok(());
        };
        if twin == node
            || !self[twin].term.is_call_of(func)
            || self[node].twins.last() == Some(&twin)
        {
            return Ok(());
        }
        let mut others = self[twin].args.clone();
        let agree =
            |others: &[NodeId]| self[node].args.iter().zip(others).all(|(&a, &b)| self.same(a, b));
        if !agree(&others) && func == Func::EQUAL {
            others.reverse();
        }
        if !agree(&others) {
            return Ok(());
        }
        self[node].twins.push(twin);
        self[twin].twins.push(node);
        self.undo.push(Undo::Twins(node, twin));
        if self[node].is_relevant || self[twin].is_relevant {
            self.attend(node);
            self.attend(twin);
        }
        self.merge(
            node,
            twin,
            Some(self.pair_line(Binary::Congruence, node, twin)),
            |this, needs| {
                needs.extend(this[node].args.iter().zip(others).map(|(&a, b)| Need::Same(a, b)));
            },
        )
    }

    /// Only shell functions and arithmetic. The engines report every other evaluation.
    fn evaluate(&mut self, node: NodeId, func: Func) -> Outcome {
        use Builtin::*;
        let is_arithmetic = matches!(
            func.builtin(),
            Some(Lessp | Plus | Times | Difference | Quotient | Remainder | Count)
        );
        if !is_arithmetic && matches!(func.role(), logic::Role::Plain | logic::Role::Recognizer(_))
        {
            return Ok(());
        }
        let Some(args) =
            self[node].args.iter().map(|&arg| self.value(arg)).collect::<Option<Args>>()
        else {
            return Ok(());
        };
        let value = match *func.role() {
            logic::Role::Accessor { shell, position, field } => {
                let is_own = args[0]
                    .head()
                    .is_some_and(|head| head.is_constructor() && head.builds() == Some(shell));
                if is_own { args[0].components()[position] } else { field.default_value() }
            }
            logic::Role::Plain => match self.evaluator.apply(func, &args) {
                Ok(value) => value,
                Err(_) => return Ok(()),
            },
            _ => Term::call(func, &args),
        };
        let value = self.node(value);
        self.merge(node, value, self.line(Unary::Evaluate, node), |this, needs| {
            this[node].args.iter().for_each(|&arg| this.need_value(needs, arg));
        })
    }

    fn conditional(&mut self, node: NodeId, test: NodeId, arms: [NodeId; 2]) -> Outcome {
        let line = || self.line(Unary::If, node);
        if let Some(truth) = self.truth(test) {
            let (arm, line) = (arms[usize::from(!truth)], line());
            if self[node].is_relevant {
                self.attend(arm);
            }
            return self.merge(node, arm, line, |this, needs| this.need_truth(needs, test));
        }
        for (arm, outcome) in arms.into_iter().zip([TypeSet::FALSE, TypeSet::NOT_FALSE]) {
            if !self.types(node).meets(self.types(arm)) {
                return self.narrow(test, outcome, line(), |this, needs| {
                    this.need_disjoint(needs, node, arm)
                });
            }
        }
        if self.same(arms[0], arms[1]) {
            return self
                .merge(node, arms[0], line(), |_, needs| needs.push(Need::Same(arms[0], arms[1])));
        }
        let types = self.types(arms[0]) | self.types(arms[1]);
        self.narrow(node, types, line(), |this, needs| {
            arms.iter().for_each(|&arm| this.need_types(needs, arm, types))
        })
    }

    fn equation(&mut self, node: NodeId, a: NodeId, b: NodeId) -> Outcome {
        let line = self.line(Unary::Equal, node);
        if self.same(a, b) {
            return self.narrow(node, TypeSet::TRUE, line, |_, needs| needs.push(Need::Same(a, b)));
        } else if !self.types(a).meets(self.types(b)) {
            return self
                .narrow(node, TypeSet::FALSE, line, |this, needs| this.need_disjoint(needs, a, b));
        } else if self.value(a).is_some() && self.value(b).is_some() {
            let why = |this: &Self, needs: &mut _| {
                [a, b].into_iter().for_each(|side| this.need_value(needs, side))
            };
            return self.narrow(node, TypeSet::FALSE, line, why);
        }
        let is_only_value = |side: NodeId| {
            let head = self
                .value(side)
                .and_then(Term::head)
                .filter(|head| head.arity() == 0 && head.is_constructor());
            let shell = head.and_then(|head| self.knowledge.world.shell(head.builds()?));
            shell.is_some_and(|shell| shell.bottom.is_none())
        };
        match (
            self.truth(node),
            [(a, b), (b, a)].into_iter().find(|&(side, _)| is_only_value(side)),
        ) {
            (Some(true), _) => self.merge(a, b, line, |this, needs| this.need_truth(needs, node)),
            (Some(false), Some((only, other))) => {
                self.narrow(other, !self.types(only), line, |this, needs| {
                    this.need_truth(needs, node);
                    this.need_value(needs, only);
                })
            }
            _ => Ok(()),
        }
    }

    fn recognize(&mut self, node: NodeId, object: NodeId, shell: TypeSet) -> Outcome {
        for (types, value) in [(shell, TypeSet::TRUE), (!shell, TypeSet::FALSE)] {
            let line = self.line(Unary::Recognize, node);
            if self.types(object).within(types) {
                self.narrow(node, value, line, |this, needs| {
                    this.need_types(needs, object, types)
                })?;
            } else if self.types(node) == value {
                self.narrow(object, types, line, |this, needs| {
                    this.need_types(needs, node, value)
                })?;
            }
        }
        Ok(())
    }

    fn returns(&mut self, node: NodeId, func: Func) -> Outcome {
        for prescription in self.knowledge.prescriptions(func) {
            let returned: SmallVec<[NodeId; 2]> =
                prescription.positions().map(|i| self[node].args[i]).collect();
            let types =
                returned.iter().fold(prescription.types, |types, &arg| types | self.types(arg));
            self.narrow(node, types, self.line(Unary::Returns, node), |this, needs| {
                returned.iter().for_each(|&arg| this.need_types(needs, arg, types));
            })?;
        }
        Ok(())
    }
}
