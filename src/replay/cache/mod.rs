//! Answers of earlier runs, each good for any world that agrees on what its search looked at.
//!
//! An entry is filed under a digest of the build, the obligation and the engines, and several
//! may share one. Entries hold no paths. A run never reads what it wrote itself, so whether an
//! event counts as cached does not depend on timing.

mod entry;
mod store;
mod terms;

use std::env;
use std::io;
use std::path::{Path, PathBuf};

pub use store::{MAX_CACHE_BYTES, clean, size};

use super::answer::Answer;
use crate::logic::{Digest, Digester};
use crate::prove::{EngineChoice, Obligation};
use crate::world::World;
use entry::Entry;
use store::Store;

/// The user's own folder for the cache, by the conventions of the system.
pub fn default_folder() -> Option<PathBuf> {
    let absolute = |variable| env::var_os(variable).map(PathBuf::from).filter(|p| p.is_absolute());
    let base = absolute("XDG_CACHE_HOME").or_else(|| absolute("LOCALAPPDATA"));
    Some(base.or_else(|| Some(env::home_dir()?.join(".cache")))?.join("nqrs"))
}

pub(super) struct Cache {
    store: Store,
}

/// The entries for one obligation.
pub(super) struct Slot<'a> {
    store: &'a Store,
    key: Digest,
    world: &'a World,
}

impl Cache {
    pub fn new(folder: &Path) -> Cache {
        Cache {
            store: Store::new(folder, concat!(env!("CARGO_PKG_VERSION"), "-", env!("NQRS_BUILD"))),
        }
    }

    pub fn slot<'a>(&'a self, obligation: &'a Obligation, engines: EngineChoice) -> Slot<'a> {
        let (engine, alone) = match engines {
            EngineChoice::Only(engine) => (engine, true),
            EngineChoice::First(engine) => (engine, false),
        };
        let mut digester = Digester::new("cache key");
        let key = digester.digest(obligation.digest()).number(engine as u64).flag(alone).finish();
        Slot { store: &self.store, key, world: &obligation.world }
    }

    pub fn into_error(self) -> Option<io::Error> {
        self.store.into_error()
    }
}

impl Slot<'_> {
    pub fn get(&self) -> Option<Entry> {
        self.store.get(self.key).find_map(|text| entry::decode(text, self.world))
    }

    pub fn put(&self, answer: &Answer) {
        if let Some(text) = entry::encode(answer, self.world) {
            self.store.put(self.key, &text);
        }
    }
}

#[cfg(fuzzing)]
pub fn fuzz(bytes: &[u8], world: &World) {
    for (_, text) in store::parse(bytes.to_vec(), "fuzz").values().flatten() {
        entry::decode_if(text, world, |_, _| true);
    }
}
