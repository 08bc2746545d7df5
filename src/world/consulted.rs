//! The parts of a world that a proof can depend on.

use super::World;
use crate::logic::{Digest, Digester, Name};

/// One thing that a proof looked at. A proof repeats exactly in any world that gives each of
/// these the same [`fingerprint`](Consulted::fingerprint).
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Consulted {
    /// The mode, the shells and the evaluation settings. Every proof sees these.
    Basics,
    Function(Name),
    Status(Name),
    Generalizations,
    StrayVars,
}

impl Consulted {
    pub fn fingerprint(self, world: &World) -> Digest {
        let mut digester = Digester::default();
        match self {
            Consulted::Function(name) => return world.fingerprint(name),
            Consulted::Status(name) => return Digest(world.status(name) as u128),
            Consulted::Basics => {
                digester.number(world.mode as u64).flag(world.evaluates_definitions);
                digester.number(world.evaluation_depth.unwrap_or(0));
                for shell in world.shells.iter() {
                    digester
                        .func(shell.constructor)
                        .func(shell.recognizer)
                        .flag(shell.bottom.is_some());
                    shell
                        .bottom
                        .iter()
                        .chain(&shell.accessors)
                        .fold(&mut digester, |d, f| d.name(f.name()));
                }
            }
            Consulted::Generalizations => {
                for lemma in &world.generalizations {
                    digester
                        .name(lemma.name)
                        .term(lemma.formula)
                        .number(world.status(lemma.name) as u64);
                }
            }
            Consulted::StrayVars => {
                digester.terms(&world.stray_vars);
            }
        }
        digester.finish()
    }
}
