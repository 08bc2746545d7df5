//! Linear arithmetic for the rewriter: the inequalities of a clause, and questions put to them.

mod assume;
mod derive;
mod linearize;

use smallvec::SmallVec;

pub use linearize::linear_addends;

use super::{Rewriter, Rewritten, Simplified};
use crate::arith::{self, Checkpoint, Database};
use crate::logic::{Clause, Context, Func, Term, clause};
use crate::prove::Uses;
use crate::world::View;

/// Something that an inequality or a rewrite rests on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Support {
    /// The falsity of the clause's literal at this position.
    Literal(u32),
    /// One side of a disequality, assumed for the moment.
    Branch(u32),
    /// The lemmas and definitions at this index of [`Arithmetic::uses`].
    Uses(u32),
}

impl Support {
    pub fn literal(position: usize) -> Support {
        Support::Literal(position as u32)
    }
}

#[derive(Clone, Default)]
struct Grounds {
    /// Assumed true, and to be split on if the inequality is used.
    provisos: Vec<Term>,
    /// Sorted, without repeats.
    supports: SmallVec<[Support; 6]>,
    /// The literal from which alone the inequality descends, if there is one.
    sole_origin: Option<usize>,
}

impl Grounds {
    fn rest_on(&mut self, supports: &[Support]) {
        for support in supports {
            if let Err(i) = self.supports.binary_search(support) {
                self.supports.insert(i, *support);
            }
        }
    }

    fn replace_supports(&mut self, supports: &[Support]) {
        self.supports = self.sole_origin.map(Support::literal).into_iter().collect();
        self.rest_on(supports);
    }

    /// Takes on the grounds of a contradiction that ruled out the alternative.
    fn inherit(&mut self, refutation: &Grounds) {
        self.provisos = clause::union(&refutation.provisos, &self.provisos);
        self.rest_on(&refutation.supports);
    }
}

impl arith::Grounds for Grounds {
    fn with(&self, stored: &Grounds) -> Grounds {
        let mut both = stored.clone();
        if !self.provisos.is_empty() {
            both.provisos = clause::union(&self.provisos, &stored.provisos);
        }
        both.rest_on(&self.supports);
        both.sole_origin = self.sole_origin.filter(|_| self.sole_origin == stored.sole_origin);
        both
    }
}

type Poly = arith::Poly<Term, Grounds>;

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    /// The clause's inequalities are being gathered.
    Building,
    /// The literal at this position is being rewritten.
    Rewriting(usize),
}

pub(super) struct Arithmetic<'a> {
    database: Database<Term, Grounds>,
    literals: Clause,
    phase: Phase,
    /// The literals that became `f`, and so may not be used to make others `f`.
    withheld: Vec<bool>,
    /// Assumes every literal false.
    full_context: Context<'a>,
    uses: Vec<Uses>,
    branches: u32,
}

impl<'a> Arithmetic<'a> {
    pub fn new(view: &'a View) -> Self {
        Arithmetic {
            database: Database::default(),
            literals: Vec::new(),
            phase: Phase::Building,
            withheld: Vec::new(),
            full_context: Context::new(view),
            uses: Vec::new(),
            branches: 0,
        }
    }

    /// While the database is built the context is empty, and the literals stand in for it, so
    /// that each use of one is seen.
    #[inline]
    pub fn false_literals(&self) -> &[Term] {
        if self.phase == Phase::Building { &self.literals } else { &[] }
    }

    pub fn focus_on(&mut self, position: usize) {
        self.phase = Phase::Rewriting(position);
    }

    pub fn withhold(&mut self, position: usize, withheld: bool) {
        self.withheld[position] = withheld;
    }
}

impl Rewriter<'_> {
    /// Builds the clause's database, given the context that assumes all its literals false.
    /// Returns the cases that remain if that finds a contradiction or a new equation.
    pub(super) fn simplify_by_arithmetic(
        &mut self,
        literals: &[Term],
        derived: &[[Term; 2]],
    ) -> Rewritten<Option<Simplified>> {
        let arithmetic = &mut self.arithmetic;
        (arithmetic.database, arithmetic.literals) = (Database::default(), literals.to_vec());
        (arithmetic.phase, arithmetic.withheld) = (Phase::Building, vec![false; literals.len()]);
        arithmetic.uses.clear();
        if self.hints.no_built_in_arith
            || !literals.iter().any(|literal| is_arithmetic(literal.atom()))
        {
            return Ok(None);
        }
        arithmetic.full_context.copy_from(&self.context);
        self.context.truncate(0);
        let mut refutation = self
            .assume(literals.iter().enumerate().map(|(i, &literal)| (literal, false, Some(i))))?;
        self.context.copy_from(&self.arithmetic.full_context);
        if refutation.is_none() {
            let built = self.arithmetic.database.checkpoint();
            refutation = self.bring_in_rules(Checkpoint::default())?;
            self.arithmetic.database.rewind(built);
        }
        if let Some(grounds) = refutation {
            self.credit(&grounds);
            return Ok(Some(Simplified {
                clauses: split_on(&grounds.provisos, literals, None),
                equations: Vec::new(),
            }));
        }
        Ok(self.derive_equations(literals, derived))
    }

    /// Whether assuming that `term` does not have the truth value `hope` is contradictory.
    #[inline]
    pub(super) fn arithmetic_shows(&mut self, term: Term, hope: bool) -> Rewritten<bool> {
        if !is_arithmetic(term.atom()) || self.hints.no_built_in_arith {
            return Ok(false);
        }
        if term.is_call_of(Func::LESSP) && self.is_opening(Func::LESSP) {
            return Ok(false);
        }
        if let Phase::Rewriting(position) = self.arithmetic.phase {
            let current = self.arithmetic.literals[position];
            if current.atom() == term && current.as_not().is_none() == hope {
                return Ok(false);
            }
        }
        let before = self.arithmetic.database.checkpoint();
        let refutation = self.assume([(term, !hope, None)].into_iter())?;
        self.arithmetic.database.rewind(before);
        if let Some(grounds) = &refutation {
            self.add_provisos(&grounds.provisos);
            self.credit(grounds);
        }
        Ok(refutation.is_some())
    }

    /// Records that the rewriting in hand rests on these grounds.
    fn credit(&mut self, grounds: &Grounds) {
        for &support in &grounds.supports {
            match support {
                Support::Uses(index) => self.trace.attach(&self.arithmetic.uses[index as usize]),
                _ => self.add_support(support),
            }
        }
    }
}

#[inline]
fn is_arithmetic(atom: Term) -> bool {
    atom.is_call_of(Func::LESSP) || atom.is_call_of(Func::EQUAL)
}

/// A case for each proviso failing, and then `main` under all of them.
fn split_on(provisos: &[Term], literals: &[Term], main: Option<Clause>) -> Vec<Clause> {
    let open: Vec<Term> =
        provisos.iter().copied().filter(|&p| !literals.iter().any(|l| l.complements(p))).collect();
    let assumed: Clause = open.iter().map(|proviso| proviso.negate()).collect();
    let failing = open.iter().rev().map(|&proviso| [&[proviso], literals].concat());
    failing.chain(main.map(|main| clause::join(&assumed, &main))).collect()
}
