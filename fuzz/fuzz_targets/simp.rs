#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| nqrs::fuzzing::imported("simp", bytes));
