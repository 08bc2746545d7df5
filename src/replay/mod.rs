//! Replaying files of events: libraries, the scheduler and the cache.
//!
//! A file's events are admitted in order, ahead of their proofs, which run on any thread. Each
//! event is then *settled*, again in order, and only what is settled is reported or counted. So
//! the results depend neither on the number of threads nor on the cache.

mod answer;
mod board;
mod bundle;
pub mod cache;
mod context;
mod directive;
mod doubt;
mod evaluate;
mod file;
mod input;
mod job;
mod lookup;
mod pending;
mod results;
mod scheduler;
mod settings;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::Instant;

use indexmap::IndexMap;

pub use answer::{Proof, RecordedProof, Search};
pub use directive::{FileFault, MAX_INCLUDE_DEPTH};
pub use evaluate::evaluate;
pub use input::{Input, Language, holds_events};
pub use results::{
    Checkpoint, EventReport, FileError, FileReport, Record, Replay, Verdict, diagnostic_of,
};
pub use settings::{ADVISED_FAILURES, OnFailure, Recording, Settings};

use crate::prove::Interrupt;
use cache::Cache;
use lookup::Location;

/// Hears of results as they come, in the order of the inputs, on the thread that called
/// [`Replayer::replay`].
pub trait Observer {
    fn event(&mut self, _event: &EventReport) {}

    fn file(&mut self, _file: &FileReport) {}

    /// Called many times a second, whenever there is nothing more to tell.
    fn waiting(&mut self, _progress: &Progress) {}
}

impl Observer for () {}

pub struct Progress {
    pub finished_inputs: usize,
    /// In libraries too.
    pub settled_events: usize,
    /// The name of a file that is being worked on.
    pub current_file: Option<String>,
}

/// Replays inputs. Between calls it keeps the libraries that proved, until their files change.
pub struct Replayer {
    settings: Settings,
    /// Each after those that it includes.
    libraries: IndexMap<Location, Arc<FileReport>>,
}

impl Replayer {
    pub fn new(settings: Settings) -> Replayer {
        Replayer { settings, libraries: IndexMap::new() }
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Replays each input in a world of its own. Raising `interrupt` ends the call promptly,
    /// with what had been settled by then.
    pub fn replay(
        &mut self,
        inputs: Vec<Input>,
        interrupt: &Interrupt,
        observer: &mut dyn Observer,
    ) -> Replay {
        let start = Instant::now();
        self.forget_stale_libraries(&inputs);
        let cache = self.settings.cache.as_deref().map(Cache::new);
        let context = context::Context { settings: &self.settings, cache: cache.as_ref() };
        let (files, libraries) =
            scheduler::run(inputs, &self.libraries, context, interrupt, observer);
        let proved = libraries.iter().filter(|(_, library)| library.is_accepted());
        self.libraries.extend(proved.cloned());
        Replay {
            files,
            libraries: libraries.into_iter().map(|(_, library)| library).collect(),
            time: start.elapsed(),
            cache_error: cache.and_then(Cache::into_error),
        }
    }

    /// Events are told apart by identity, so a library goes when one that it includes does.
    fn forget_stale_libraries(&mut self, inputs: &[Input]) {
        let replayed: Vec<Location> = inputs.iter().filter_map(Input::location).collect();
        for (location, library) in std::mem::take(&mut self.libraries) {
            let still_finds = |name: &str, included: &Arc<FileReport>| {
                let found = library.folder.find(name, &self.settings.library_path).found;
                let kept = found.and_then(|input| self.libraries.get(&input.location()?));
                kept.is_some_and(|kept| Arc::ptr_eq(kept, included))
            };
            if !replayed.contains(&location)
                && location.holds(&library.source)
                && library.includes().all(|(name, included)| still_finds(name, included))
            {
                self.libraries.insert(location, library);
            }
        }
    }
}
