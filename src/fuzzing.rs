//! Entry points for the fuzzers in `fuzz/`. Each must return, whatever the bytes.

use crate::events::{self, Dialect, Effort, ProveNow};
use crate::logic::print;
use crate::prove::{Failure, Obligation};
use crate::report::snippet;
use crate::syntax::{self, Diagnostic, Sexp, Source};
use crate::world::{Mode, World};
use crate::{import, replay};

/// Lets every definition in, so that admission is explored without the cost of proofs.
struct Credulous;

impl ProveNow for Credulous {
    fn prove(&mut self, _: &Obligation, _: Effort) -> Result<(), Failure> {
        Ok(())
    }
}

/// Reads and admits events. Forms and formulas must also read back as they are printed.
pub fn events(bytes: &[u8]) {
    let source = Source::from_bytes("fuzz", bytes.to_vec());
    let parsed = syntax::read(source.text());
    parsed.error.iter().for_each(|error| show(&source, error));
    for form in &parsed.forms {
        assert_eq!(syntax::read_one(&form.to_string()).as_ref(), Ok(form));
        assert_eq!(syntax::read_one(&form.layout(40)).as_ref(), Ok(form));
    }
    admit(&source, &parsed.forms, Dialect::Friendly);
}

/// Translates the language that `extension` names, and admits the events.
pub fn imported(extension: &str, bytes: &[u8]) {
    let translate =
        import::translator(format!("fuzz.{extension}").as_ref()).expect("a known language");
    let source = Source::from_bytes("fuzz", bytes.to_vec());
    match translate(&source, &events::ground_zero(Mode::Nqthm)) {
        Ok(forms) => admit(&source, &forms, Dialect::Imported { assume_terminating: true }),
        Err(error) => show(&source, &error),
    }
}

/// Reads a file of the cache, with the checks that would refuse nearly all input passed over.
pub fn cache(bytes: &[u8]) {
    replay::cache::fuzz(bytes, &events::ground_zero(Mode::Nqthm));
}

fn admit(source: &Source, forms: &[Sexp], dialect: Dialect) {
    let mut world = events::ground_zero(Mode::Nqthm);
    for form in forms {
        check_printing(&world, form);
        match events::admit(&world, form, dialect, &mut Credulous) {
            Ok(admitted) => world = admitted.world,
            Err(rejection) => show(source, &replay::diagnostic_of(&rejection)),
        }
    }
}

fn check_printing(world: &World, form: &Sexp) {
    if let Ok(term) = events::translate(world, form)
        && term.bulk() < 10_000
        && !term.calls(crate::logic::Func::FOR)
        && let Some(printed) = print::exact(term)
    {
        assert_eq!(events::translate(world, &printed).ok(), Some(term));
    }
}

fn show(source: &Source, diagnostic: &Diagnostic) {
    assert!(snippet::error(source, diagnostic).contains("fuzz:"));
}
