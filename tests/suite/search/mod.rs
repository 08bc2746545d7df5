//! The control of the e-graph engine, lemma discovery, and the evaluator that they test with.

mod discovery;
mod evaluation;
mod induction;

const LISTS: &str = "
    (defn len (x) (if (listp x) (add1 (len (cdr x))) 0))
    (defn proper (x) (if (listp x) (proper (cdr x)) (equal x nil)))
    (defn rev (x) (if (listp x) (append (rev (cdr x)) (list (car x))) nil))
    (defn rev-onto (x a) (if (listp x) (rev-onto (cdr x) (cons (car x) a)) a))
    (defn tally (e x)
      (if (listp x) (if (equal e (car x)) (add1 (tally e (cdr x))) (tally e (cdr x))) 0))
    (defn insert (e x)
      (if (and (listp x) (lessp (car x) e)) (cons (car x) (insert e (cdr x))) (cons e x)))
    (defn isort (x) (if (listp x) (insert (car x) (isort (cdr x))) nil))
";

/// The list functions, and a lemma named `goal`.
fn about_lists(statement: &str, hints: &str) -> String {
    format!("{LISTS} (prove-lemma goal () {statement} ({hints}))")
}
