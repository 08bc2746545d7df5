//! The public interface. It shows no type of the prover's own, so that those stay free to change.

#![warn(missing_docs)]

use std::fmt;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anstream::adapter::strip_str;

use crate::eval::DEFAULT_STEP_LIMIT;
use crate::events::Assumption;
use crate::logic::print;
use crate::prove::{self, Interrupt};
use crate::replay::{
    self, ADVISED_FAILURES, EventReport, FileError, FileReport, Input, OnFailure, Replay, Replayer,
    Settings, Verdict,
};
use crate::report::{self, Status, failure, json, terminal};
use crate::syntax::{self, Diagnostic, Source};

/// One of the two simplifiers.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
#[non_exhaustive]
pub enum Engine {
    /// Equality saturation.
    Egraph,
    /// The Boyer-Moore rewriter.
    Rewrite,
}

/// Replays events, each time in a fresh world.
///
/// A new prover tries both engines on all cores, keeps no cache, and stops at the first event
/// that is not accepted.
///
/// ```
/// use nqrs::{Engine, Prover};
///
/// let prover = Prover::new().engine(Engine::Rewrite).keep_going(true);
/// let report = prover.replay_text(
///     "(dcl p (x))
///      (prove-lemma always (rewrite) (p x))
///      (prove-lemma once () (p 1))",
/// );
/// assert!(!report.is_accepted());
/// assert!(report.event("once").unwrap().is_conditional());
/// ```
#[derive(Clone)]
#[must_use]
pub struct Prover(Settings);

impl Default for Prover {
    fn default() -> Prover {
        Prover(Settings { advised_failures: ADVISED_FAILURES, ..Settings::default() })
    }
}

impl Prover {
    /// A prover with the default settings.
    pub fn new() -> Prover {
        Prover::default()
    }

    /// Uses this engine alone.
    pub fn engine(mut self, engine: Engine) -> Prover {
        self.0.engine = Some(match engine {
            Engine::Egraph => prove::Engine::Egraph,
            Engine::Rewrite => prove::Engine::Rewrite,
        });
        self
    }

    /// Whether later events may take an unproved lemma for granted.
    pub fn keep_going(mut self, keep_going: bool) -> Prover {
        self.0.on_failure = if keep_going { OnFailure::KeepGoing } else { OnFailure::Stop };
        self
    }

    /// Proves on this many threads, and at least one. The results do not depend on it.
    pub fn jobs(mut self, jobs: usize) -> Prover {
        self.0.jobs = NonZeroUsize::new(jobs).unwrap_or(NonZeroUsize::MIN);
        self
    }

    /// Limits the wall-clock time of each event.
    pub fn timeout(mut self, timeout: Duration) -> Prover {
        self.0.timeout = Some(timeout);
        self
    }

    /// Keeps a cache of proofs in this folder, which is trusted as a build directory is.
    pub fn cache_dir(mut self, folder: impl Into<PathBuf>) -> Prover {
        self.0.cache = Some(folder.into());
        self
    }

    /// Adds a folder in which to look for libraries, before the bundled ones.
    pub fn library_dir(mut self, folder: impl Into<PathBuf>) -> Prover {
        self.0.library_path.push(folder.into());
        self
    }

    /// Replays `text` as a `.ev` file of the current folder.
    #[must_use]
    pub fn replay_text(&self, text: &str) -> Report {
        self.replay(Input::text(Source::new("<text>", text)))
    }

    /// Replays a `.ev`, `.events` or `.smt2` file.
    #[must_use]
    pub fn replay_file(&self, path: impl AsRef<Path>) -> Report {
        self.replay(Input::file(path.as_ref()))
    }

    fn replay(&self, input: Input) -> Report {
        Report(Replayer::new(self.0.clone()).replay(vec![input], &Interrupt::default(), &mut ()))
    }
}

/// What became of the events of one text or file. It displays as `nqrs run` prints it.
pub struct Report(Replay);

impl Report {
    fn file(&self) -> &FileReport {
        &self.0.files[0]
    }

    /// Whether the whole input was read and every event accepted.
    pub fn is_accepted(&self) -> bool {
        self.0.is_accepted()
    }

    /// The events that were reached, in order, without those of libraries.
    pub fn events(&self) -> impl DoubleEndedIterator<Item = Event<'_>> + ExactSizeIterator {
        self.file().events.iter().map(|event| Event(event))
    }

    /// The last event of this name, in either case.
    pub fn event(&self, name: &str) -> Option<Event<'_>> {
        self.events().rfind(|event| event.name().is_some_and(|own| own.eq_ignore_ascii_case(name)))
    }

    /// Why the input could not be read to its end.
    ///
    /// ```
    /// let report = nqrs::Prover::new().replay_text("(dcl p (x))\n(dcl q (x)");
    /// assert_eq!(report.error().unwrap().to_string(), "<text>:2:1: this `(` is never closed");
    /// ```
    pub fn error(&self) -> Option<Error> {
        let source = &self.file().source;
        Some(match self.file().error.as_ref()? {
            FileError::Syntax(diagnostic) => Error::at(source, diagnostic),
            other => {
                Error { file: source.name().to_owned(), position: None, message: other.to_string() }
            }
        })
    }

    /// The names of the axioms that the input and its libraries assume.
    pub fn axioms(&self) -> Vec<&str> {
        let axioms =
            self.0.assumptions().into_iter().filter(|(kind, _)| *kind == Assumption::Axiom);
        axioms.map(|(_, name)| name).collect()
    }

    /// The value of a term without variables, as a term that reads back, in the world after the
    /// last event that was accepted or assumed.
    pub fn evaluate(&self, term: &str) -> Result<String, Error> {
        let (source, world) = (Source::new("<term>", term), &self.file().end.world);
        let value = syntax::read_one(source.text()).and_then(|form| {
            replay::evaluate(world, &form, DEFAULT_STEP_LIMIT, &Interrupt::default())
        });
        value.map(|value| value.to_string()).map_err(|diagnostic| Error::at(&source, &diagnostic))
    }

    /// The lines that `nqrs run --format json` prints.
    pub fn to_json(&self) -> String {
        self.0.events().map(json::event).collect::<String>() + &json::summary(&self.0, None, None)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let events = self.0.events().map(|event| terminal::event(event) + &failure::event(event));
        let text =
            events.collect::<String>() + &failure::file(self.file()) + &terminal::summary(&self.0);
        strip_str(&text).fmt(f)
    }
}

/// The result of one event.
#[derive(Clone, Copy)]
pub struct Event<'a>(&'a EventReport);

impl<'a> Event<'a> {
    /// Such as `defn` or `prove-lemma`.
    pub fn command(self) -> &'a str {
        &self.0.command
    }

    /// In lower case. A form such as `comment` has none.
    pub fn name(self) -> Option<&'a str> {
        self.0.name.as_deref()
    }

    /// The line on which it starts, counting from 1.
    pub fn line(self) -> usize {
        self.0.line()
    }

    /// What became of it.
    pub fn status(self) -> Status {
        Status::of(self.0)
    }

    /// Whether it may rest on a lemma that failed and was assumed.
    pub fn is_conditional(self) -> bool {
        self.0.rests_on.is_some()
    }

    /// The engine that found its proof, if it has one.
    pub fn engine(self) -> Option<Engine> {
        Some(match self.0.proof()?.engine {
            prove::Engine::Egraph => Engine::Egraph,
            prove::Engine::Rewrite => Engine::Rewrite,
        })
    }

    /// The names of the definitions and lemmas that its proof used.
    pub fn uses(self) -> Vec<String> {
        self.0.proof().into_iter().flat_map(|proof| &proof.uses).map(ToString::to_string).collect()
    }

    /// Why it was not accepted. The wording may change between releases.
    pub fn message(self) -> Option<String> {
        report::message(self.0)
    }

    /// If it was refuted, each variable with a value, written as a term, that makes it false.
    pub fn counterexample(self) -> Option<Vec<(String, String)>> {
        let Verdict::Refuted { values, .. } = &self.0.verdict else { return None };
        Some(
            values
                .iter()
                .map(|&(var, value)| (var.to_string(), print::in_full(value).to_string()))
                .collect(),
        )
    }
}

/// A text that could not be read, or a term that has no value.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Error {
    file: String,
    position: Option<(usize, usize)>,
    message: String,
}

impl Error {
    fn at(source: &Source, diagnostic: &Diagnostic) -> Error {
        let position = source.position(diagnostic.span);
        Error {
            file: source.name().to_owned(),
            position: Some((position.line, position.column)),
            message: diagnostic.message.clone(),
        }
    }

    /// The line and column, counting from 1, unless the error concerns the whole file.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.position
    }

    /// The message without the place.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.position {
            Some((line, column)) => write!(f, "{}:{line}:{column}: {}", self.file, self.message),
            None => write!(f, "{}: {}", self.file, self.message),
        }
    }
}

impl std::error::Error for Error {}
