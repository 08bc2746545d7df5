//! The replay of one file, a step at a time. It never blocks: it says what it is waiting for.

use std::collections::VecDeque;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::context::Context;
use super::directive::{self, Directive, Place};
use super::doubt::Doubts;
use super::job::Job;
use super::lookup::Location;
use super::pending::{Pending, Wants};
use super::{
    Checkpoint, EventReport, FileError, FileFault, FileReport, Input, Language, MAX_INCLUDE_DEPTH,
    OnFailure, Record, Settings, Verdict,
};
use crate::events::{self, Dialect};
use crate::logic::Name;
use crate::prove::{Detail, EngineChoice, Interrupt, Options, contained};
use crate::syntax::Sexp;
use crate::world::{Mode, World};

/// How far admission may run ahead of a slow proof. Each event in between holds a world.
const MAX_PENDING: usize = 1024;
/// A longer time limit could overflow the clock.
const FOREVER: Duration = Duration::from_secs(1 << 32);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Input,
    Library,
}

/// What one step did.
pub(super) enum Step {
    Admitted(Option<Arc<Job>>),
    Settled(Arc<EventReport>),
    /// It can go on once it has been [supplied](FileReplay::supply) with this library.
    Needs(Location, Box<Input>),
    Finished,
}

/// What the next step would be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Readiness {
    /// It adds no proof to those that are waiting.
    Ready,
    CanAdmit,
    Waiting,
}

/// A library, or the cycle that it closes.
pub(super) type Supply = Result<Arc<FileReport>, Vec<String>>;

enum Inclusion {
    Awaited,
    Supplied(Supply),
}

pub(super) struct FileReplay {
    report: FileReport,
    language: Language,
    dialect: Dialect,
    on_failure: OnFailure,
    options: Options,
    wants_record: bool,
    advice_left: usize,
    forms: VecDeque<Sexp>,
    is_at_start: bool,
    /// The world after the last event admitted.
    frontier: World,
    pending: VecDeque<Pending>,
    /// Of the first of `forms`.
    inclusion: Option<Inclusion>,
    /// The events that the settings single out and that are still to come.
    awaited: Vec<Name>,
}

impl FileReplay {
    /// Raising `cancel` ends this replay and its proofs. It is raised when the file is finished.
    pub fn open(input: Input, purpose: Purpose, cancel: Interrupt, settings: &Settings) -> Self {
        let (language, folder, stem) = (input.language(), input.folder(), input.stem());
        let (path, is_at_start) = (input.disk_path(), input.start.is_none());
        let start = input.start.clone().unwrap_or_else(|| Checkpoint {
            world: events::ground_zero(Mode::Nqthm),
            doubts: Doubts::default(),
        });
        let engines =
            settings.engine.map_or(EngineChoice::First(input.first_engine()), EngineChoice::Only);
        let script = input.read(&start.world);
        let is_empty = language == Language::Nqthm && script.forms.is_empty();
        let is_input = purpose == Purpose::Input;
        let recording = settings.recording.filter(|recording| is_input || recording.libraries);
        let dialect = match language {
            Language::Friendly => Dialect::Friendly,
            Language::Nqthm => Dialect::Nqthm,
            Language::Imported => {
                Dialect::Imported { assume_terminating: settings.assume_terminating }
            }
        };
        FileReplay {
            language,
            dialect,
            on_failure: match settings.on_failure {
                OnFailure::FinishFile if !is_input => OnFailure::Stop,
                policy => policy,
            },
            options: Options {
                timeout: settings.timeout.filter(|&limit| limit < FOREVER),
                interrupt: cancel,
                detail: recording.map_or(Detail::Names, |recording| recording.detail),
                profile: settings.profile && is_input,
                ..Options::new(engines)
            },
            wants_record: recording.is_some(),
            // An imported problem has no hints or rules that its author could change.
            advice_left: if language == Language::Imported { 0 } else { settings.advised_failures },
            forms: script.forms.into(),
            is_at_start,
            frontier: start.world.clone(),
            pending: VecDeque::new(),
            inclusion: None,
            awaited: if is_input { settings.only.clone() } else { Vec::new() },
            report: FileReport {
                source: script.source,
                path,
                events: Vec::new(),
                error: script.error.or(is_empty.then_some(FileError::Empty)),
                interrupted: false,
                end: start,
                absent: Vec::new(),
                folder,
                stem,
                included: Vec::new(),
                depth: 0,
                exported: OnceLock::new(),
            },
        }
    }

    pub fn readiness(&self) -> Readiness {
        let Some(oldest) = self.pending.front() else {
            return match self.inclusion {
                Some(Inclusion::Awaited) => Readiness::Waiting,
                _ => Readiness::Ready,
            };
        };
        // A directive waits for all before it, so that no library is loaded on speculation.
        if oldest.is_answered() || self.options.interrupt.is_raised() {
            Readiness::Ready
        } else if self.pending.len() < MAX_PENDING
            && !self.forms.is_empty()
            && self.directive().is_none()
        {
            Readiness::CanAdmit
        } else {
            Readiness::Waiting
        }
    }

    pub fn supply(&mut self, library: Supply) {
        self.inclusion = Some(Inclusion::Supplied(library));
    }

    /// Call this only when it is not waiting.
    pub fn step(&mut self, context: Context) -> Step {
        if self.options.interrupt.is_raised() {
            self.report.interrupted = !(self.forms.is_empty() && self.pending.is_empty());
            return Step::Finished;
        }
        if let Some(oldest) = self.pending.pop_front_if(|oldest| oldest.is_answered()) {
            let wants = Wants { advice: self.advice_left > 0, record: self.wants_record };
            let (report, after) =
                oldest.settle(&self.report.source, &self.report.end.doubts, wants);
            return self.conclude(report, after);
        }
        let directive = self.directive();
        let Some(form) = self.forms.pop_front() else { return Step::Finished };
        match directive {
            Some(directive) => self.obey(form, directive, context.settings),
            None => self.admit(form, context),
        }
    }

    pub fn finish(self) -> FileReport {
        self.options.interrupt.raise();
        self.report
    }

    fn directive(&self) -> Option<Result<Directive, FileFault>> {
        let place = Place {
            language: self.language,
            stem: &self.report.stem,
            is_first: self.is_at_start,
            is_last: self.forms.len() == 1,
        };
        directive::classify(self.forms.front()?, place)
    }

    fn admit(&mut self, form: Sexp, context: Context) -> Step {
        self.is_at_start = false;
        let pending = Pending::admit(form, &self.frontier, self.dialect, &self.options, context);
        match pending.admitted() {
            Some(admitted) => {
                self.frontier = admitted.world.clone();
                let was_awaiting = !self.awaited.is_empty();
                self.awaited.retain(|&name| admitted.name != Some(name));
                if was_awaiting && self.awaited.is_empty() {
                    self.forms.clear();
                }
            }
            None if self.on_failure == OnFailure::Stop => self.forms.clear(),
            None => {}
        }
        let job = pending.job().cloned();
        self.pending.push_back(pending);
        Step::Admitted(job)
    }

    fn obey(
        &mut self,
        form: Sexp,
        directive: Result<Directive, FileFault>,
        settings: &Settings,
    ) -> Step {
        let start = Instant::now();
        let mut report =
            EventReport::new(&self.report.source, &form, events::describe(&form).command);
        report.name = directive::name(&form);
        let mut after = self.report.end.clone();
        let result = match (directive, self.inclusion.take()) {
            (Err(fault), _) => Err(fault),
            (Ok(Directive::MakeLib), _) => Ok(()),
            (Ok(Directive::BootStrap(mode)), _) => {
                after.world = events::ground_zero(mode);
                Ok(())
            }
            (Ok(Directive::Include(name)), Some(Inclusion::Supplied(supply))) => supply
                .map_err(FileFault::Cycle)
                .and_then(|library| self.include(name, library, &mut report, &mut after, settings)),
            (Ok(Directive::Include(name)), _) => {
                let lookup = self.report.folder.find(&name, &settings.library_path);
                self.report.absent.extend(lookup.absent);
                if let Some(input) = lookup.found
                    && let Some(location) = input.location()
                {
                    self.forms.push_front(form);
                    self.inclusion = Some(Inclusion::Awaited);
                    return Step::Needs(location, Box::new(input));
                }
                Err(FileFault::MissingLibrary(name))
            }
        };
        self.is_at_start = false;
        if let Err(fault) = result {
            report.verdict = Verdict::Refused(fault);
            // All that follows was written for a world that does not exist.
            self.forms.clear();
        }
        report.time = start.elapsed();
        report.record = self.wants_record.then(|| {
            let (before, after) = (self.frontier.clone(), after.world.clone());
            Box::new(Record { form, before, after, proofs: Vec::new() })
        });
        self.frontier = after.world.clone();
        self.conclude(report, after)
    }

    fn include(
        &mut self,
        name: String,
        library: Arc<FileReport>,
        report: &mut EventReport,
        state: &mut Checkpoint,
        settings: &Settings,
    ) -> Result<(), FileFault> {
        if library.depth >= MAX_INCLUDE_DEPTH {
            self.report.depth = library.depth;
            return Err(FileFault::TooDeep);
        }
        self.report.depth = self.report.depth.max(library.depth + 1);
        self.report.included.push((name, library.clone()));
        if !library.is_accepted() {
            // Only a library that reached its end, with each failure assumed, has a world to give.
            let was_cut_short = |event: &Arc<EventReport>| {
                event.library.is_none() && matches!(event.verdict, Verdict::Refused(_))
            };
            if settings.on_failure != OnFailure::KeepGoing
                || library.error.is_some()
                || library.interrupted
                || library.events.iter().any(was_cut_short)
            {
                return Err(FileFault::BrokenLibrary(library));
            }
            report.verdict = if library.events.iter().any(|event| event.is_failure()) {
                Verdict::Refused(FileFault::BrokenLibrary(library.clone()))
            } else {
                Verdict::Skipped
            };
        }
        let merged = contained(|| events::merge(&state.world, library.exported()))?;
        state.world = merged.map_err(FileFault::Clash)?;
        state.doubts.inherit(&library.end.doubts);
        report.library = Some(library);
        Ok(())
    }

    fn conclude(&mut self, report: EventReport, after: Checkpoint) -> Step {
        if self.options.interrupt.is_raised() {
            self.report.interrupted = true;
            return Step::Finished;
        }
        if report.is_failure() {
            self.advice_left = self.advice_left.saturating_sub(1);
        }
        if report.is_failure() && self.on_failure == OnFailure::Stop {
            self.forms.clear();
            self.pending.clear();
        } else {
            self.report.end = after;
        }
        let report = Arc::new(report);
        self.report.events.push(report.clone());
        Step::Settled(report)
    }
}
