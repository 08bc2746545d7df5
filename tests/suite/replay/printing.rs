//! Values and goals are printed as terms that read back.

use pretty_assertions::assert_eq;

use crate::support::{Project, accepted};

#[test]
fn values_read_back() {
    let report = accepted("(add-shell mk bt mkp ((one (none-of) bt) (two (none-of) zero)))");
    for value in [
        "t",
        "nil",
        "'t",
        "-4",
        "(minus 0)",
        "(pack 3)",
        "(bt)",
        "(mk 1 'a)",
        "'(1 a . 2)",
        "'('a (quote) (quote a b))",
        "(list 1 t '(a) 'b)",
        "(cons t (cons (bt) '(1 . 2)))",
    ] {
        assert_eq!(report.evaluate(value).unwrap(), value);
    }
}

#[test]
fn goals_keep_their_abbreviations() {
    for term in [
        "(caddar x)",
        "(list x 1 (cons y x))",
        "(cons x '(1))",
        "(list x t)",
        "(plus x y (times x y x))",
        "(cond ((listp x) 1) (y 2) (t 3))",
        "(case x (a 1) ((b c) 2) (otherwise y))",
        "(for v in x when (lessp y v) sum (plus v (cadr b)))",
        "(for v in x collect v)",
    ] {
        let events = format!("(dcl p (x)) (prove-lemma l () (p {term}))");
        let project = Project::new(&[("a.ev", &events)]);
        let output = project.nqrs(&["run", "-v", "--engine", "rewrite", "a.ev"]).exits(1);
        let first_goal = output.stdout.split("Goal 1").nth(1).expect(&output.stdout);
        assert_eq!(first_goal.lines().nth(1).unwrap().trim(), format!("(p {term})"));
    }
}

#[test]
fn a_value_that_hides_a_huge_tree_is_refused_rather_than_printed() {
    let report = accepted("(defn tree (n x) (if (zerop n) x (tree (sub1 n) (cons x x))))");
    assert_eq!(report.evaluate("(tree 2 'a)").unwrap(), "'((a . a) a . a)");
    assert!(report.evaluate("(tree 200 'a)").unwrap_err().message().contains("limit"));
}
