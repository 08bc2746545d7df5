//! Each rule of inference: a use that is accepted, and a near miss for each side condition.

use super::assembly::{check_in, invalid, valid};

const STUCK: &str = "reach no contradiction";

const EVENTS: &str = "event (dcl g (x)); admit; event (dcl h (x)); admit
    event (defn twice (x) (plus x x)); admit
    event (defn blind (x) (g x)); admit
    event (defn spin (x) (eval$ t '(spin x) (list (cons 'x x)))); admit
    event (add-shell box empty boxp ((size (one-of numberp) zero))); admit";

#[track_caller]
fn proves(literals: &str, steps: &str) {
    valid(&format!("{EVENTS}; theorem {literals}; {steps}; qed"));
}

#[track_caller]
fn refuses(literals: &str, steps: &str, reason: &str) {
    invalid(&format!("{EVENTS}; theorem {literals}; {steps}; qed"), reason);
}

/// The steps should make the two sides equal.
fn equating(left: &str, right: &str, steps: &str) -> (String, String) {
    let equation = format!("{{(equal {left} {right})}}");
    (equation.clone(), format!("{steps}; equal {equation}"))
}

#[track_caller]
fn equates(left: &str, right: &str, steps: &str) {
    let (literal, steps) = equating(left, right, steps);
    proves(&literal, &steps);
}

#[track_caller]
fn does_not_equate(left: &str, right: &str, steps: &str, reason: &str) {
    let (literal, steps) = equating(left, right, steps);
    refuses(&literal, &steps, reason);
}

#[test]
fn denied_literals_must_conflict() {
    proves("{x} -{x}", "");
    proves("{(cons x y)}:10", "");
    proves("{nil}", "");
    refuses("{x} -{y}", "", STUCK);
    refuses("{(cons x y)}:4", "", STUCK);
    // There may be objects of no shell.
    refuses("{x}:7fffffffffffffff", "", STUCK);
}

#[test]
fn unit_needs_all_other_literals_false() {
    let excluded_middle = "theorem {x} -{x}; qed";
    valid(&format!("{excluded_middle}; theorem {{y}} -{{y}}; use 0 {{x}} {{y}}; unit 0; qed"));
    invalid(&format!("{excluded_middle}; theorem {{y}}; use 0; unit 0; qed"), "two literals");
    invalid(&format!("{excluded_middle}; theorem {{y}}; unit 0; qed"), "nothing has the number");
}

#[test]
fn use_substitutes_for_distinct_variables_in_an_earlier_theorem() {
    let reflexive = "theorem {(equal x x)}; equal {(equal x x)}; qed";
    let using =
        |pairs: &str| format!("{reflexive}; theorem {{(equal 1 1)}}; use 0 {pairs}; unit 0; qed");
    valid(&using("{x} {1}"));
    invalid(&using("{x} {2}"), STUCK);
    invalid(&using("{x} {1} {x} {2}"), "distinct variables");
    invalid(&using("{(equal x x)} {f}"), "distinct variables");
    invalid("theorem {f}; use 0; unit 0; qed", "nothing has the number");
}

#[test]
fn only_an_established_formula_is_an_axiom() {
    valid("axiom {(equal (fix x) (if (numberp x) x 0))}");
    invalid("axiom {(equal (fix x) x)}", "is no axiom");
    invalid("event (prove-lemma l () (numberp x)); axiom {(numberp x)}; admit", "is no axiom");
    invalid("theorem -{(equal 1 2)}; equal {(equal 1 2)}; qed; axiom {(equal 1 2)}", "is no axiom");
}

#[test]
fn a_claim_is_proved_and_its_assumptions_end_with_it() {
    let goal = "{(if x 1 2)}:4";
    proves(goal, "have {x}; if {(if x 1 2)}; done; unit 0; if {(if x 1 2)}");
    refuses("{x}", "have {x}; done; unit 0", "the claim's steps");
    refuses("{x}", "have -{x}; done", STUCK);
    refuses("{x}", "have -{x}", "still open");
    refuses("{x}", "have -{x}; have {x}; done; done", "do not nest");
    refuses("{x}", "done", "no claim");
}

#[test]
fn congruence_needs_one_function_and_equal_arguments() {
    let steps = |a: &str, b: &str| format!("equal {{(equal x y)}}; congruence {{{a}}} {{{b}}}");
    proves("-{(equal x y)} -{(g x)} {(g y)}", &steps("(g x)", "(g y)"));
    proves("-{(equal x y)} {(equal y x)}", "congruence {(equal x y)} {(equal y x)}");
    refuses("-{(equal x y)} -{(g x)} {(h y)}", &steps("(g x)", "(h y)"), "functions differ");
    refuses("-{(equal x y)} -{(g x)} {(g z)}", &steps("(g x)", "(g z)"), "not known to be equal");
    refuses("-{(lessp x y)} {(lessp y x)}", "congruence {(lessp x y)} {(lessp y x)}", "not known");
}

#[test]
fn an_if_is_the_branch_that_its_test_selects() {
    equates("(if nil a b)", "a", "if {(if nil a b)}");
    equates("(if f a b)", "b", "if {(if f a b)}");
    equates("(if x a a)", "a", "if {(if x a a)}");
    proves("-{(if x y f)} {x}", "if {(if x y f)}");
    does_not_equate("(if nil a b)", "b", "if {(if nil a b)}", STUCK);
    does_not_equate("(if x a b)", "a", "if {(if x a b)}", STUCK);
    refuses("-{(if x f y)} {x}", "if {(if x f y)}", STUCK);
    refuses("{(if x 1 nil)}:4", "if {(if x 1 nil)}", STUCK);
    refuses("{(g x)}", "if {(g x)}", "not a call of IF");
}

#[test]
fn an_equation_is_true_exactly_on_equals() {
    proves("-{(equal 1 2)}", "equal {(equal 1 2)}");
    proves("-{(equal (add1 x) (cons x y))}", "equal {(equal (add1 x) (cons x y))}");
    proves("{(equal x f)} {x}", "equal {(equal x f)}");
    refuses("-{(equal (add1 x) 2)}", "equal {(equal (add1 x) 2)}", STUCK);
    refuses("{(equal x y)}", "equal {(equal x y)}", STUCK);
    // A number that is not 0 can still be a number.
    refuses("{(equal x 0)} {x}:fffffffffffffffb", "equal {(equal x 0)}", STUCK);
    refuses("{(lessp x x)}", "equal {(lessp x x)}", "not a call of EQUAL");
}

#[test]
fn a_recognizer_is_true_exactly_on_its_shell() {
    proves("{(boxp (box x))}", "recognize {(boxp (box x))}");
    proves("-{(listp x)} -{(numberp x)}", "recognize {(listp x)}; recognize {(numberp x)}");
    refuses("{(listp x)} {(numberp x)}", "recognize {(listp x)}; recognize {(numberp x)}", STUCK);
    refuses("{(zerop 0)}", "recognize {(zerop 0)}", "not a recognizer");
}

#[test]
fn a_prescription_bounds_the_types_of_calls() {
    let identity = "theorem {(identity x)}:0 {(equal (identity x) x)}
        open {(identity x)}; equal {(equal (identity x) x)}; qed";
    let using = |arg: &str| {
        format!(
            "{identity}; prescribe 0; theorem {{(identity {arg})}}:4; returns {{(identity {arg})}}; qed"
        )
    };
    valid(&using("1"));
    invalid(&using("nil"), STUCK);
    invalid(
        "theorem {(identity 1)}:4; open {(identity 1)}; qed; prescribe 0",
        "distinct variables",
    );
    invalid("theorem {(fix x)}:0 {y} -{y}; qed; prescribe 0", "does not return an argument");
    invalid("theorem {(add1 x)}:4; qed; prescribe 0", "are fixed");
}

#[test]
fn open_gives_the_body_of_a_definition() {
    equates("(twice y)", "(plus y y)", "open {(twice y)}");
    does_not_equate("(twice y)", "(plus x x)", "open {(twice y)}", STUCK);
    does_not_equate("(g x)", "x", "open {(g x)}", "no definition");
    let unadmitted = "event (defn liar (x) (not (liar x))); theorem {f}; open {(liar x)}; qed";
    invalid(unadmitted, "no definition");
}

#[test]
fn evaluation_needs_values_and_definitions() {
    equates(
        "(twice 18446744073709551615)",
        "36893488147419103230",
        "evaluate {(twice 18446744073709551615)}",
    );
    equates("(remainder 7 nil)", "7", "evaluate {(remainder 7 nil)}");
    equates("(size (empty))", "0", "evaluate {(size (empty))}");
    equates("(count (cons t 2))", "3", "evaluate {(count (cons t 2))}");
    equates("(subrp 'twice)", "f", "evaluate {(subrp 'twice)}");
    does_not_equate("(twice 2)", "5", "evaluate {(twice 2)}", STUCK);
    does_not_equate("(twice x)", "0", "evaluate {(twice x)}", "no known value");
    does_not_equate("(blind 1)", "0", "evaluate {(blind 1)}", "no definition");
    does_not_equate("(subrp 'g)", "f", "evaluate {(subrp 'g)}", "nothing is known");
    does_not_equate("(body 'later)", "f", "evaluate {(body 'later)}", "nothing is known");
}

#[test]
fn evaluation_does_not_repeat_costly_calls() {
    let double = |i| format!("event (defn d{} (x) (plus (d{i} x) (d{i} (fix x)))); admit;", i + 1);
    let chain: String = (0..40).map(double).collect();
    let (goal, steps) = equating("(d40 1)", "1099511627776", "evaluate {(d40 1)}");
    valid(&format!("event (defn d0 (x) x); admit; {chain} theorem {goal}; {steps}; qed"));
}

#[test]
fn evaluation_of_a_huge_number_is_refused() {
    let square = "event (defn s (x) (times x x)); admit; event (defn s3 (x) (s (s (s x)))); admit
        event (defn s9 (x) (s3 (s3 (s3 x)))); admit; event (defn big (x) (s9 (s9 (s9 x)))); admit";
    invalid(&format!("{square}; theorem {{(big 2)}}; evaluate {{(big 2)}}; qed"), "too large");
}

#[test]
fn an_accessor_gives_what_was_stored() {
    equates("(car (cons x y))", "x", "field {(car (cons x y))} {(cons x y)}");
    equates("(size (box (cons x y)))", "0", "field {(size (box (cons x y)))} {(box (cons x y))}");
    equates("(car (add1 x))", "0", "field {(car (add1 x))} {(add1 x)}");
    does_not_equate("(size (box x))", "x", "field {(size (box x))} {(box x)}", "not settled");
    does_not_equate("(car z)", "x", "field {(car z)} {(cons x y)}", "not applied to");
    does_not_equate("(car (g x))", "x", "field {(car (g x))} {(g x)}", "not constructed");
    does_not_equate(
        "(g (cons x y))",
        "x",
        "field {(g (cons x y))} {(cons x y)}",
        "not an accessor",
    );
}

#[test]
fn equal_constructions_store_equal_components() {
    let given = |a: &str, b: &str| {
        let steps =
            format!("equal {{(equal {a} {b})}}; inject {{{a}}} {{{b}}}; equal {{(equal x y)}}");
        (format!("-{{(equal {a} {b})}} {{(equal x y)}}"), steps)
    };
    for (a, b) in [("(cons x 1)", "(cons y z)"), ("(box x)", "(empty)")] {
        let (literals, steps) = given(a, b);
        proves(&literals, &steps);
    }
    for (a, b, reason) in [("(box x)", "(box y)", STUCK), ("(g x)", "(g y)", "one constructor")] {
        let (literals, steps) = given(a, b);
        refuses(&literals, &steps, reason);
    }
    does_not_equate("x", "y", "inject {(cons x 1)} {(cons y 1)}", "not known to be equal");
}

#[test]
fn a_member_of_a_shell_is_constructed() {
    let (goal, steps) = equating("x", "(box (size x))", "recognize {(boxp x)}; construct {x}");
    proves(&format!("-{{(boxp x)}} {{(equal x (empty))}} {goal}"), &steps);
    refuses(&format!("-{{(boxp x)}} {goal}"), &steps, "may be the bottom object");
    refuses(&format!("{{(equal x (empty))}} {goal}"), &steps, "shell is not known");
}

#[test]
fn count_is_that_of_the_stored_components() {
    equates("(count (add1 x))", "(add1 x)", "count {(count (add1 x))}");
    equates("(count (box x))", "(plus (count (size (box x))) 1)", "count {(count (box x))}");
    does_not_equate("(count x)", "x", "count {(count x)}", "not a call");
    does_not_equate("(count t)", "1", "count {(count t)}", "neither a number nor constructed");
    does_not_equate("(count (empty))", "1", "count {(count (empty))}", "neither a number");
}

#[test]
fn trichotomy_is_about_numbers() {
    let unordered = "{(lessp x y)} {(lessp y x)} {(equal x y)}";
    let steps = "recognize {(numberp x)}; recognize {(numberp y)}; trichotomy {x} {y}; unit 0";
    proves(&format!("-{{(numberp x)}} -{{(numberp y)}} {unordered}"), steps);
    refuses(&format!("-{{(numberp x)}} {unordered}"), steps, STUCK);
    refuses(&format!("-{{(numberp y)}} {unordered}"), steps, STUCK);
}

#[test]
fn a_sum_of_inequalities_must_be_absurd() {
    const POSSIBLE: &str = "need not be negative";
    let sum = "linear 1*{(lessp x y)} 1*{(lessp y x)}";
    proves("-{(lessp x y)} -{(lessp y x)}", sum);
    proves("{(lessp x (add1 x))}", "linear 1*{(lessp x (add1 x))} 1*{(add1 x)}");
    proves("-{(lessp x nil)}", "linear 1*{(lessp x nil)}");
    refuses("{(lessp x y)} {(lessp y x)}", sum, POSSIBLE);
    refuses("-{(lessp x y)}", "linear 1*{(lessp x y)}", POSSIBLE);
    refuses("-{(lessp x y)}", sum, "gives no inequality");
    refuses("-{(lessp 0 2)}", "linear -1*{(lessp 0 2)}", "reversed");
    refuses("{(g x)}", "linear 1*{(g x)}", "gives no inequality");
}

#[test]
fn a_subtraction_is_exact_only_above_zero() {
    let goal = "-{(lessp x (add1 (sub1 x)))}";
    let steps = "linear 1*{(lessp x (add1 (sub1 x)))} -1*{(add1 (sub1 x))} -1*{(sub1 x)}";
    proves(&format!("{{(equal (sub1 x) 0)}} {goal}"), steps);
    refuses(goal, steps, "reversed");
    let goal = "-{(lessp x (plus y (difference x y)))}";
    let steps = "linear 1*{(lessp x (plus y (difference x y)))} -1*{(plus y (difference x y))} -1*{(difference x y)}";
    proves(&format!("{{(equal (difference x y) 0)}} {goal}"), steps);
    proves(&format!("{{(lessp x y)}} {goal}"), steps);
    refuses(&format!("-{{(lessp x y)}} {goal}"), steps, "reversed");
    refuses(goal, steps, "reversed");
}

#[test]
fn only_a_number_other_than_zero_is_positive() {
    let (goal, steps) = ("{(equal x 0)} {(lessp 0 x)}", "linear 1*{(equal x 0)} 1*{(lessp 0 x)}");
    proves(&format!("{{x}}:fffffffffffffffb {goal}"), steps);
    refuses(goal, steps, "gives no inequality");
}

#[test]
fn products_are_unknowns_up_to_the_order_of_factors() {
    let compare = |other: &str| {
        let goal = format!("(lessp (times x y) {other})");
        (format!("-{{{goal}}}"), format!("linear 1*{{{goal}}} 1*{{(times x y)}} -1*{{{other}}}"))
    };
    let (goal, steps) = compare("(times y x)");
    proves(&goal, &steps);
    let (goal, steps) = compare("(times y z)");
    refuses(&goal, &steps, "need not be negative");
    // Multiplied by a term, which may be 0, a strict inequality is no longer absurd.
    refuses("-{(lessp x x)}", "linear 1*{(lessp x x)}*{y}", "need not be negative");
}

#[test]
fn a_hypothesis_of_induction_needs_a_smaller_measure() {
    // Nothing is below itself, or there would be an endless descent.
    let descent = |steps: &str| format!("theorem -{{(lessp x x)}}; {steps}; unit 0; qed");
    valid(&descent("induct [lessp] {x}; hypothesis"));
    invalid(&descent("induct [lessp] {y}; hypothesis"), STUCK);
    invalid(&descent("hypothesis"), "no induction");
    invalid(&descent("induct [lessp] {y}; induct [lessp] {x}; hypothesis"), "one measure");
    invalid(
        "theorem -{(equal x x)}; induct [equal] {x}; hypothesis; unit 0; qed",
        "not a well-founded",
    );
    invalid("theorem {x}; induct [lessp] {x}; hypothesis; unit 0; qed", STUCK);
}

#[test]
fn ordinal_induction_needs_an_ordinal() {
    let falling = |relation: &str| {
        format!("theorem -{{({relation} x x)}}; induct [{relation}] {{x}}; hypothesis; unit 0; qed")
    };
    valid(&falling("lessp"));
    invalid(&falling("ord-lessp"), STUCK);
    valid(&falling("ord-lessp").replace("theorem", "theorem -{(ordinalp x)}"));
    let redefined = format!(
        "event (boot-strap thm); event (dcl ord-lessp (x y)); admit; {}",
        falling("ord-lessp")
    );
    check_in("thm", &redefined).exits(1).says("not a well-founded relation");
}

fn quoted(name: &str) -> String {
    format!("(cons '{name} (cons 'x nil))")
}

#[test]
fn the_interpreter_agrees_with_tame_quotations() {
    let alist = "(cons (cons 'x y) nil)";
    let interpreting = |call: &str| format!("interpret {{{call}}}");
    let call = format!("(eval$ t {} {alist})", quoted("twice"));
    equates(&call, "(twice y)", &interpreting(&call));
    equates("(eval$ t 'x nil)", "0", "interpret {(eval$ t 'x nil)}");
    for (call, reason) in [
        (format!("(eval$ 'list {} {alist})", quoted("twice")), "the flag"),
        (format!("(eval$ flag {} {alist})", quoted("twice")), "the flag"),
        (format!("(eval$ t {} (cons (cons key y) nil))", quoted("twice")), "not visible"),
        (format!("(eval$ t {} alist)", quoted("twice")), "not visible"),
        (format!("(eval$ t {} {alist})", quoted("spin")), "tame"),
        (format!("(eval$ t {} {alist})", quoted("blind")), "tame"),
        (format!("(eval$ t {} {alist})", quoted("plus")), "tame"),
        (format!("(car (v&c$ t {} {alist}))", quoted("blind")), "opaque"),
        ("(apply$ 'spin y)".to_owned(), "not a total function"),
        ("(apply$ name y)".to_owned(), "not a total function"),
        ("(apply-subr 'g y)".to_owned(), "nothing is known"),
        ("(car (v&c-apply$ 'if y))".to_owned(), "not strict"),
        ("(car y)".to_owned(), "not an interpreter call"),
    ] {
        does_not_equate(&call, "y", &interpreting(&call), reason);
    }
    let run = format!("(v&c$ t {} {alist})", quoted("spin"));
    equates(
        &format!("(car {run})"),
        &format!("(if {run} (spin y) 0)"),
        &interpreting(&format!("(car {run})")),
    );
    equates("(apply$ 'twice y)", "(twice (car y))", "interpret {(apply$ 'twice y)}");
    equates("(apply-subr 'cdr y)", "(cdr (car y))", "interpret {(apply-subr 'cdr y)}");
    equates("(apply-subr 'twice y)", "f", "interpret {(apply-subr 'twice y)}");
    let other_logic = "event (boot-strap thm); theorem {x}; interpret {(eval$ t 'x nil)}; qed";
    check_in("thm", other_logic).exits(1).says("no interpreter");
}

#[test]
fn the_interpreter_halts_on_tame_quotations() {
    let halting = |run: &str| format!("halts {{{run}}}; if {{(if {run} t f)}}");
    let [tame, wild] = ["twice", "spin"].map(|name| format!("(v&c$ t {} a)", quoted(name)));
    proves(&format!("{{{tame}}}"), &halting(&tame));
    refuses(&format!("{{{wild}}}"), &halting(&wild), "tame");
    let applied = "(v&c-apply$ 'twice y)";
    equates(&format!("(if {applied} t f)"), "(not (member f y))", &format!("halts {{{applied}}}"));
    refuses("{(v&c-apply$ 'spin y)}", &halting("(v&c-apply$ 'spin y)"), "not a total function");
}

#[test]
fn the_interpreter_knows_one_function_by_each_name() {
    let value = |n: u32| {
        format!(
            "event (defn k () {n}); admit; theorem {{(equal (apply$ 'k nil) (k))}}
             interpret {{(apply$ 'k nil)}}; equal {{(equal (apply$ 'k nil) (k))}}; qed"
        )
    };
    valid(&value(1));
    invalid(&format!("{}; event (ubt k); {}", value(1), value(2)), "not a total function");
}
