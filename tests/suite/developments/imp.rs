//! Imp: faults in a transfer function, in widening and in a construction.

use super::tour_is_accepted;
use crate::library::fault::{Fault, breaks};

#[test]
fn the_tour_is_accepted() {
    tour_is_accepted("intervals.ev");
}

#[test]
fn a_transfer_function_that_adds_for_subtraction_is_unsound() {
    let fault = Fault { file: "abstract.ev", right: "(ineg (cadddr c))", wrong: "(cadddr c)" };
    breaks("imp", fault, "abstract.ev", "imp-assigned-range-has-the-value");
}

#[test]
fn a_transfer_function_that_cuts_off_one_value_too_many_is_unsound() {
    let fault = Fault { file: "abstract.ev", right: "(iplus k 1)", wrong: "(iplus k 2)" };
    breaks("imp", fault, "abstract.ev", "imp-admitted-has-what-passes");
}

#[test]
fn widening_without_a_limit_does_not_terminate() {
    let fault = Fault { file: "analyser.ev", right: "(not (lessp limit (iabs end)))", wrong: "t" };
    breaks("imp", fault, "analyser.ev", "moving-an-end-uses-room");
}

#[test]
fn a_successor_that_adds_two_computes_another_function() {
    let fault =
        Fault { file: "constructions.ev", right: ",(car vars) 1)", wrong: ",(car vars) 2)" };
    breaks("imp", fault, "computability.ev", "basic-function-is-right");
}
