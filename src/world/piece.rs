//! Taking a theorem apart into hypotheses and conclusions, and making replacement rules of them.

use super::{Action, Replacement, Rule};
use crate::logic::{
    Context, Equivalence, Func, Name, Subst, Term, TooManyCases, deep, unfold_connectives,
};

/// One conclusion of a formula, with the hypotheses that it stands under.
#[derive(Clone)]
pub struct Piece {
    pub hypotheses: Vec<Term>,
    pub conclusion: Term,
}

impl Piece {
    /// Splits a formula at its outer `and`s and `implies`s.
    pub fn all_of(formula: Term) -> Vec<Piece> {
        let mut pieces = Vec::new();
        let mut pending = vec![Piece { hypotheses: Vec::new(), conclusion: formula }];
        while let Some(Piece { mut hypotheses, conclusion }) = pending.pop() {
            if let Some([first, second]) = conclusion.args_of(Func::AND) {
                pending.push(Piece { hypotheses: hypotheses.clone(), conclusion: second });
                pending.push(Piece { hypotheses, conclusion: first });
            } else if let Some([hypothesis, conclusion]) = conclusion.args_of(Func::IMPLIES) {
                add_conjuncts(hypothesis, &mut hypotheses);
                pending.push(Piece { hypotheses, conclusion });
            } else {
                pieces.push(Piece { hypotheses, conclusion });
            }
        }
        pieces
    }

    /// The hypotheses as rules hold them, with `(not (zerop x))` and `(nlistp x)` spelt out.
    pub fn stored_hypotheses(&self) -> Vec<Term> {
        let mut stored = Vec::with_capacity(self.hypotheses.len());
        for &hypothesis in &self.hypotheses {
            if let Some([x]) = hypothesis.as_not().and_then(|atom| atom.args_of(Func::ZEROP)) {
                stored.push(Term::call(Func::NUMBERP, &[x]));
                stored.push(Term::not_(Term::equal(x, Term::ZERO)));
            } else if let Some([x]) = hypothesis.args_of(Func::NLISTP) {
                stored.push(Term::not_(Term::call(Func::LISTP, &[x])));
            } else {
                stored.push(hypothesis);
            }
        }
        stored
    }

    /// The term that a replacement rule with this conclusion replaces.
    pub fn target(&self) -> Term {
        self.sides().map_or(self.conclusion.atom(), |[left, _]| left)
    }

    /// The replacement rule, to be filed under the head of the [`target`](Piece::target).
    pub fn rule(&self, name: Name, context: &mut Context) -> Result<Rule, TooManyCases> {
        let preserve = if self.conclusion.is_call_of(Func::IFF) {
            Equivalence::Iff
        } else {
            Equivalence::Equal
        };
        let conclusion = match self.sides() {
            Some([left, right]) => {
                let right = context.normalize(unfold_connectives(right), preserve)?;
                self.conclusion.with_args(&[left, right])
            }
            None => self.conclusion,
        };
        Ok(Piece { conclusion, ..self.clone() }.rule_as_written(name))
    }

    /// The same without normalising the right side, whose normal form can be exponentially large.
    pub fn rule_as_written(&self, name: Name) -> Rule {
        let conclusion = self.conclusion;
        let action = match self.sides() {
            Some([left, right]) => {
                let sides = Replacement { left, right, loop_stopper: loop_stopper(left, right) };
                if conclusion.is_call_of(Func::IFF) {
                    Action::Iff(sides)
                } else {
                    Action::Equal(sides)
                }
            }
            None => conclusion.as_not().map_or(Action::True(conclusion), Action::False),
        };
        Rule { name, hypotheses: self.stored_hypotheses(), conclusion, action }
    }

    fn sides(&self) -> Option<[Term; 2]> {
        self.conclusion.as_equal().or_else(|| self.conclusion.args_of(Func::IFF))
    }
}

fn add_conjuncts(hypothesis: Term, conjuncts: &mut Vec<Term>) {
    let parts = match hypothesis.as_if() {
        Some([test, then, otherwise]) if then == Term::F => Some([test.negate(), otherwise]),
        Some([test, then, otherwise]) if otherwise == Term::F => Some([test, then]),
        _ => hypothesis.args_of(Func::AND),
    };
    match parts {
        Some(parts) => deep(|| parts.into_iter().for_each(|part| add_conjuncts(part, conjuncts))),
        None if hypothesis == Term::T => {}
        None => conjuncts.push(hypothesis),
    }
}

fn loop_stopper(left: Term, right: Term) -> Vec<(Term, Term)> {
    let mut renaming = Subst::new();
    if !renaming.matches(left, right) {
        return Vec::new();
    }
    let pairs = renaming.pairs();
    let is_fresh_var = |(i, &(_, image)): (usize, &(Term, Term))| {
        image.is_var() && pairs[..i].iter().all(|earlier| earlier.1 != image)
    };
    if !pairs.iter().enumerate().all(is_fresh_var) {
        return Vec::new();
    }
    let vars = left.vars();
    let moved_right = vars.iter().enumerate().filter_map(|(i, &var)| {
        renaming.get(var).filter(|image| vars[i + 1..].contains(image)).map(|image| (var, image))
    });
    moved_right.collect()
}
