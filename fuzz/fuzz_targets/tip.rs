#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| nqrs::fuzzing::imported("smt2", bytes));
