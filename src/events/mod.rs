//! Admitting events: each form is checked, and gives the next world and what is left to prove.
//!
//! Admission is cheap. A lemma's obligation is handed back, to be proved on any thread; only
//! termination is proved on the spot, since its outcome shapes the next world. A rejected form
//! leaves no trace, because every event works on its own snapshot.

mod admission;
mod constrain;
mod defn;
mod error;
mod form;
mod ground_zero;
mod help;
mod hints;
mod instantiate;
mod lemma;
mod library;
mod rules;
mod session;
mod shell;
mod skolem;
mod status;
mod substitution;
#[cfg(test)]
mod tests;
mod translate;
mod warning;

pub use error::{ElimFault, Error, MeasureAttempt, Rejection};
pub use form::ABBREVIATIONS;
pub use ground_zero::ground_zero;
pub use lemma::with_rewrite_rule;
pub use library::{MergeError, export, merge};
pub use warning::{Concern, Warning};

use crate::logic::{Name, Term};
use crate::prove::{Failure, Obligation};
use crate::syntax::Sexp;
use crate::world::World;
use admission::Admission;
use form::Command;

/// The language that a form comes from.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Dialect {
    /// A `.events` file.
    Nqthm,
    /// A `.ev` file.
    Friendly,
    /// Events made from another language.
    Imported { assume_terminating: bool },
}

/// Proves the obligations that admission cannot go on without. A definition may ask for several,
/// and it is normal for some to fail.
pub trait ProveNow {
    fn prove(&mut self, obligation: &Obligation, effort: Effort) -> Result<(), Failure>;
}

/// Which engines to use, where the user has left the choice open.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Effort {
    /// The rewriter alone, so that a definition gets just the measures that Nqthm gives it.
    Classic,
    Full,
}

/// What an event takes on trust.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Assumption {
    Axiom,
    /// A definition was admitted although no measure was proved to decrease.
    Termination,
}

pub struct Admitted {
    /// The next world. It is sound only if the obligation is proved.
    pub world: World,
    /// `None` for a form that is not an event, such as `ubt`.
    pub name: Option<Name>,
    pub obligation: Option<Obligation>,
    /// The events that this one rests on, besides those that its proof uses.
    pub cites: Vec<Name>,
    pub assumption: Option<Assumption>,
    pub warnings: Vec<Warning>,
}

/// The commands that [`admit`] takes, in upper case.
pub fn commands() -> impl Iterator<Item = &'static str> {
    COMMANDS.iter().map(|&(command, _)| command)
}

/// The commands about files, which are the business of whoever calls [`admit`].
pub const DIRECTIVES: [&str; 4] = ["BOOT-STRAP", "INCLUDE", "MAKE-LIB", "NOTE-LIB"];

type Handler = fn(&mut Admission, Command) -> Result<(), Rejection>;

const COMMANDS: &[(&str, Handler)] = &[
    ("PROVE-LEMMA", lemma::prove_lemma),
    ("DEFN", defn::defn),
    ("DISABLE", status::disable),
    ("TOGGLE", status::toggle),
    ("ENABLE", status::enable),
    ("LEMMA", lemma::lemma),
    ("DCL", defn::dcl),
    ("ADD-SHELL", shell::add_shell),
    ("ADD-AXIOM", lemma::add_axiom),
    ("AXIOM", lemma::axiom),
    ("DEFTHEORY", status::deftheory),
    ("SET-STATUS", status::set_status),
    ("DISABLE-THEORY", status::disable_theory),
    ("ENABLE-THEORY", status::enable_theory),
    ("TOGGLE-DEFINED-FUNCTIONS", status::toggle_defined_functions),
    ("CONSTRAIN", constrain::constrain),
    ("FUNCTIONALLY-INSTANTIATE", instantiate::functionally_instantiate),
    ("DEFN-SK", skolem::defn_sk),
    ("DEFN-SK+", skolem::defn_sk_plus),
    ("LOCAL", library::local),
    ("UBT", session::ubt),
    ("SETQ", session::setq),
    ("COMMENT", |_, _| Ok(())),
    ("COMPILE-UNCOMPILED-DEFNS", session::compile_uncompiled_defns),
];

/// Checks one form against `world`.
pub fn admit(
    world: &World,
    form: &Sexp,
    dialect: Dialect,
    prover: &mut dyn ProveNow,
) -> Result<Admitted, Rejection> {
    let mut admission = Admission::new(world, dialect, Some(prover));
    carry_out(&mut admission, form)?;
    Ok(admission.finish())
}

fn carry_out(admission: &mut Admission, form: &Sexp) -> Result<(), Rejection> {
    let command = Command::of(form)?;
    if admission.world.events().is_empty() {
        return Err(Error::NoGroundZero.at(form));
    }
    match COMMANDS.iter().find(|&&(name, _)| name == command.head) {
        Some((_, handler)) => handler(admission, command),
        None => {
            let name = Name::new(command.head);
            let similar = name.closest(commands().chain(DIRECTIVES).map(Name::new));
            Err(Error::UnknownCommand { name, similar }.at(form))
        }
    }
}

/// The term that a form stands for.
pub fn translate(world: &World, form: &Sexp) -> Result<Term, Rejection> {
    translate::term(world, &[], form)
}

/// What a form says of itself, whether or not it is admissible.
pub struct Heading {
    /// In lower case; for `(local event)`, that of the event.
    pub command: String,
    /// The name that it gives to its event; for `enable` and `disable`, the name that they switch.
    pub name: Option<Name>,
}

/// The event inside any `local`s.
pub fn without_local(mut form: &Sexp) -> &Sexp {
    while let Some(("LOCAL", [event])) = form.as_call() {
        form = event;
    }
    form
}

pub fn is_local(form: &Sexp) -> bool {
    matches!(form.as_call(), Some(("LOCAL", [_])))
}

pub fn describe(form: &Sexp) -> Heading {
    let items = without_local(form).parts().0;
    let command = items.first().and_then(Sexp::as_symbol).unwrap_or_default();
    let name = items.get(1).and_then(Sexp::as_symbol).filter(|_| command != "COMMENT");
    Heading { command: command.to_ascii_lowercase(), name: name.map(Name::new) }
}
