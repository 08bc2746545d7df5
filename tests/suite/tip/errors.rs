//! Problems that cannot be read.

use pretty_assertions::assert_eq;

use super::replay;

#[track_caller]
pub fn error(problem: &str) -> String {
    let error = replay(problem).error().expect("the problem should be refused");
    let (line, column) = error.position().expect("the error should have a place");
    format!("{line}:{column}: {}", error.message())
}

#[test]
fn errors_name_their_place() {
    for (problem, expected) in [
        ("(prove true)\n(prove (not true)", "2:1: this parenthesis is never closed"),
        ("(prove |true)", "1:8: this quoted symbol is never closed"),
        ("(prove True)", "1:8: `True` is not declared"),
        ("(prove (= 1 true))", "1:13: expected Int, but this is Bool"),
        ("(prove (not))", "1:8: expected a term; the only literals are integers"),
        ("(prove (not true true))", "1:8: `not` takes 1 argument but is given 2"),
        ("(declare-const x Real)", "1:18: the sort `Real` is not declared"),
        ("(declare-const x Int)", "1:1: the problem ends without a goal"),
        ("(push 1)", "1:2: `push` is not a command of the TIP format"),
        ("(declare-datatype T ((c (s T))))", "1:21: `T` has no finite values"),
        ("(declare-datatype T ((a) (a)))", "1:27: `a` is already declared"),
        ("(define-fun g () Bool g)", "1:23: `g` calls itself"),
        (
            "(declare-datatype T ((a) (b)))\n(prove (match a ((a true))))",
            "2:8: this match has no case for `b`",
        ),
        (
            "(prove (forall ((f (=> Int Int))) (= f f)))",
            "1:35: this compares functions, which is not supported",
        ),
    ] {
        assert_eq!(error(problem), expected, "{problem}");
    }
}
