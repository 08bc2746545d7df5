//! The standard form of a conjecture, in which two that differ only in names are the same.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};

use crate::logic::{Clause, Func, Kind, Name, Subst, Term, clause, deep};

/// Counts stop here, so that they are cheap even for a term that sharing makes huge.
const COUNT_LIMIT: usize = 1000;

#[derive(Clone)]
pub struct Conjecture {
    pub clause: Clause,
    /// What its variables stand for in the goal that it was made for.
    pub instance: Subst,
}

/// Lemmas that together may prove a goal.
pub struct Proposal {
    pub lemmas: Vec<Conjecture>,
    /// How unpromising it is, apart from the size of the lemmas. An induction costs about 8.
    pub cost: u32,
}

impl Conjecture {
    /// Orders the hypotheses and the sides of equations, and renames the variables.
    pub fn new(literals: &[Term]) -> Conjecture {
        let mut clause: Clause =
            clause::keep_last_copies(literals).into_iter().map(larger_side_first).collect();
        if let Some((_, hypotheses)) = clause.split_last_mut() {
            hypotheses.sort_by_cached_key(|&literal| outline(literal));
        }
        let old = Term::vars_of(&clause.iter().rev().copied().collect::<Clause>());
        let new: Vec<Term> = (0..old.len()).map(standard_variable).collect();
        let renaming = Subst::zip(&old, &new);
        let mut clause: Clause = clause.iter().map(|&literal| renaming.apply(literal)).collect();
        if let Some((_, hypotheses)) = clause.split_last_mut() {
            hypotheses.sort_by_cached_key(|&literal| (outline(literal), literal));
        }
        Conjecture { clause, instance: Subst::zip(&new, &old) }
    }

    /// The same conjecture for a goal in which the present goal's variables have these meanings.
    pub fn within(self, meanings: &Subst) -> Conjecture {
        let instance = self.instance.pairs().iter().map(|&(var, t)| (var, meanings.apply(t)));
        Conjecture { instance: instance.collect(), clause: self.clause }
    }
}

fn standard_variable(index: usize) -> Term {
    const LETTERS: &[u8] = b"XYZUVWABCDE";
    let (round, letter) = (index / LETTERS.len(), char::from(LETTERS[index % LETTERS.len()]));
    let suffix = if round == 0 { String::new() } else { round.to_string() };
    Term::var(Name::new(&format!("{letter}{suffix}")))
}

fn larger_side_first(literal: Term) -> Term {
    match literal.atom().as_equal() {
        Some([left, right]) if outline(left) < outline(right) => {
            let swapped = Term::equal(right, left);
            if literal.as_not().is_some() { Term::not_(swapped) } else { swapped }
        }
        _ => literal,
    }
}

/// A key that ignores the names of variables, and puts small terms first.
fn outline(term: Term) -> (usize, bool, u64) {
    let mut hasher = FxHasher::default();
    for part in term.subterms().take(COUNT_LIMIT) {
        match part.kind() {
            Kind::Var(_) => 0.hash(&mut hasher),
            Kind::Const => part.hash(&mut hasher),
            Kind::Call(func, _) => func.hash(&mut hasher),
        }
    }
    (node_count(&[term]), !term.is_const(), hasher.finish())
}

/// The number of calls, variables and constants, up to a limit. Signs do not count.
pub fn node_count(terms: &[Term]) -> usize {
    terms.iter().flat_map(|term| term.atom().subterms()).take(COUNT_LIMIT).count()
}

/// The size of what a clause says, apart from the types of its variables.
pub fn weight(clause: &[Term]) -> usize {
    clause.iter().filter(|&&l| !is_type_hypothesis(l)).map(|&l| node_count(&[l])).sum()
}

/// Whether the literal assumes that a variable is in some shell.
pub(super) fn is_type_hypothesis(literal: Term) -> bool {
    literal.as_not().is_some_and(|test| {
        test.func().is_some_and(|func| func.recognizes().is_some()) && test.args()[0].is_var()
    })
}

/// Whether the small term `part` can be had from `whole` by deleting calls.
pub(super) fn embeds_exactly(whole: Term, part: Term) -> bool {
    let argwise = || whole.args().iter().zip(part.args()).all(|(&a, &b)| embeds_exactly(a, b));
    whole == part
        || whole.is_call() && whole.func() == part.func() && argwise()
        || whole.args().iter().any(|&arg| embeds_exactly(arg, part))
}

/// The formula as a clause, as far as its outer connectives make it one.
pub fn literals_of(formula: Term) -> Clause {
    let (mut literals, mut pending) = (Clause::new(), vec![(formula, true)]);
    while let Some((term, sign)) = pending.pop() {
        match (term.func(), term.args()) {
            (Some(func), &[operand]) if func == Func::NOT => pending.push((operand, !sign)),
            (Some(func), &[test, then, otherwise])
                if func == Func::IF && [then, otherwise] == [Term::F, Term::T] =>
            {
                pending.push((test, !sign))
            }
            (Some(func), &[first, second]) if func == if sign { Func::OR } else { Func::AND } => {
                pending.extend([(second, sign), (first, sign)]);
            }
            (Some(func), &[first, second]) if func == Func::IMPLIES && sign => {
                pending.extend([(second, true), (first, false)]);
            }
            _ => literals.push(if sign { term } else { term.negate() }),
        }
        if literals.len() > COUNT_LIMIT {
            return vec![formula];
        }
    }
    literals
}

/// Whether `part` can be had from `whole` by deleting calls and renaming variables at will.
pub fn embeds(whole: Term, part: Term) -> bool {
    fn walk(whole: Term, part: Term, known: &mut FxHashMap<(Term, Term), bool>) -> bool {
        if part.is_var() || whole == part {
            return true;
        }
        if let Some(&answer) = known.get(&(whole, part)) {
            return answer;
        }
        let answer = deep(|| {
            let mut all = |parts: &mut dyn Iterator<Item = &Term>| {
                whole.args().iter().zip(parts).all(|(&a, &b)| walk(a, b, known))
            };
            whole.is_call()
                && whole.func() == part.func()
                && (all(&mut part.args().iter())
                    || whole.is_call_of(Func::EQUAL) && all(&mut part.args().iter().rev()))
                || whole.args().iter().any(|&arg| walk(arg, part, known))
        });
        known.insert((whole, part), answer);
        answer
    }
    node_count(&[whole]) < COUNT_LIMIT && walk(whole, part, &mut FxHashMap::default())
}
