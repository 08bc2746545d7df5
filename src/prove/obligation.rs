//! What the prover is asked to do.

use std::fmt;
use std::time::{Duration, Instant};

use super::{Detail, Interrupt};
use crate::logic::{Clause, Digest, Digester, Name, Term};
use crate::world::{Controls, World};

#[derive(Clone)]
pub struct Obligation {
    pub world: World,
    pub goal: Goal,
    pub hints: Hints,
}

#[derive(Clone)]
pub enum Goal {
    Theorem(Term),
    /// The clauses that justify a measure. They must fall to simplification alone.
    Termination(Vec<Clause>),
}

#[derive(Clone, Default)]
pub struct Hints {
    /// Instances of earlier theorems, each with the name that it was cited by.
    pub uses: Vec<(Name, Term)>,
    /// A call of a recursive function on distinct variables.
    pub induct: Option<Term>,
    /// Calls to open, whatever their status and the heuristics say.
    pub expand: Vec<Term>,
    pub controls: Controls,
    pub do_not_induct: bool,
    pub do_not_generalize: bool,
    pub no_built_in_arith: bool,
}

impl Obligation {
    /// Covers the goal and the hints, but not the world.
    pub fn digest(&self) -> Digest {
        let Hints {
            uses,
            induct,
            expand,
            controls,
            do_not_induct,
            do_not_generalize,
            no_built_in_arith,
        } = &self.hints;
        let mut digester = Digester::new("obligation");
        digester.number(uses.len() as u64);
        for &(name, instance) in uses {
            digester.name(name).term(instance);
        }
        digester.terms(induct.as_slice()).terms(expand).digest(controls.digest());
        digester.flag(*do_not_induct).flag(*do_not_generalize).flag(*no_built_in_arith);
        match &self.goal {
            Goal::Theorem(formula) => digester.flag(true).term(*formula),
            Goal::Termination(clauses) => {
                clauses.iter().fold(digester.flag(false), |d, c| d.terms(c))
            }
        }
        .finish()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, serde::Serialize, serde::Deserialize)]
pub enum Engine {
    Egraph,
    Rewrite,
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Engine::Egraph => "egraph",
            Engine::Rewrite => "rewrite",
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum EngineChoice {
    Only(Engine),
    /// This one, and the other if it fails.
    First(Engine),
}

impl EngineChoice {
    /// The engines that may run, in order.
    pub fn engines(self) -> Vec<Engine> {
        match self {
            EngineChoice::Only(engine) => vec![engine],
            EngineChoice::First(Engine::Egraph) => vec![Engine::Egraph, Engine::Rewrite],
            EngineChoice::First(Engine::Rewrite) => vec![Engine::Rewrite, Engine::Egraph],
        }
    }
}

#[derive(Clone)]
pub struct Options {
    pub engines: EngineChoice,
    pub timeout: Option<Duration>,
    pub interrupt: Interrupt,
    pub detail: Detail,
    /// Whether to count how often each rule is tried.
    pub profile: bool,
}

impl Options {
    pub fn new(engines: EngineChoice) -> Options {
        Options {
            engines,
            timeout: None,
            interrupt: Interrupt::default(),
            detail: Detail::Names,
            profile: false,
        }
    }

    /// When work that starts now must stop.
    pub(super) fn deadline(&self) -> Option<Instant> {
        self.timeout.and_then(|limit| Instant::now().checked_add(limit))
    }
}
