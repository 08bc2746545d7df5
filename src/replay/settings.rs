//! How to replay.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use crate::logic::Name;
use crate::prove::{Detail, Engine};

/// How many failures of a file are worth searching for next steps, which takes further proofs.
pub const ADVISED_FAILURES: usize = 3;

/// The default replays on all cores, with no cache, and stops each file at its first failure.
#[derive(Clone)]
pub struct Settings {
    /// The one engine to use; both if `None`.
    pub engine: Option<Engine>,
    pub on_failure: OnFailure,
    pub jobs: NonZeroUsize,
    /// For each event.
    pub timeout: Option<Duration>,
    /// The cache's folder.
    pub cache: Option<PathBuf>,
    /// Where to look for a library that is not beside the file that includes it.
    pub library_path: Vec<PathBuf>,
    /// Admit an imported function whose termination is not proved.
    pub assume_terminating: bool,
    /// If there are any, prove these events alone, and skip all other proofs but of termination.
    pub only: Vec<Name>,
    /// How many failures of each file to search next steps for.
    pub advised_failures: usize,
    /// Count how often each rule is tried, which a cached proof cannot tell.
    pub profile: bool,
    pub recording: Option<Recording>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            engine: None,
            on_failure: OnFailure::Stop,
            jobs: std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN),
            timeout: None,
            cache: None,
            library_path: Vec::new(),
            assume_terminating: false,
            only: Vec::new(),
            advised_failures: 0,
            profile: false,
            recording: None,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum OnFailure {
    /// The file ends there.
    Stop,
    /// Assume the lemma for the rest of its file, which no other file may then include.
    FinishFile,
    /// Assume the lemma, for the files that include this one too.
    KeepGoing,
}

/// Asks for a [`Record`](super::Record) of each event.
#[derive(Clone, Copy)]
pub struct Recording {
    /// The cache holds only names, so any more detail makes every proof run again.
    pub detail: Detail,
    /// Whether the events of libraries are recorded too.
    pub libraries: bool,
}
