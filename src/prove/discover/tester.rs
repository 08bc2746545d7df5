//! Testing clauses on sample values.
//!
//! Random values seldom satisfy several hypotheses at once, so a test walks: whenever a
//! hypothesis fails, one of its variables gets a new value.

use std::cell::Cell;
use std::rc::Rc;

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::conjecture::{Conjecture, is_type_hypothesis, literals_of, node_count};
use crate::eval::{Evaluator, Program, Value};
use crate::logic::{Clause, Func, Subst, Term};
use crate::prove::refute::{Sampler, Space, Typing};
use crate::prove::{Budget, Stop};
use crate::world::View;

const SEED: u64 = 0x6c65_6d6d;
/// The values kept for each shape and typing.
const POOL_SIZE: usize = 96;
/// The most evaluation steps for one literal on one sample.
const SAMPLE_STEPS: u64 = 3_000;
/// The changes to one sample before the walk starts afresh.
const PATIENCE: u32 = 24;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rigour {
    Quick,
    Thorough,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Refuted,
    /// False if the undefined functions behave in one arbitrary way, which may break their axioms.
    Doubtful,
    /// Few samples, or none, satisfied the hypotheses.
    Untested,
    Plausible,
}

impl Verdict {
    pub fn survives(self) -> bool {
        matches!(self, Verdict::Untested | Verdict::Plausible)
    }
}

/// Sample values of one shape, small ones more often than large.
pub(super) struct Pool {
    pub intended: Vec<Value>,
    any: Vec<Value>,
}

pub(super) struct Tester<'v> {
    pub view: &'v View,
    /// Whether the statement confines its variables to their intended types.
    is_typed: bool,
    sampler: Sampler<'v>,
    evaluator: Evaluator<'v>,
    /// Set whenever an undefined function is given a value.
    improvised: Rc<Cell<bool>>,
    pools: FxHashMap<u64, Rc<Pool>>,
    verdicts: FxHashMap<Clause, (Rigour, Verdict)>,
    /// Values that satisfy the hypotheses, by the standard form of their clause.
    solutions: FxHashMap<Clause, Vec<Subst>>,
    rng: Rng,
}

/// Values for the variables at some positions.
type Pins = Vec<(usize, Value)>;

/// A literal that is ready to run.
struct Check {
    program: Program,
    /// The positions of its variables.
    reads: Vec<usize>,
    size: u64,
}

impl<'v> Tester<'v> {
    pub fn new(view: &'v View, statement: Term) -> Self {
        let types: Vec<Term> =
            literals_of(statement).into_iter().filter(|&l| is_type_hypothesis(l)).collect();
        let is_users =
            |literal: &Term| literal.atom().func().is_some_and(|f| f.builtin().is_none());
        let is_typed =
            types.iter().any(is_users) || Term::vars_of(&types).len() == statement.vars().len();
        let (mut evaluator, improvised) = (Evaluator::new(view), Rc::new(Cell::new(false)));
        evaluator.set_step_limit(SAMPLE_STEPS);
        let flag = improvised.clone();
        evaluator.pretend(move |func, args| {
            flag.set(true);
            arbitrary_value(func, args)
        });
        let (pools, verdicts, solutions) = Default::default();
        let (sampler, rng) = (Sampler::new(view), Rng::with_seed(SEED));
        Tester { view, is_typed, sampler, evaluator, improvised, pools, verdicts, solutions, rng }
    }

    /// Whether the literal assumes a type in the way that the statement does. Such a hypothesis
    /// is kept even if it is not needed: it spares a proof the ill-typed cases.
    pub fn is_customary(&self, literal: Term) -> bool {
        let shell = literal.atom().func().and_then(|func| self.view.shell(func.recognizes()?));
        self.is_typed && is_type_hypothesis(literal) && shell.is_some_and(|it| it.bottom.is_some())
    }

    /// Runs the evaluator, and charges its work.
    pub fn evaluate<R>(
        &mut self,
        budget: &mut Budget,
        work: impl FnOnce(&mut Evaluator<'v>) -> R,
    ) -> Result<R, Stop> {
        let before = self.evaluator.steps();
        let result = work(&mut self.evaluator);
        budget.spend(1 + (self.evaluator.steps() - before) / 2)?;
        Ok(result)
    }

    pub fn space(&mut self, terms: &[Term], budget: &mut Budget) -> Result<Space, Stop> {
        budget.spend(100 + 12 * node_count(terms) as u64)?;
        Ok(self.sampler.space(terms))
    }

    /// The values that `term`, a variable or call of the space, is meant to range over.
    pub fn pool(
        &mut self,
        space: &Space,
        term: Term,
        budget: &mut Budget,
    ) -> Result<Option<Rc<Pool>>, Stop> {
        let Some(shape) = space.shape(term) else { return Ok(None) };
        let key = space.key(shape);
        if !self.pools.contains_key(&key) {
            budget.spend(40 * POOL_SIZE as u64)?;
            const SIZES: [usize; 12] = [2, 3, 1, 4, 2, 5, 3, 1, 6, 4, 0, 8];
            let [intended, any] = [Typing::Intended, Typing::Any].map(|typing| {
                let sizes = SIZES.iter().cycle().take(POOL_SIZE);
                sizes.map(|&size| self.sampler.value(space, shape, typing, size).into()).collect()
            });
            self.pools.insert(key, Rc::new(Pool { intended, any }));
        }
        Ok(self.pools.get(&key).cloned())
    }

    pub fn test(
        &mut self,
        literals: &[Term],
        rigour: Rigour,
        budget: &mut Budget,
    ) -> Result<Verdict, Stop> {
        budget.spend(4 * node_count(literals) as u64)?;
        let clause = Conjecture::new(literals).clause;
        match self.verdicts.get(&clause) {
            Some(&(done, verdict)) if done >= rigour || !verdict.survives() => return Ok(verdict),
            _ => {}
        }
        let verdict = self.run(&clause, rigour, budget)?;
        self.verdicts.insert(clause, (rigour, verdict));
        Ok(verdict)
    }

    fn run(
        &mut self,
        clause: &[Term],
        rigour: Rigour,
        budget: &mut Budget,
    ) -> Result<Verdict, Stop> {
        let space = self.space(clause, budget)?;
        let vars = space.vars();
        let mut pools = Vec::new();
        for &var in vars {
            pools.extend(self.pool(&space, var, budget)?);
        }
        let checks: Vec<Check> = (clause.iter())
            .map(|&literal| Check {
                program: self.evaluator.compile(literal, vars),
                reads: (0..vars.len()).filter(|&i| literal.contains(vars[i])).collect(),
                size: node_count(&[literal]) as u64,
            })
            .collect();
        let (wanted, tries) = match rigour {
            _ if vars.is_empty() => (1, 1),
            Rigour::Quick => (48 + 8 * vars.len(), 600),
            Rigour::Thorough => (300, 3_000),
        };
        let pins = self.pins(clause, vars, budget)?;
        let verdict = self.walk(&checks, &pools, &pins, (wanted, tries), budget)?;
        if verdict == Verdict::Untested && rigour == Rigour::Thorough {
            for (typing, size) in [(Typing::Intended, 4), (Typing::Any, 3)] {
                if self.falsify(&space, clause, typing, size, budget)?.is_some() {
                    return Ok(Verdict::Refuted);
                }
            }
        }
        Ok(verdict)
    }

    /// Some ways to satisfy the hypotheses that fix a part of a variable to a structure, such as
    /// the text of a program. No walk would find them.
    fn pins(
        &mut self,
        clause: &[Term],
        vars: &[Term],
        budget: &mut Budget,
    ) -> Result<Vec<Pins>, Stop> {
        let is_structure = |side: &Term| side.is_const() && side.weight() > 1;
        let fixes = |l: &Term| l.as_unequal().is_some_and(|sides| sides.iter().any(is_structure));
        let fixing: Clause =
            clause[..clause.len().saturating_sub(1)].iter().copied().filter(fixes).collect();
        if fixing.is_empty() {
            return Ok(Vec::new());
        }
        let Conjecture { clause: fixing, instance } = Conjecture::new(&fixing);
        if !self.solutions.contains_key(&fixing) {
            let space = self.space(&fixing, budget)?;
            let mut solutions = Vec::new();
            for size in 2..8 {
                let values = self.falsify(&space, &fixing, Typing::Intended, size, budget)?;
                solutions.extend(values.map(|values| Subst::zip(space.vars(), &values)));
            }
            self.solutions.insert(fixing.clone(), solutions);
        }
        let pin = |&(var, value): &(Term, Term)| {
            Some((vars.iter().position(|&v| v == instance.apply(var))?, Value::from(value)))
        };
        Ok(self.solutions[&fixing]
            .iter()
            .map(|s| s.pairs().iter().filter_map(pin).collect())
            .collect())
    }

    /// Stops after `wanted` samples that satisfy the hypotheses, or `tries` samples in all.
    fn walk(
        &mut self,
        checks: &[Check],
        pools: &[Rc<Pool>],
        pins: &[Pins],
        (wanted, tries): (usize, usize),
        budget: &mut Budget,
    ) -> Result<Verdict, Stop> {
        let (mut values, mut typing) = (vec![Value::ZERO; pools.len()], Typing::Intended);
        // The literals that are known to be false of `values`.
        let mut is_false = vec![false; checks.len()];
        let (mut support, mut failures, mut changes) = (0, 0, PATIENCE);
        for attempt in 0..tries {
            if changes >= PATIENCE {
                typing = if self.rng.u8(..5) < 2 { Typing::Any } else { Typing::Intended };
                (0..pools.len())
                    .for_each(|i| values[i] = self.pick(pools, &values[..i], i, typing));
                for (var, value) in self.rng.choice(pins).into_iter().flatten() {
                    values[*var] = value.clone();
                }
                is_false.fill(false);
                self.improvised.set(false);
                changes = 0;
            }
            let Some((position, evaluated)) =
                self.first_true(checks, &values, &mut is_false, budget)?
            else {
                return Ok(if self.improvised.get() {
                    Verdict::Doubtful
                } else {
                    Verdict::Refuted
                });
            };
            failures += usize::from(!evaluated);
            support += usize::from(evaluated && position + 1 == checks.len());
            if support >= wanted || failures > 8 + attempt / 2 {
                break;
            }
            let reads = &checks[position].reads;
            if !evaluated || reads.is_empty() || position + 1 == checks.len() && changes < 2 {
                changes = PATIENCE;
                continue;
            }
            let var = reads[self.rng.usize(..reads.len())];
            if pins.first().is_some_and(|pinned| pinned.iter().any(|pin| pin.0 == var)) {
                changes += PATIENCE / 4;
                continue;
            }
            changes += if position + 1 == checks.len() { PATIENCE / 4 } else { 1 };
            let typing =
                if changes > PATIENCE / 4 && reads.len() == 1 { Typing::Any } else { typing };
            values[var] = self.pick(pools, &values, var, typing);
            checks
                .iter()
                .zip(&mut is_false)
                .for_each(|(c, known)| *known &= !c.reads.contains(&var));
        }
        Ok(if support >= wanted.min(6) { Verdict::Plausible } else { Verdict::Untested })
    }

    /// The position of the first literal that is not false, and whether it has a value at all.
    fn first_true(
        &mut self,
        checks: &[Check],
        values: &[Value],
        is_false: &mut [bool],
        budget: &mut Budget,
    ) -> Result<Option<(usize, bool)>, Stop> {
        for (position, check) in checks.iter().enumerate() {
            if is_false[position] {
                continue;
            }
            budget.spend(1 + check.size / 4)?;
            match self.evaluate(budget, |evaluator| evaluator.run(check.program, values))? {
                Ok(value) if !value.is_true() => is_false[position] = true,
                result => return Ok(Some((position, result.is_ok()))),
            }
        }
        Ok(None)
    }

    /// A value for the variable at `position`; now and then that of another of its shape.
    fn pick(
        &mut self,
        pools: &[Rc<Pool>],
        others: &[Value],
        position: usize,
        typing: Typing,
    ) -> Value {
        let (pool, twin) = (&pools[position], self.rng.usize(..3 + 2 * pools.len()));
        if twin != position && twin < others.len() && Rc::ptr_eq(&pools[twin], pool) {
            return others[twin].clone();
        }
        let values = if typing == Typing::Any { &pool.any } else { &pool.intended };
        values[self.rng.usize(..values.len())].clone()
    }

    /// Solves for values that make every literal false.
    fn falsify(
        &mut self,
        space: &Space,
        clause: &[Term],
        typing: Typing,
        size: usize,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Term>>, Stop> {
        const STEPS: u64 = 20_000;
        let denial: Clause = clause.iter().map(|literal| literal.negate()).collect();
        let solve =
            |budget: &mut Budget| self.sampler.satisfy(space, &denial, typing, size, budget);
        budget.limited(STEPS, solve).or_else(|_| budget.spend(1).map(|()| None))
    }
}

/// One fixed function that has nothing to do with anything.
fn arbitrary_value(func: Func, args: &[Value]) -> Value {
    let seed = u64::from(Term::literal_atom(func.name()).content_hash());
    let mixed =
        args.iter().fold(seed, |seed, arg| Rng::with_seed(seed ^ arg.fingerprint()).u64(..));
    if mixed % 3 == 0 { Value::F } else { Value::natural(mixed / 3 % 7) }
}
