//! Enabling and disabling.

use super::{admits, is_not_proved, rejects};

const PRELUDE: &str = "(dcl p (x))
    (defn wrap (x) (list x))
    (add-axiom p-holds (rewrite) (p x))
    (deftheory inner (wrap))
    (deftheory outer (inner p-holds))";

const OPENS: &str = "(equal (wrap x) (list x))";
const EVALUATES: &str = "(equal (wrap 1) '(1))";
const REWRITES: &str = "(p x)";

/// Asserts which of the three goals are proved after `switches`.
#[track_caller]
fn leaves(switches: &str, provable: &[&str]) {
    for goal in [OPENS, EVALUATES, REWRITES] {
        let hints = if goal == EVALUATES { "((disable wrap))" } else { "()" };
        let events = format!("{PRELUDE} {switches} (prove-lemma l () {goal} {hints})");
        if provable.contains(&goal) {
            drop(admits(&events));
        } else {
            is_not_proved(&events);
        }
    }
}

#[test]
fn a_toggle_switches_one_name() {
    leaves("(disable wrap)", &[EVALUATES, REWRITES]);
    leaves("(disable *1*wrap)", &[OPENS, REWRITES]);
    leaves("(toggle off p-holds t)", &[OPENS, EVALUATES]);
    leaves("(disable wrap) (disable wrap) (enable wrap)", &[OPENS, EVALUATES, REWRITES]);
    leaves("(disable inner) (disable ground-zero)", &[OPENS, EVALUATES, REWRITES]);
    leaves("(toggle-defined-functions off t)", &[OPENS, REWRITES]);
}

#[test]
fn set_status_goes_by_kind_and_selection() {
    leaves("(set-status s t ((defn disable) (otherwise as-is)))", &[EVALUATES, REWRITES]);
    leaves("(set-status s t (((*1*defn add-axiom) disable) (otherwise enable)))", &[OPENS]);
    leaves("(set-status s (p-holds . wrap) ((otherwise disable)))", &[]);
    leaves("(disable-theory t) (enable-theory (wrap))", &[OPENS]);
}

#[test]
fn a_theory_command_switches_only_the_listed_members() {
    leaves("(disable-theory outer)", &[OPENS, EVALUATES]);
    leaves("(disable-theory inner)", &[EVALUATES, REWRITES]);
}

#[test]
fn a_theory_hint_reaches_nested_theories_and_owned_names() {
    is_not_proved(&format!("{PRELUDE} (prove-lemma l () {EVALUATES} ((disable-theory outer)))"));
}

#[test]
fn generated_names_are_those_of_nqthm() {
    admits(&format!(
        "{PRELUDE}
         (disable wrap) (disable wrap) (enable *1*wrap) (disable-theory inner) (disable-theory inner)
         (deftheory switches (wrap-off wrap-off1 g*1*wrap-on
                              disable-theory-after-outer-0 disable-theory-after-outer-1))"
    ));
}

#[test]
fn ill_formed_switches_are_rejected() {
    rejects(
        PRELUDE,
        &[
            ("(disable warp)", "did you mean wrap?"),
            ("(disable wrap p)", "exactly one name"),
            ("(toggle s wrap f)", "t or nil"),
            ("(deftheory s ())", "at least one name"),
            ("(disable-theory wrap)", "not a theory"),
            ("(set-status s t ((defn disable)))", "ends with (otherwise"),
            ("(set-status s t ((defn initial) (otherwise as-is)))", "for boot-strap, initial"),
            ("(set-status s t ((dcl enable) (otherwise as-is)))", "a kind of event"),
            ("(set-status s t (((defn defn) enable) (otherwise as-is)))", "defn is given twice"),
            ("(set-status s (*1*wrap . p) ((otherwise as-is)))", "not an event"),
            ("(setq other 1)", "reduce-term-clock"),
        ],
    );
}
