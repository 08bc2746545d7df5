//! Removing quantifiers. Users refer to the new variables and functions by name, so these are
//! chosen exactly as Nqthm chooses them.

use super::formula::{Quantifier, binding, free_vars, has_quantifier, numbered, substitute, text};
use crate::events::admission::Admission;
use crate::logic::clause::union;
use crate::logic::{Func, Name, Role, Term, deep};

/// How Skolem functions are named, and their arguments ordered.
pub struct Naming {
    pub prefix: String,
    pub suffix: String,
    /// The variables that come first in an argument list.
    pub order: Vec<Term>,
    /// The same for single functions.
    pub orders: Vec<(Name, Vec<Term>)>,
}

/// The formula without quantifiers, and the Skolem functions that it calls.
pub fn skolemize(
    admission: &Admission,
    naming: &Naming,
    predicate: Name,
    formals: &[Term],
    formula: Term,
) -> (Term, Vec<Func>) {
    let mut skolemizer = Skolemizer { admission, naming, predicate, witnesses: Vec::new() };
    (skolemizer.walk(formula, true, &mut formals.to_vec()), skolemizer.witnesses)
}

struct Skolemizer<'a, 'p> {
    admission: &'a Admission<'p>,
    naming: &'a Naming,
    predicate: Name,
    witnesses: Vec<Func>,
}

impl Skolemizer<'_, '_> {
    fn walk(&mut self, formula: Term, positive: bool, used: &mut Vec<Term>) -> Term {
        if !has_quantifier(formula) {
            return formula;
        }
        deep(|| {
            if let Some((quantifier, var, body)) = binding(formula) {
                let value = if (quantifier == Quantifier::Forall) == positive {
                    let fresh = numbered(text(var), |name| !used.contains(&Term::var(name)));
                    used.push(Term::var(fresh));
                    Term::var(fresh)
                } else {
                    self.witness(var, free_vars(formula))
                };
                self.walk(substitute(body, var, value, used), positive, used)
            } else if let Some(operand) = formula.as_not() {
                self.walk(operand, !positive, used).negate()
            } else {
                self.connective(formula, positive, used)
            }
        })
    }

    fn connective(&mut self, formula: Term, positive: bool, used: &mut Vec<Term>) -> Term {
        let mut args = formula.args().to_vec();
        let [.., first, second] = &mut args[..] else { return formula };
        // A universal variable may be shared between conjuncts, but not between disjuncts.
        let is_conjunction = formula.is_call_of(Func::AND) || formula.is_call_of(Func::IF);
        let mut used_before = used.clone();
        *first = self.walk(*first, positive != formula.is_call_of(Func::IMPLIES), used);
        if is_conjunction == positive {
            *second = self.walk(*second, positive, &mut used_before);
            *used = union(used, &used_before);
        } else {
            *second = self.walk(*second, positive, used);
        }
        formula.with_args(&args)
    }

    fn witness(&mut self, var: Term, mut args: Vec<Term>) -> Term {
        let Naming { prefix, suffix, order, orders } = self.naming;
        let name = numbered(&format!("{prefix}{}{suffix}", text(var)), |name| {
            self.admission.is_new(name)
                && name != self.predicate
                && self.witnesses.iter().all(|witness| witness.name() != name)
        });
        let own_order = orders.iter().find(|(function, _)| *function == name);
        let first = own_order.map_or(order, |(_, order)| order);
        args.sort_by_key(|&arg| {
            (first.iter().position(|&listed| listed == arg).unwrap_or(first.len()), text(arg))
        });
        let func = Func::new(name, args.len(), Role::Plain);
        self.witnesses.push(func);
        Term::call(func, &args)
    }
}
