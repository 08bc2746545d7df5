//! The checker decides for itself which events are admissible, and what they must prove.

use super::assembly::{check_in, invalid, valid};

const UNPROVED: &str = "is not proved";

/// Takes a formula on trust, so that a test can see exactly which one an event asks for.
fn granting(formulas: &[&str]) -> String {
    let axiom = |(i, formula)| format!("event (add-axiom granted-{i} () {formula}); admit;");
    formulas.iter().enumerate().map(axiom).collect()
}

#[test]
fn a_lemma_needs_its_own_formula() {
    let lemma = |formula: &str| {
        format!(
            "event (prove-lemma l () {formula}); theorem {{(equal x x)}}; equal {{(equal x x)}}; qed; admit"
        )
    };
    valid(&lemma("(equal x x)")).says("theorem l");
    invalid(&lemma("(equal x y)"), UNPROVED);
    invalid("event (prove-lemma l () f)", "not admitted");
    invalid("event (prove-lemma l () (equal x)); admit", "wrong number of arguments");
    invalid("event (prove-lemma l () (g x)); admit", "no function G");
    invalid("event (defn g (x) (for.witness x x x x x x x x x x)); admit", "no function FOR.");
}

#[test]
fn axioms_are_listed_even_if_undone() {
    valid("event (add-axiom wild () f); admit; event (ubt wild)")
        .says("axiom wild")
        .says("1 assumed");
}

#[test]
fn a_hole_leaves_all_that_rests_on_it_incomplete() {
    let script = "event (prove-lemma first () (lessp x y)); hole some-kind {(lessp x y)}; admit
        event (prove-lemma second () (lessp 1 0))
        theorem {(lessp 1 0)}; use 0 {x} {1} {y} {0}; unit 0; qed; admit
        event (prove-lemma apart () 1); theorem {1}; qed; admit";
    let output = check_in("nqthm", script).exits(1).says("theorem apart");
    output
        .says("incomplete first: some-kind in first")
        .says("incomplete second: some-kind in first");
    let typed = "hole some-kind {(fix x)}:10; prescribe 0
        event (prove-lemma l () (listp (fix 1)))
        theorem {(listp (fix 1))}; recognize {(listp (fix 1))}; qed; admit";
    check_in("nqthm", typed).exits(1).says("incomplete l: some-kind");
}

#[test]
fn a_definition_is_new_and_closed() {
    valid("event (defn g (x y) (cons y x)); admit");
    invalid("event (defn g (x) y); admit", "free variable");
    invalid("event (defn g (x x) x); admit", "distinct variables");
    invalid("event (defn fix (x) x); admit", "not new");
    invalid("event (defn cadr (x) x); admit", "not new");
    invalid("event (dcl g (x)); admit; event (defn g (x) x); admit", "not new");
    let evaluating = "event (boot-strap thm); event (defn g (x) (eval$ t x nil)); admit";
    check_in("thm", evaluating).exits(1).says("calls the evaluator");
}

#[test]
fn a_recursion_needs_a_measure_that_falls_under_its_tests() {
    let falls = |test: &str| format!("(if {test} (if (lessp (count (cdr x)) (count x)) t f) t)");
    let define = |granted: &str, body: &str, measure: &str| {
        format!("{} event (defn g (x) {body}); {measure}; admit", granting(&[granted]))
    };
    let (guarded, by_count) = (falls("(listp x)"), "measure [lessp] {(count x)}");
    let body = "(if (listp x) (g (cdr x)) 0)";
    valid(&define(&guarded, body, by_count));
    invalid(&define(&guarded, body, ""), "no measure");
    invalid(&define(&guarded, body, "measure [lessp] {(count y)}"), "free variable");
    invalid(&define(&guarded, body, "measure [lessp] {(g x)}"), "calls the new function");
    invalid(&define(&guarded, body, "measure [equal] {(count x)}"), "not a well-founded");
    for body in [
        "(if (listp x) 0 (g (cdr x)))",
        "(if (listp x) (g (cdr x)) (g x))",
        "(if (listp x) (g (g (cdr x))) 0)",
        "(if (g (cdr x)) (listp x) 0)",
        "(and (listp x) (g (cdr x)))",
    ] {
        invalid(&define(&guarded, body, by_count), UNPROVED);
    }
    invalid("event (prove-lemma l () t); measure [lessp] {x}", "only a definition");
}

#[test]
fn an_ordinal_measure_must_be_an_ordinal() {
    let falls = "(if x (if (ord-lessp (fix f) (fix x)) t f) t)";
    let define = "event (defn g (x) (if x (g f) 0)); measure [ord-lessp] {(fix x)}; admit";
    valid(&format!("{} {define}", granting(&[falls, "(ordinalp (fix x))"])));
    invalid(&format!("{} {define}", granting(&[falls])), "(ordinalp (fix x)) is not proved");
}

#[test]
fn a_shell_has_new_names_and_admitted_defaults() {
    let shell = |rest: &str| format!("event (add-shell box {rest}); admit");
    valid(&shell("empty boxp ((inner (one-of boxp) empty) (tag (none-of numberp) true))"));
    invalid(&shell("nil boxp ((size (one-of numberp) true))"), "does not meet");
    invalid(&shell("nil boxp ((size (none-of numberp) zero))"), "does not meet");
    invalid(&shell("nil boxp ((size (one-of zerop) zero))"), "a recognizer is expected");
    invalid(&shell("nil boxp ((a (none-of) zero) (a (none-of) zero))"), "not new");
    invalid(&shell("nil listp ()"), "not new");
    invalid(
        &format!("event (dcl k ()); admit; {}", shell("nil boxp ((a (none-of) k))")),
        "does not meet",
    );
    let many: String =
        (0..58).map(|i| format!("event (add-shell s{i} nil r{i} ()); admit;")).collect();
    invalid(&many, "too many shells");
}

#[test]
fn a_constraint_holds_of_closed_older_witnesses() {
    let constrain = |witness: &str| {
        format!(
            "{} event (constrain c () (numberp (g x)) ((g {witness}))); admit",
            granting(&["(numberp (fix x))"])
        )
    };
    valid(&format!("{}; axiom {{(numberp (g x))}}", constrain("fix")));
    valid(&constrain("(lambda (y) (fix y))"));
    invalid(&constrain("identity"), UNPROVED);
    invalid(&constrain("(lambda (y) (fix x))"), "free variable");
    invalid(&constrain("g"), "no function G");
    invalid(&format!("{}; axiom {{(equal (g x) (fix x))}}", constrain("fix")), "is no axiom");
}

#[test]
fn a_functional_instance_needs_every_premise() {
    let theory = "theorem {(numberp (add1 x))}; recognize {(numberp (add1 x))}; qed
        event (constrain c () (numberp (g x)) ((g add1))); admit
        theorem {(numberp (count x))}; recognize {(numberp (count x))}; qed
        event (defn h (x) (g x)); admit";
    let instance =
        |rest: &str| format!("{theory}; event (functionally-instantiate i () {rest}); admit");
    valid(&instance("(numberp (count x)) c ((g count))")).says("theorem i");
    invalid(&instance("(numberp (car x)) c ((g count))"), "not the instance");
    invalid(&instance("*auto* c ((g car))"), UNPROVED);
    invalid(&instance("*auto* h ((g count))"), "(equal (h x) (count x)) is not proved");
    invalid(&instance("*auto* c ((g (lambda (y) (count x))))"), "a free variable of a lambda");
    invalid(&instance("*auto* c ((g cons))"), "another arity");
    invalid(&instance("*auto* c ((numberp listp))"), "cannot be replaced");
    invalid(&instance("*auto* g ((g count))"), "has no formula");
    let assumed = "event (add-axiom a () (lessp 0 (g x))); admit; event (functionally";
    invalid(
        &instance("*auto* c ((g count))").replace("event (functionally", assumed),
        "(lessp 0 (count x))",
    );
}

#[test]
fn a_quantified_predicate_is_replaced_only_by_a_boolean() {
    let premises = |value: &str| {
        format!("(and (implies (equal x y) {value}) (implies (not (equal x x)) (not {value})))")
    };
    let instance = |value: &str| {
        format!(
            "event (defn-sk p (x) (exists y (equal x y))); admit; {}
             event (functionally-instantiate i () *auto* p ((p (lambda (x) {value})) (y (lambda (x) x)))); admit",
            granting(&[&premises(value)])
        )
    };
    valid(&instance("t"));
    invalid(&instance("3"), "(or (truep 3) (falsep 3)) is not proved");
}

#[test]
fn quantifiers_are_skolemised_without_sharing_or_capture() {
    let axiom = |formula: &str, axiom: &str| {
        format!(
            "event (dcl r (x y)); admit; event (defn-sk p (z) {formula}); admit; axiom {{{axiom}}}"
        )
    };
    let nested = "(forall x (exists y (r x y)))";
    valid(&axiom(nested, "(implies (r (x) y) (p z))"));
    valid(&axiom(nested, "(implies (not (r x (y x))) (not (p z)))"));
    let both = "(and (exists x (r x z)) (exists x (r z x)))";
    valid(&axiom(both, "(implies (and (r x z) (r z x-1)) (p z))"));
    invalid(&axiom(both, "(implies (and (r x z) (r z x)) (p z))"), "is no axiom");
    valid(&axiom("(exists z (r z z))", "(implies (r z-1 z-1) (p z))"));
    invalid(&axiom("(exists x (r x w))", "t"), "free variable");
    invalid(&axiom("(not (p z))", "t"), "no function P");
}

#[test]
fn a_local_name_is_free_for_the_includer() {
    let library =
        "event (local (defn k () 1)); admit; event (defn open () (k)); admit; file user.ev";
    let evaluate = "theorem {(equal (open) 1)}; evaluate {(open)}; equal {(equal (open) 1)}; qed";
    valid(&format!(
        "{library}; include 0 (include \"main\"); event (defn k () 2); admit; {evaluate}"
    ));
    invalid(
        &format!("{library}; include 0 (include \"main\"); event (defn open () 2); admit"),
        "not new",
    );
    invalid(
        &format!("{library}; event (defn open () 2); admit; include 0 (include \"main\")"),
        "is taken",
    );
    invalid(&format!("{library}; event (prove-lemma l () (open)); admit"), "no function OPEN");
    invalid(&format!("{library}; include 1 (include \"user\")"), "nothing has the number");
}

#[test]
fn a_redefinition_after_ubt_is_another_function() {
    let first = "event (defn k () 1); admit; event (disable k); admit";
    for target in ["k", "1"] {
        let again = format!("{first}; event (ubt {target}); event (defn k () 2); admit");
        valid(&format!("{again}; axiom {{(equal (k) 2)}}"));
        invalid(&format!("{again}; axiom {{(equal (k) 1)}}"), "is no axiom");
    }
    invalid(&format!("{first}; event (ubt k-off); event (defn k () 2); admit"), "not new");
    invalid(&format!("{first}; event (ubt 2)"), "no such event");
}

#[test]
fn the_logic_is_the_one_that_the_source_names() {
    check_in("thm", "event (boot-strap)").exits(0);
    check_in("thm", "event (boot-strap nqthm)").exits(1).says("logic");
    check_in("thm", "event (dcl g (x)); admit").exits(1).says("logic");
    invalid("event (boot-strap thm)", "logic");
}
