//! What a replay found.

use std::io;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use indexmap::IndexSet;

use super::doubt::Doubts;
use super::lookup::Folder;
use super::{FileFault, Proof, RecordedProof, Search, bundle};
use crate::events::{self, Assumption, Rejection, Warning};
use crate::logic::{Name, Term};
use crate::prove::{Failure, RuleStats};
use crate::syntax::{Diagnostic, Sexp, Source, Span};
use crate::world::World;

pub struct Replay {
    /// One for each input, in order.
    pub files: Vec<Arc<FileReport>>,
    /// The other files that had to be replayed, each after those that it includes.
    pub libraries: Vec<Arc<FileReport>>,
    pub time: Duration,
    /// The first failure to write to the cache.
    pub cache_error: Option<io::Error>,
}

impl Replay {
    pub fn is_accepted(&self) -> bool {
        self.files.iter().all(|file| file.is_accepted())
    }

    pub fn was_interrupted(&self) -> bool {
        self.files.iter().any(|file| file.interrupted)
    }

    /// The events of the inputs, in order.
    pub fn events(&self) -> impl Iterator<Item = &EventReport> {
        self.files.iter().flat_map(|file| &file.events).map(Arc::as_ref)
    }

    pub fn events_with_libraries(&self) -> impl Iterator<Item = &EventReport> {
        self.libraries.iter().chain(&self.files).flat_map(|file| &file.events).map(Arc::as_ref)
    }

    /// All that the inputs and their libraries took on trust, even if it was later undone.
    pub fn assumptions(&self) -> Vec<(Assumption, &str)> {
        let files = self.files.iter().flat_map(|file| file.with_libraries());
        let events = files.flat_map(|file| &file.events);
        let named = events.filter_map(|event| Some((event.assumption?, event.name.as_deref()?)));
        named.collect::<IndexSet<_>>().into_iter().collect()
    }
}

pub struct FileReport {
    /// Empty if the file could not be read.
    pub source: Arc<Source>,
    /// Where it is, unless it is bundled or only in memory.
    pub path: Option<PathBuf>,
    /// One for each form that was reached, in order.
    pub events: Vec<Arc<EventReport>>,
    pub error: Option<FileError>,
    pub interrupted: bool,
    /// The state after the last event that was accepted or assumed.
    pub end: Checkpoint,
    /// Files whose creation would change what an `include` here means.
    pub absent: Vec<PathBuf>,
    pub(super) folder: Folder,
    pub(super) stem: String,
    /// Each library as it was spelt, whether or not it could be used.
    pub(super) included: Vec<(String, Arc<FileReport>)>,
    /// The length of the longest chain of libraries below this file.
    pub(super) depth: usize,
    pub(super) exported: OnceLock<World>,
}

#[derive(Debug, thiserror::Error)]
pub enum FileError {
    #[error("cannot read the file: {0}")]
    Unreadable(io::Error),
    #[error("{0}")]
    Syntax(Diagnostic),
    #[error("the file is empty, but a `.events` file must start with `boot-strap` or `note-lib`")]
    Empty,
}

impl FileReport {
    /// Whether every form was read and accepted, and nothing rests on a failure.
    pub fn is_accepted(&self) -> bool {
        let plain = |event: &Arc<EventReport>| event.is_accepted() && event.rests_on.is_none();
        self.error.is_none() && !self.interrupted && self.events.iter().all(plain)
    }

    /// Whether this file, or a library that it needs, could not be found, read or parsed.
    pub fn is_unreadable(&self) -> bool {
        let misses = |event: &Arc<EventReport>| {
            matches!(event.verdict, Verdict::Refused(FileFault::MissingLibrary(_)))
        };
        self.with_libraries().iter().any(|file| {
            matches!(file.error, Some(FileError::Unreadable(_) | FileError::Syntax(_)))
                || file.events.iter().any(misses)
        })
    }

    pub fn includes(&self) -> impl Iterator<Item = (&str, &Arc<FileReport>)> {
        self.included.iter().map(|(name, library)| (name.as_str(), library))
    }

    /// Its libraries, each once and after those that it includes, and last the file itself.
    pub fn with_libraries(&self) -> Vec<&FileReport> {
        let (mut files, mut seen) = (Vec::new(), IndexSet::new());
        let mut pending = vec![(self, self.included.iter())];
        while let Some((file, included)) = pending.last_mut() {
            match included.next() {
                Some((_, library)) if seen.insert(Arc::as_ptr(library)) => {
                    pending.push((library, library.included.iter()));
                }
                Some(_) => {}
                None => {
                    files.push(*file);
                    pending.pop();
                }
            }
        }
        files
    }

    /// The world that those who include this file see.
    pub(super) fn exported(&self) -> &World {
        self.exported.get_or_init(|| events::export(&self.end.world, &self.stem))
    }
}

/// A state from which more events can be replayed. Cloning it is O(1).
#[derive(Clone)]
pub struct Checkpoint {
    pub world: World,
    pub(super) doubts: Doubts,
}

pub struct EventReport {
    pub source: Arc<Source>,
    /// The whole form.
    pub span: Span,
    /// In lower case, as is the name.
    pub command: String,
    pub name: Option<String>,
    pub verdict: Verdict,
    /// An event that was assumed without proof, and on which this one may rest.
    pub rests_on: Option<Name>,
    pub assumption: Option<Assumption>,
    pub warnings: Vec<Warning>,
    pub search: Search,
    /// Spent on admitting and proving it.
    pub time: Duration,
    /// Empty unless the settings ask for a profile.
    pub rule_stats: Vec<(Name, RuleStats)>,
    /// The library that an `include` or `note-lib` brought in.
    pub library: Option<Arc<FileReport>>,
    /// Only if the settings ask for a recording.
    pub record: Option<Box<Record>>,
}

pub enum Verdict {
    /// With a summary of its proofs, if it needed any.
    Accepted(Option<Proof>),
    /// Assumed, since the settings ask for other events only.
    Skipped,
    Failed {
        failure: Failure,
        advice: Vec<String>,
    },
    /// The statement is false with these values for its variables.
    Refuted {
        values: Vec<(Term, Term)>,
        advice: Vec<String>,
    },
    /// Malformed or inadmissible.
    Rejected(Rejection),
    /// It breaks a rule about files and libraries.
    Refused(FileFault),
}

impl EventReport {
    /// The report of a form that is accepted with no proof.
    pub(super) fn new(source: &Arc<Source>, form: &Sexp, command: String) -> EventReport {
        EventReport {
            source: source.clone(),
            span: form.span,
            command,
            name: None,
            verdict: Verdict::Accepted(None),
            rests_on: None,
            assumption: None,
            warnings: Vec::new(),
            search: Search::NotNeeded,
            time: Duration::ZERO,
            rule_stats: Vec::new(),
            library: None,
            record: None,
        }
    }

    pub fn is_accepted(&self) -> bool {
        matches!(self.verdict, Verdict::Accepted(_))
    }

    /// Whether it was tried and not accepted.
    pub fn is_failure(&self) -> bool {
        !matches!(self.verdict, Verdict::Accepted(_) | Verdict::Skipped)
    }

    pub fn proof(&self) -> Option<&Proof> {
        match &self.verdict {
            Verdict::Accepted(proof) => proof.as_ref(),
            _ => None,
        }
    }

    pub fn line(&self) -> usize {
        self.source.line_number(self.span)
    }
}

/// All that is needed to go back to an event.
pub struct Record {
    pub form: Sexp,
    pub before: World,
    /// The same as `before` if the form was rejected or refused.
    pub after: World,
    /// The attempts at termination, failed ones too, and last the event's own obligation.
    pub proofs: Vec<RecordedProof>,
}

/// A rejection with its help, for which the bundled libraries are searched too.
pub fn diagnostic_of(rejection: &Rejection) -> Diagnostic {
    let library = match &*rejection.error {
        events::Error::UnknownFunction { name, .. } => bundle::library_defining(*name),
        _ => None,
    };
    let inclusion = library.map(|library| format!("(include \"{library}\") defines it"));
    let helps: Vec<String> = inclusion.into_iter().chain(rejection.error.help()).collect();
    Diagnostic {
        span: rejection.span,
        message: rejection.error.to_string(),
        help: (!helps.is_empty()).then(|| helps.join(", or ")),
    }
}
