//! The mistakes that come from knowing another Lisp.

use crate::support::refused;

#[test]
fn the_help_says_what_to_write_instead() {
    for (events, help) in [
        ("(defn g (x) (if (equal x nil) 0 (g (cdr x))))", "test (nlistp x), not (equal x nil)"),
        ("(defn g (n) (if (equal 0 n) 0 (g (sub1 n))))", "test (zerop n), not (equal n 0)"),
        ("(defn g (x) (+ x 1))", "write plus"),
        ("(defn g (x) (consp x))", "write listp"),
        ("(defn g (x) (if x true f))", "write t"),
        ("(defn g () 1.5)", "the only numbers are the integers"),
        ("(defn g (x) (length x))", "(include \"lists\") defines it"),
        ("(prove-lemma l () (forall x x))", "only defn-sk takes quantifiers"),
        ("(defthm l t)", "write (prove-lemma"),
        ("(plus 1 2)", "nqrs eval"),
        ("(include \"list\")", "did you mean \"lists\"?"),
        ("(include \"small-step\")", "did you mean \"simp/small-step\"?"),
    ] {
        let (_, message) = refused(events);
        assert!(message.contains(help), "{events}: {message}");
    }
}
