//! Narrowing: evaluating conditions lazily on unknown values, choosing each layer of a value only
//! when a test needs it.
//!
//! A condition that fails has looked at few choices, so undoing the last of them is likely to
//! mend it. And where an unknown is compared with a known value, it can simply take that value.
//! The result is only a proposal: it counts once the real evaluator agrees.

use fastrand::Rng;
use smallvec::SmallVec;

use super::generate::{Generator, Layer};
use super::oracle::Oracle;
use super::space::ShapeId;
use crate::logic::{Args, Builtin, Field, Func, Kind, Role, Term, TypeSet, deep};
use crate::prove::{Budget, Stop};

type CellId = usize;
type Cells = SmallVec<[CellId; 4]>;

#[derive(Clone)]
enum Cell {
    Unknown {
        shape: ShapeId,
        size: usize,
    },
    Delayed {
        term: Term,
        frame: usize,
    },
    /// What a shell stores when it is given that cell for this field.
    Stored(CellId, Field),
    Same(CellId),
    Known(Term),
    Built(Func, Cells),
}

/// Why a run ended early.
enum Halt {
    /// These choices lead to something that cannot be evaluated, or not soon.
    DeadEnd,
    Stopped(Stop),
}

type Run<T> = Result<T, Halt>;

/// The most steps of one run.
const RUN_STEPS: u64 = 20_000;
/// A frame is searched from end to end, so it shares no more calls once it is this long.
const FRAME_ROOM: usize = 64;

pub(super) struct Narrower<'a, 'v> {
    oracle: &'a mut Oracle<'v>,
    generator: Generator<'a>,
    budget: &'a mut Budget,
    rng: &'a mut Rng,
    /// The seed of each choice, in order. A run repeats the choices that are here already.
    trail: Vec<u64>,
    choices_made: usize,
    steps: u64,
    /// The first cells are the variables.
    cells: Vec<Cell>,
    /// For each call being evaluated, the cells of its formals and of the calls met in its body.
    frames: Vec<SmallVec<[(Term, CellId); 8]>>,
}

impl<'a, 'v> Narrower<'a, 'v> {
    pub fn new(
        oracle: &'a mut Oracle<'v>,
        generator: Generator<'a>,
        budget: &'a mut Budget,
        rng: &'a mut Rng,
    ) -> Self {
        let (trail, cells, frames) = (Vec::new(), Vec::new(), Vec::new());
        Narrower { oracle, generator, budget, rng, trail, choices_made: 0, steps: 0, cells, frames }
    }

    /// Values for the variables that seem to make every condition true, within `runs` tries.
    pub fn solve(
        &mut self,
        conditions: &[Term],
        size: usize,
        runs: usize,
    ) -> Result<Option<Vec<Term>>, Stop> {
        let mut furthest = 0;
        let mut stalled = 0;
        for _ in 0..runs {
            match self.run(conditions, size) {
                Ok(Some(values)) => return Ok(Some(values)),
                Err(Halt::Stopped(stop)) => return Err(stop),
                Ok(None) | Err(Halt::DeadEnd) if self.choices_made == 0 => break,
                Ok(None) | Err(Halt::DeadEnd) => {}
            }
            stalled = if self.choices_made > furthest { 0 } else { stalled + 1 };
            furthest = furthest.max(self.choices_made);
            // The longer there has been no progress, the further back the fault probably lies.
            let undone = 1 + self.rng.usize(..2 + stalled / 4);
            self.trail.truncate(self.choices_made.saturating_sub(undone));
        }
        Ok(None)
    }

    fn run(&mut self, conditions: &[Term], size: usize) -> Run<Option<Vec<Term>>> {
        let space = self.generator.space;
        (self.choices_made, self.steps) = (0, 0);
        self.cells.clear();
        self.cells.extend(space.var_shapes().map(|shape| Cell::Unknown { shape, size }));
        self.frames.clear();
        self.frames.push(space.vars().iter().copied().zip(0..).collect());
        for &condition in conditions {
            let cell = self.delay(condition, 0);
            if !self.is_true(cell)? {
                return Ok(None);
            }
        }
        (0..space.vars().len()).map(|var| self.value(var)).collect::<Run<_>>().map(Some)
    }

    fn step(&mut self) -> Run<()> {
        self.steps += 1;
        self.budget.spend(1).map_err(Halt::Stopped)?;
        if self.steps > RUN_STEPS { Err(Halt::DeadEnd) } else { Ok(()) }
    }

    fn choice(&mut self) -> Rng {
        if self.choices_made == self.trail.len() {
            self.trail.push(self.rng.u64(..));
        }
        self.choices_made += 1;
        Rng::with_seed(self.trail[self.choices_made - 1])
    }

    fn add(&mut self, cell: Cell) -> CellId {
        self.cells.push(cell);
        self.cells.len() - 1
    }

    fn delay(&mut self, term: Term, frame: usize) -> CellId {
        if term.is_const() {
            return self.add(Cell::Known(term));
        }
        if let Some(&(_, cell)) = self.frames[frame].iter().find(|entry| entry.0 == term) {
            return cell;
        }
        let cell = self.add(Cell::Delayed { term, frame });
        if self.frames[frame].len() < FRAME_ROOM
            && term
                .func()
                .is_some_and(|func| func.builtin().is_none() && *func.role() == Role::Plain)
        {
            self.frames[frame].push((term, cell));
        }
        cell
    }

    /// Evaluates until the cell is unknown, known or built, and gives the cell that says so.
    fn force(&mut self, mut id: CellId) -> Run<CellId> {
        loop {
            let result = match self.cells[id] {
                Cell::Same(other) => {
                    id = other;
                    continue;
                }
                Cell::Unknown { .. } | Cell::Known(_) | Cell::Built(..) => return Ok(id),
                Cell::Delayed { term, frame } => deep(|| self.reduce(term, frame))?,
                Cell::Stored(given, field) => match deep(|| self.head(given))?.builds() {
                    Some(shell) if shell.set().within(field.admits) => Cell::Same(given),
                    _ => Cell::Known(field.default_value()),
                },
            };
            self.cells[id] = result;
        }
    }

    /// As `force`, but an unknown gets its outermost layer chosen.
    fn expose(&mut self, id: CellId) -> Run<CellId> {
        let id = self.force(id)?;
        if let Cell::Unknown { shape, size } = self.cells[id] {
            let mut rng = self.choice();
            self.cells[id] = match self.generator.layer(shape, size, &mut rng) {
                Layer::Whole(value) => Cell::Known(value),
                Layer::Built(builder) => {
                    let parts = builder.parts.iter().map(|part| {
                        let size = if part.recurs { size.saturating_sub(1) } else { size.max(2) };
                        Cell::Unknown { shape: part.shape, size }
                    });
                    let parts = parts.map(|part| self.add(part)).collect();
                    Cell::Built(builder.constructor, parts)
                }
            };
        }
        Ok(id)
    }

    fn head(&mut self, id: CellId) -> Run<Func> {
        let id = self.expose(id)?;
        match self.cells[id] {
            Cell::Built(constructor, _) => Ok(constructor),
            Cell::Known(value) => value.head().ok_or(Halt::DeadEnd),
            _ => Err(Halt::DeadEnd),
        }
    }

    fn part(&mut self, id: CellId, position: usize) -> Run<CellId> {
        let id = self.expose(id)?;
        match &self.cells[id] {
            Cell::Built(_, parts) => Ok(parts[position]),
            Cell::Known(value) => Ok(self.add(Cell::Known(value.components()[position]))),
            _ => Err(Halt::DeadEnd),
        }
    }

    fn is_true(&mut self, id: CellId) -> Run<bool> {
        Ok(self.head(id)? != Func::FALSE)
    }

    /// The whole value. What is still unknown did not matter, and is filled in at random.
    fn value(&mut self, id: CellId) -> Run<Term> {
        self.step()?;
        let id = self.force(id)?;
        let value = match self.cells[id].clone() {
            Cell::Known(value) => value,
            Cell::Unknown { shape, size } => self.generator.value(shape, size, &mut self.choice()),
            Cell::Built(constructor, parts) => {
                Term::call(constructor, &deep(|| self.values(&parts))?)
            }
            _ => return Err(Halt::DeadEnd),
        };
        self.cells[id] = Cell::Known(value);
        Ok(value)
    }

    fn values(&mut self, ids: &[CellId]) -> Run<Args> {
        ids.iter().map(|&id| self.value(id)).collect()
    }

    /// One step of evaluation.
    fn reduce(&mut self, term: Term, frame: usize) -> Run<Cell> {
        self.step()?;
        let Kind::Call(func, terms) = term.kind() else { return Err(Halt::DeadEnd) };
        if term.is_ground() {
            return self.evaluated(term);
        }
        if let Some([test, then, otherwise]) = term.as_if() {
            let test = self.delay(test, frame);
            let branch = if self.is_true(test)? { then } else { otherwise };
            return Ok(Cell::Same(self.delay(branch, frame)));
        }
        let args: Cells = terms.iter().map(|&arg| self.delay(arg, frame)).collect();
        let truth = |holds| Cell::Known(Term::bool(holds));
        use Builtin::*;
        Ok(match (func.builtin(), *func.role()) {
            (Some(Equal), _) => truth(self.are_equal(args[0], args[1])?),
            (Some(Not), _) => truth(!self.is_true(args[0])?),
            (Some(And), _) => truth(self.is_true(args[0])? && self.is_true(args[1])?),
            (Some(Or), _) => truth(self.is_true(args[0])? || self.is_true(args[1])?),
            (Some(Add1 | Minus | Pack), _) => Cell::Known(Term::call(func, &self.values(&args)?)),
            (Some(Count | Lessp | Plus | Difference | Times | Quotient | Remainder), _)
            | (Some(Eval | Apply | ValueAndCost | ValueAndCostApply | For), _) => {
                self.strict(func, &args)?
            }
            (_, Role::Recognizer(shell)) => truth(self.head(args[0])?.builds() == Some(shell)),
            (_, Role::Accessor { shell, position, field }) => match self.head(args[0])?.role() {
                Role::Constructor(found, _) if *found == shell => {
                    Cell::Same(self.part(args[0], position)?)
                }
                _ => Cell::Known(field.default_value()),
            },
            (_, Role::Constructor(_, fields)) => {
                let stored = args.iter().zip(fields).map(|(&arg, &field)| {
                    let is_free = field.admits == TypeSet::ANY;
                    if is_free { arg } else { self.add(Cell::Stored(arg, field)) }
                });
                Cell::Built(func, stored.collect())
            }
            _ => match self.oracle.view().function(func).definition() {
                None => self.strict(func, &args)?,
                Some(definition) => {
                    self.frames.push(definition.formals.iter().copied().zip(args).collect());
                    Cell::Same(self.delay(definition.body, self.frames.len() - 1))
                }
            },
        })
    }

    fn strict(&mut self, func: Func, args: &[CellId]) -> Run<Cell> {
        let args = self.values(args)?;
        let value = self.oracle.apply(func, &args, self.budget).map_err(Halt::Stopped)?;
        value.map(Cell::Known).ok_or(Halt::DeadEnd)
    }

    fn evaluated(&mut self, ground: Term) -> Run<Cell> {
        let value = self.oracle.ground_value(ground, self.budget).map_err(Halt::Stopped)?;
        value.map(Cell::Known).ok_or(Halt::DeadEnd)
    }

    fn are_equal(&mut self, left: CellId, right: CellId) -> Run<bool> {
        self.step()?;
        let (left, right) = (self.force(left)?, self.force(right)?);
        // Forcing the right side may have settled the left.
        let left = self.force(left)?;
        if left == right {
            return Ok(true);
        }
        for (unknown, other) in [(left, right), (right, left)] {
            let Cell::Unknown { shape, .. } = self.cells[unknown] else { continue };
            let may_take = match self.cells[other] {
                Cell::Known(value) => {
                    !self.generator.strays.is_empty() || self.generator.space.fits(shape, value)
                }
                Cell::Unknown { .. } => true,
                _ => false,
            };
            if may_take && self.choice().bool() {
                self.cells[unknown] = Cell::Same(other);
                return Ok(true);
            }
            break;
        }
        let (left, right) = (self.expose(left)?, self.expose(right)?);
        if let (Cell::Known(left), Cell::Known(right)) = (&self.cells[left], &self.cells[right]) {
            return Ok(left == right);
        }
        let constructor = self.head(left)?;
        if constructor != self.head(right)? {
            return Ok(false);
        }
        for position in 0..constructor.arity() {
            let (left, right) = (self.part(left, position)?, self.part(right, position)?);
            if !deep(|| self.are_equal(left, right))? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
