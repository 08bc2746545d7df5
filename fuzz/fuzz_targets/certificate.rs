//! The checker is a binary, so its modules are compiled again here.

#![no_main]
#![expect(dead_code, reason = "the command line is left out")]

#[path = "../../checker/certificate.rs"]
mod certificate;
#[path = "../../checker/error.rs"]
mod error;
#[path = "../../checker/eval.rs"]
mod eval;
#[path = "../../checker/events.rs"]
mod events;
#[path = "../../checker/facts.rs"]
mod facts;
#[path = "../../checker/instantiate.rs"]
mod instantiate;
#[path = "../../checker/interpreter.rs"]
mod interpreter;
#[path = "../../checker/linear.rs"]
mod linear;
#[path = "../../checker/measure.rs"]
mod measure;
#[path = "../../checker/operands.rs"]
mod operands;
#[path = "../../checker/proof.rs"]
mod proof;
#[path = "../../checker/reader.rs"]
mod reader;
#[path = "../../checker/rules.rs"]
mod rules;
#[path = "../../checker/scope.rs"]
mod scope;
#[path = "../../checker/shells.rs"]
mod shells;
#[path = "../../checker/skolem.rs"]
mod skolem;
#[path = "../../checker/table.rs"]
mod table;
#[path = "../../checker/term.rs"]
mod term;
#[path = "../../checker/theory.rs"]
mod theory;
#[path = "../../checker/translate.rs"]
mod translate;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    stacker::maybe_grow(256 << 20, 512 << 20, || drop(certificate::check(bytes)));
});
