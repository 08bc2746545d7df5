//! The files and proofs of a replay, and which to work on next.
//!
//! A worker settles what it can, else admits until enough proofs are waiting, else proves, and
//! only else opens another input. So one worker alone does the work in the order of the text.

use std::collections::VecDeque;
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::file::{FileReplay, Purpose, Readiness, Step, Supply};
use super::job::Job;
use super::lookup::Location;
use super::{EventReport, FileReport, Input, Progress};
use crate::prove::Interrupt;

/// How many proofs are kept waiting for each worker other than the one that admits.
const QUEUED_PER_WORKER: usize = 8;
/// No further input is opened while this many files for each worker are under way.
const OPEN_PER_WORKER: usize = 8;

pub(super) type Libraries = Vec<(Location, Arc<FileReport>)>;

pub(super) enum Task {
    Open(usize, Box<Input>, Purpose, Interrupt),
    Step(usize, Box<FileReplay>),
    Prove(Arc<Job>),
}

enum Choice {
    Advance(usize),
    Prove,
    Start(usize),
}

/// One file.
struct Unit {
    name: String,
    location: Option<Location>,
    state: State,
    cancel: Interrupt,
    /// The library that it is waiting for.
    needs: Option<usize>,
    /// Settled events that the observer has yet to hear of.
    untold: Vec<Arc<EventReport>>,
}

enum State {
    Unopened(Box<Input>),
    Idle(Box<FileReplay>),
    /// A worker has it.
    Busy,
    Finished(Arc<FileReport>),
}

impl Unit {
    fn report(&self) -> Option<&Arc<FileReport>> {
        match &self.state {
            State::Finished(report) => Some(report),
            _ => None,
        }
    }
}

/// All the work, done and to do. The inputs are the first units.
pub(super) struct Board<'a> {
    units: Vec<Unit>,
    pub inputs: usize,
    by_location: FxHashMap<Location, usize>,
    known: &'a IndexMap<Location, Arc<FileReport>>,
    /// The units under way, in order of priority.
    active: Vec<usize>,
    /// Every input before this one has been started.
    next_input: usize,
    queue: VecDeque<Arc<Job>>,
    pub libraries: Libraries,
    workers: usize,
    pub idle_workers: usize,
    finished_inputs: usize,
    settled_events: usize,
    pub cancelled: bool,
    pub is_over: bool,
}

impl<'a> Board<'a> {
    pub fn new(
        inputs: Vec<Input>,
        known: &'a IndexMap<Location, Arc<FileReport>>,
        workers: usize,
    ) -> Self {
        let mut board = Board {
            units: Vec::new(),
            inputs: inputs.len(),
            by_location: FxHashMap::default(),
            known,
            active: Vec::new(),
            next_input: 0,
            queue: VecDeque::new(),
            libraries: Vec::new(),
            workers,
            idle_workers: 0,
            finished_inputs: 0,
            settled_events: 0,
            cancelled: false,
            is_over: false,
        };
        for input in inputs {
            board.add(input.location(), input);
        }
        board
    }

    fn add(&mut self, location: Option<Location>, input: Input) -> usize {
        let id = self.units.len();
        if let Some(location) = &location {
            self.by_location.entry(location.clone()).or_insert(id);
        }
        let cancel = Interrupt::default();
        if self.cancelled {
            cancel.raise();
        }
        let (name, state) = (input.name(), State::Unopened(Box::new(input)));
        self.units.push(Unit { name, location, state, cancel, needs: None, untold: Vec::new() });
        id
    }

    pub fn cancel(&mut self) {
        self.cancelled = true;
        self.units.iter().for_each(|unit| unit.cancel.raise());
    }

    pub fn progress(&self) -> Progress {
        let mut working =
            self.active.iter().map(|&id| &self.units[id]).filter(|u| u.needs.is_none());
        Progress {
            finished_inputs: self.finished_inputs,
            settled_events: self.settled_events,
            current_file: working.next().map(|unit| unit.name.clone()),
        }
    }

    pub fn has_unfinished_inputs(&self) -> bool {
        self.finished_inputs < self.inputs
    }

    pub fn has_task(&self) -> bool {
        self.next_choice().is_some()
    }

    /// The events of an input that were settled since the last call, and its report if it is over.
    pub fn news(&mut self, input: usize) -> (Vec<Arc<EventReport>>, Option<Arc<FileReport>>) {
        let unit = &mut self.units[input];
        (std::mem::take(&mut unit.untold), unit.report().cloned())
    }

    fn next_choice(&self) -> Option<Choice> {
        let wants_proofs = self.queue.len() < QUEUED_PER_WORKER * (self.workers - 1);
        let can_advance = |&id: &usize| match &self.units[id].state {
            State::Unopened(_) => true,
            State::Idle(replay) => match replay.readiness() {
                Readiness::Ready => true,
                Readiness::CanAdmit => wants_proofs,
                Readiness::Waiting => false,
            },
            State::Busy | State::Finished(_) => false,
        };
        let unopened = |&id: &usize| matches!(self.units[id].state, State::Unopened(_));
        let has_room = self.active.len() < OPEN_PER_WORKER * self.workers;
        (self.active.iter().copied().find(can_advance).map(Choice::Advance))
            .or_else(|| self.queue.front().map(|_| Choice::Prove))
            .or_else(|| {
                (self.next_input..self.inputs)
                    .find(unopened)
                    .filter(|_| has_room)
                    .map(Choice::Start)
            })
    }

    pub fn next_task(&mut self) -> Option<Task> {
        let id = match self.next_choice()? {
            Choice::Prove => return self.queue.pop_front().map(Task::Prove),
            Choice::Advance(id) => id,
            Choice::Start(id) => {
                self.next_input = id + 1;
                self.active.push(id);
                id
            }
        };
        let purpose = if id < self.inputs { Purpose::Input } else { Purpose::Library };
        let unit = &mut self.units[id];
        match std::mem::replace(&mut unit.state, State::Busy) {
            State::Unopened(input) => Some(Task::Open(id, input, purpose, unit.cancel.clone())),
            State::Idle(replay) => Some(Task::Step(id, replay)),
            State::Busy | State::Finished(_) => unreachable!("such a unit is never chosen"),
        }
    }

    pub fn note(&mut self, id: usize, replay: Box<FileReplay>, step: Step) {
        if let Step::Finished = step {
            return self.finish(id, Arc::new(replay.finish()));
        }
        self.units[id].state = State::Idle(replay);
        match step {
            Step::Admitted(job) => self.queue.extend(job),
            Step::Settled(event) => {
                self.settled_events += 1;
                self.units[id].untold.extend((id < self.inputs).then_some(event));
            }
            Step::Needs(location, input) => self.request(id, location, *input),
            Step::Finished => {}
        }
    }

    fn finish(&mut self, id: usize, report: Arc<FileReport>) {
        self.active.retain(|&other| other != id);
        for waiter in self.active.clone() {
            if self.units[waiter].needs == Some(id) {
                self.supply(waiter, Ok(report.clone()));
            }
        }
        let unit = &mut self.units[id];
        if id < self.inputs {
            self.finished_inputs += 1;
        } else {
            self.libraries.extend(unit.location.take().map(|location| (location, report.clone())));
        }
        unit.state = State::Finished(report);
    }

    fn request(&mut self, id: usize, location: Location, input: Input) {
        if let Some(report) = self.known.get(&location) {
            return self.supply(id, Ok(report.clone()));
        }
        let existing = self.by_location.get(&location).copied();
        let library = existing.unwrap_or_else(|| self.add(Some(location), input));
        if let Some(report) = self.units[library].report() {
            return self.supply(id, Ok(report.clone()));
        }
        if !self.active.contains(&library) {
            self.active.insert(0, library);
        }
        let waiting = std::iter::successors(Some(library), |&unit| self.units[unit].needs);
        let mut chain: Vec<usize> = waiting.collect();
        if chain.last() != Some(&id) {
            self.units[id].needs = Some(library);
            return;
        }
        // Every file of a cycle fails alike, whichever came to it last.
        for _ in 0..chain.len() {
            let names = chain.iter().chain(&chain[..1]).map(|&unit| self.units[unit].name.clone());
            self.supply(chain[0], Err(names.collect()));
            chain.rotate_left(1);
        }
    }

    fn supply(&mut self, id: usize, library: Supply) {
        let unit = &mut self.units[id];
        unit.needs = None;
        if let State::Idle(replay) = &mut unit.state {
            replay.supply(library);
        }
    }
}
