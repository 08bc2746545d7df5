//! The status of names during one proof.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::World;
use crate::logic::{Digest, Digester, Func, Name};

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Status {
    Enabled,
    Disabled,
}

/// A named set of names.
pub struct Theory {
    /// As listed.
    pub members: Vec<Name>,
    /// With nested theories expanded and owned names added.
    pub closure: IndexSet<Name, FxBuildHasher>,
    digest: Digest,
}

impl Theory {
    pub fn new(members: Vec<Name>, closure: IndexSet<Name, FxBuildHasher>) -> Theory {
        let mut digester = Digester::new("theory");
        let digest = closure.iter().fold(&mut digester, |d, &name| d.name(name)).finish();
        Theory { members, closure, digest }
    }
}

/// The hints that override the global status. Earlier fields take precedence.
#[derive(Clone, Default)]
pub struct Controls {
    pub names: IndexMap<Name, Status, FxBuildHasher>,
    /// The first theory that holds a name decides.
    pub theories: Vec<(Arc<Theory>, Status)>,
    pub everything_else: Option<Status>,
    /// Functions whose calls get no rule and are never opened.
    pub hands_off: Vec<Func>,
}

impl Controls {
    pub fn status(&self, world: &World, name: Name) -> Status {
        let by_theory = || self.theories.iter().find(|(theory, _)| theory.closure.contains(&name));
        (self.names.get(&name).copied())
            .or_else(|| by_theory().map(|&(_, status)| status))
            .or(self.everything_else)
            .unwrap_or_else(|| world.status(name))
    }

    pub fn digest(&self) -> Digest {
        let mut digester = Digester::new("controls");
        digester.number(self.names.len() as u64);
        for (&name, &status) in &self.names {
            digester.name(name).number(status as u64);
        }
        digester.number(self.theories.len() as u64);
        for (theory, status) in &self.theories {
            digester.digest(theory.digest).number(*status as u64);
        }
        digester.number(self.everything_else.map_or(2, |status| status as u64));
        self.hands_off.iter().fold(&mut digester, |d, &func| d.func(func)).finish()
    }
}
