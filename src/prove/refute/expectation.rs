//! What a statement takes for granted, when only ill-typed values refute it.

use std::fmt;

use super::generate::Typing;
use super::hunt::Hunt;
use crate::logic::{Func, Subst, Term};
use crate::prove::{Budget, Stop};

/// What a statement seems to take for granted about a variable.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Expectation {
    Hypothesis(Term),
    /// It ends in `nil`, and its elements satisfy the recognizer. Ground zero cannot say this.
    ProperList {
        var: Term,
        elements: Option<Func>,
    },
}

/// Reads as the end of "assume …".
impl fmt::Display for Expectation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Expectation::Hypothesis(hypothesis) => write!(f, "{hypothesis}"),
            Expectation::ProperList { var, elements } => {
                write!(f, "that {var} is a list that ends in nil")?;
                elements.iter().try_for_each(|test| write!(f, " and whose elements satisfy {test}"))
            }
        }
    }
}

impl Hunt<'_> {
    /// What to assume of the variables so that no counterexample turns up, if `values` is
    /// ill-typed and no intended values refute the goal.
    pub fn expectations(&mut self, values: &[Term], budget: &mut Budget) -> Vec<Expectation> {
        let mut fits = self.fitting(values);
        if !fits.contains(&false) || !self.admits_intended_values(budget) {
            return Vec::new();
        }
        let mut expected = vec![false; fits.len()];
        loop {
            match fits.iter().position(|&fits| !fits) {
                Some(position) => expected[position] = true,
                None => return Vec::new(),
            }
            let share = budget.remaining() / 3;
            match budget.limited(share, |budget| self.search_with(&expected, budget)) {
                Ok(mut other) => {
                    self.simplify(&mut other, budget);
                    fits = self.fitting(&other);
                }
                Err(_) => break,
            }
        }
        let vars = self.space.vars().iter().zip(expected).filter(|(_, expected)| *expected);
        let expectations: Vec<Expectation> = vars.map(|(&var, _)| self.expectation(var)).collect();
        // A recognizer is no help against a value that is ill-typed further in.
        let binding = Subst::zip(self.space.vars(), values);
        let excludes = |expectation: &Expectation| match *expectation {
            Expectation::Hypothesis(test) => {
                self.sampler.oracle.ground_value(binding.apply(test), budget) == Ok(Some(Term::F))
            }
            Expectation::ProperList { .. } => true,
        };
        if expectations.iter().any(excludes) { expectations } else { Vec::new() }
    }

    /// Whether intended values can meet the goal's hypotheses. If not, the goal is about ill-typed
    /// values on purpose, and assuming them away would make it empty.
    fn admits_intended_values(&mut self, budget: &mut Budget) -> bool {
        let hypotheses = self.leads[0].split_last().map_or(&[][..], |(_, rest)| rest);
        let mut sample =
            |size| self.sampler.satisfy(&self.space, hypotheses, Typing::Intended, size, budget);
        (2..8).any(|size| matches!(sample(size), Ok(Some(_))))
    }

    /// A counterexample in which the marked variables have intended values.
    fn search_with(&mut self, intended: &[bool], budget: &mut Budget) -> Result<Vec<Term>, Stop> {
        loop {
            budget.spend(1)?;
            let size = 1 + budget.spent() as usize % 4;
            let mut values = self.sampler.sample(&self.space, Typing::Any, size);
            let typed = self.sampler.sample(&self.space, Typing::Intended, size);
            let fits = self.fitting(&values);
            for position in (0..values.len()).filter(|&i| intended[i] && !fits[i]) {
                values[position] = typed[position];
            }
            let stays_intended =
                self.fitting(&values).iter().zip(intended).all(|(fits, must)| fits >= must);
            if stays_intended && self.refutes(&values, budget)? {
                return Ok(values);
            }
        }
    }

    fn expectation(&self, var: Term) -> Expectation {
        let view = self.sampler.oracle.view();
        if let Some(hypothesis) = self.space.type_hypothesis(view, var) {
            return Expectation::Hypothesis(hypothesis);
        }
        let shape = self.space.shape(var).map(|shape| self.space.get(shape));
        let builders = shape.iter().flat_map(|shape| &shape.builders);
        if let Some(pair) = builders.into_iter().find(|builder| builder.constructor == Func::CONS) {
            let element = self.space.get(pair.parts[0].shape);
            let elements = match element.shells.as_slice() {
                &[shell] if element.builders.is_empty() => {
                    view.shell(shell).map(|shell| shell.recognizer)
                }
                _ => None,
            };
            return Expectation::ProperList { var, elements };
        }
        let shells =
            shape.iter().flat_map(|shape| &shape.shells).filter_map(|&shell| view.shell(shell));
        let tests = shells.map(|shell| Term::call(shell.recognizer, &[var]));
        let hypothesis = tests.reduce(|first, second| Term::call(Func::OR, &[first, second]));
        Expectation::Hypothesis(hypothesis.unwrap_or(Term::equal(var, Term::NIL)))
    }
}
