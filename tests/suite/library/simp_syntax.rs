//! Programs that are not SIMP, or are too large, are refused with a place.

use crate::support::Project;

#[track_caller]
fn refuses(program: &str, place: &str, message: &str) {
    let output = Project::new(&[("p.simp", program)]).nqrs(&["verify", "p.simp"]);
    output.exits(2).says(&format!("p.simp:{place}")).says(message);
}

#[test]
fn notation() {
    refuses("", "1:1", "expected a program");
    refuses("(vars [(x 1)) (skip))", "1:13", "this `)` closes a `[`");
    refuses("(vars []) (skip)", "1:11", "must be the last form");
    refuses(r#"(vars [] (print "a\q"))"#, "1:19", "unknown escape");
}

#[test]
fn variables() {
    refuses("(vars [(x 1)]\n (set y 1))", "2:7", "y is not declared");
    refuses("(vars [(x 1) (X 2)])", "1:15", "x is declared twice");
    refuses("(vars [(x y)])", "1:11", "expected an integer");
    refuses("(vars [(old~x 1)])", "1:9", "expected the name of a variable");
    refuses("(define (g a) b) (vars [])", "1:15", "b is not a parameter");
}

#[test]
fn expressions_and_statements() {
    refuses("(vars [(x 1)] (set x (< x 1)))", "1:22", "expected an arithmetic expression");
    refuses("(vars [(x 1)] (while x))", "1:22", "expected a Boolean expression");
    refuses("(vars [(x 1)] (set x (+ x 1 2)))", "1:22", "exactly two operands");
    refuses("(vars [(x 1)] (goto 1))", "1:15", "expected a statement");
}

#[test]
fn annotations() {
    refuses("(vars [] (invariant true))", "1:10", "out of place");
    refuses("(vars [] (while true (decreases 1) (decreases 2)))", "1:36", "already has");
    refuses("(vars [] (requires (output)))", "1:20", "nothing has been printed");
}

#[test]
fn limits() {
    let program = |statements: String| format!("(vars [(x 1)] (requires (> x 0))\n{statements})");
    refuses(&program("(seq ".repeat(5000) + &")".repeat(5000)), "2:", "nested deeper");
    refuses(&program("(iif (> x 0) (skip) (skip))".repeat(60)), "2:", "limit of 256 paths");
    refuses(&program("(set x (* x x))".repeat(60)), "2:", "limit of 10000 parts");
    let chains = "(if (< 0 ".repeat(60) + "x" + &" 5) 1 0)".repeat(60);
    refuses(&program(format!("(ensures (= 1 {chains}))")), "2:1", "limit of 100000 parts");
    refuses(&format!("(define (g x) {chains}) (vars [])"), "1:15", "limit of 100000 parts");
    let guards = "(> (div 1 x) 0)".repeat(50_000);
    refuses(&program(format!("(while (and {guards}))")), "2:8", "limit of 10000 parts");
    refuses(&program("(assert (> x 0))".repeat(2000)), "2:", "limit of 1000 annotations");
    refuses(&program("(set x (div 1 x)) (set x 1)".repeat(2000)), "2:", "limit of 1000 conditions");
    let assertions = "(iif (> x 0) (skip) (skip))".repeat(7) + &"(assert (> x 0))".repeat(900);
    refuses(&program(assertions), "2:", "limit of 4000000 parts");
}

#[test]
fn only_simp_files_are_verified() {
    Project::new(&[("p.ev", "")]).nqrs(&["verify", "p.ev"]).exits(2).says("does not end in .simp");
}
