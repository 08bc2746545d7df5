//! What a whole problem does with its integers and quantifiers, which decides how they can be
//! represented.
//!
//! A class of integers can be the natural numbers in two cases. Either its values are made only
//! from literals, by operations that cannot go below zero. Or they come only from the goal's
//! variables and are only compared, so that adding one constant to all of them changes nothing.

use rustc_hash::FxHashSet;

use super::problem::{Arithmetic, Expr, LOOKUP, Op, Problem};
use super::sorts::Sort;
use crate::logic::{Int, deep};

#[derive(Default)]
pub struct Survey {
    computed: FxHashSet<usize>,
    given: FxHashSet<usize>,
    signed: FxHashSet<usize>,
    /// A polymorphic function can conjure a value of any class.
    all_signed: bool,
    /// Whether some quantifier remains once the outermost universal ones are taken out.
    pub has_inner_quantifier: bool,
    /// Whether the problem can say anything about how many values an uninterpreted sort has.
    pub measures_sorts: bool,
}

/// Where the values of a sort come from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Origin {
    GoalVariable,
    Quantifier,
    /// The problem leaves them unspecified.
    Unspecified,
}

struct Surveyor<'p> {
    problem: &'p Problem,
    survey: Survey,
    /// The enclosing tests, each with the way that it went.
    path: Vec<(&'p Expr, bool)>,
    in_goal: bool,
    /// The datatypes whose fields have been given an origin.
    noted: FxHashSet<(usize, Origin)>,
}

impl Survey {
    pub fn of(problem: &Problem) -> Survey {
        let (survey, path, noted) = Default::default();
        let mut surveyor = Surveyor { problem, survey, path, in_goal: false, noted };
        let bodies =
            problem.functions[LOOKUP + 1..].iter().filter_map(|function| function.body.as_ref());
        bodies.for_each(|body| surveyor.visit(body));
        for (statements, origin) in
            [(&problem.assertions, Origin::Quantifier), (&problem.goals, Origin::GoalVariable)]
        {
            surveyor.in_goal = origin == Origin::GoalVariable;
            for statement in statements {
                statement
                    .vars
                    .iter()
                    .for_each(|&var| surveyor.note(&problem.locals[var].sort, origin));
                surveyor.visit(&statement.formula);
            }
        }
        surveyor.survey
    }

    /// `class` must be a representative.
    pub fn is_natural(&self, class: usize) -> bool {
        let is_shifted_wrongly = self.computed.contains(&class) && self.given.contains(&class);
        !(self.all_signed || self.signed.contains(&class) || is_shifted_wrongly)
    }
}

impl<'p> Surveyor<'p> {
    fn visit(&mut self, expr: &'p Expr) {
        let problem = self.problem;
        match &expr.op {
            Op::Int(value, sort) => self.compute(sort, *value >= Int::ZERO),
            Op::Arithmetic(operation, sort) => {
                let literal = expr.args[1].as_int();
                let stays_natural = match operation {
                    Arithmetic::Add | Arithmetic::Multiply => true,
                    Arithmetic::Subtract => {
                        literal.is_some_and(|k| self.lower_bound(&expr.args[0]) >= *k)
                    }
                    Arithmetic::Div | Arithmetic::Mod => literal.is_some_and(|k| *k > Int::ZERO),
                };
                self.compute(sort, stays_natural);
            }
            Op::Call(function, sorts) if problem.functions[*function].body.is_none() => {
                let function = &problem.functions[*function];
                let formals = function.formals.iter().map(|&formal| &problem.locals[formal].sort);
                for sort in formals.chain([&function.result]) {
                    self.note(&sort.instance(sorts), Origin::Unspecified);
                }
            }
            Op::Select { sort, .. } => {
                if let Sort::Named(datatype, _) = sort
                    && problem.datatypes[*datatype].constructors.len() > 1
                {
                    self.note(sort, Origin::Unspecified);
                }
            }
            Op::Quantified(_, vars) => {
                self.survey.has_inner_quantifier = true;
                vars.iter()
                    .for_each(|&var| self.note(&problem.locals[var].sort, Origin::Quantifier));
            }
            _ => {}
        }
        let depth = self.path.len();
        for (position, arg) in expr.args.iter().enumerate() {
            if matches!(expr.op, Op::If) && position > 0 {
                self.path.push((&expr.args[0], position == 1));
            }
            deep(|| self.visit(arg));
            self.path.truncate(depth);
        }
    }

    fn compute(&mut self, sort: &Sort, stays_natural: bool) {
        if let Sort::Int(class) = sort {
            let class = self.problem.unifier.class(*class);
            self.survey.computed.insert(class);
            self.survey.signed.extend((!stays_natural).then_some(class));
        }
    }

    /// What the enclosing tests show of `value`, given that it is not negative.
    fn lower_bound(&self, value: &Expr) -> Int {
        let Op::Local(local) = value.op else { return value.as_int().cloned().unwrap_or_default() };
        let is_value = |expr: &Expr| matches!(expr.op, Op::Local(other) if other == local);
        let mut bound = Int::ZERO;
        let mut excluded = Vec::new();
        for &(mut test, mut holds) in &self.path {
            while let Op::Not = test.op {
                (test, holds) = (&test.args[0], !holds);
            }
            let [left, right] = test.args.as_slice() else { continue };
            match (&test.op, holds, left.as_int(), right.as_int()) {
                (Op::Less(_), true, Some(k), _) if is_value(right) => bound = bound.max(k + 1),
                (Op::Less(_), false, _, Some(k)) if is_value(left) => bound = bound.max(k.clone()),
                (Op::Equal(_), false, Some(k), _) if is_value(right) => excluded.push(k),
                (Op::Equal(_), false, _, Some(k)) if is_value(left) => excluded.push(k),
                _ => {}
            }
        }
        while excluded.contains(&&bound) {
            bound += 1;
        }
        bound
    }

    /// Notes that every part of a value of `sort` has this origin.
    fn note(&mut self, sort: &Sort, origin: Origin) {
        let problem = self.problem;
        // The parameters in a field's sort stand for arguments that are visited anyway.
        let mut pending = vec![(sort, origin, false)];
        while let Some((sort, origin, is_field)) = pending.pop() {
            let Some(parts) = problem.unifier.flatten(sort) else {
                (self.survey.all_signed, self.survey.measures_sorts) = (true, true);
                return;
            };
            let has_function = parts.iter().any(|part| matches!(part, Sort::Function(_)));
            let origin = if has_function && origin == Origin::GoalVariable {
                Origin::Unspecified
            } else {
                origin
            };
            for part in parts {
                match part {
                    Sort::Int(class) => {
                        let is_given = origin == Origin::GoalVariable;
                        let marked =
                            if is_given { &mut self.survey.given } else { &mut self.survey.signed };
                        marked.insert(problem.unifier.class(*class));
                    }
                    Sort::Parameter(_) | Sort::Unknown(_) if !is_field => {
                        self.survey.all_signed |= !self.in_goal;
                        self.survey.measures_sorts |= origin == Origin::Quantifier;
                    }
                    Sort::Named(datatype, _) if self.noted.insert((*datatype, origin)) => {
                        let constructors = &problem.datatypes[*datatype].constructors;
                        self.survey.measures_sorts |=
                            constructors.is_empty() && origin == Origin::Quantifier;
                        let fields =
                            constructors.iter().flat_map(|constructor| &constructor.fields);
                        pending.extend(fields.map(|(_, field)| (field, origin, true)));
                    }
                    _ => {}
                }
            }
        }
    }
}
