//! The prover's proofs, by either engine, become certificates that the checker accepts.

use super::{certify, check_against_source, checker};
use crate::support::{Project, repository};

#[track_caller]
fn certified_by(engines: &[&str], files: &[(&str, &str)]) {
    for engine in engines {
        let project = Project::new(files);
        certify(&project, &["--engine", engine]);
        check_against_source(&project).exits(0).says("valid: ").says(" 0 incomplete");
    }
}

#[track_caller]
fn certified(events: &str) {
    certified_by(&["egraph", "rewrite"], &[("main.ev", events)]);
}

pub const LISTS: &str = "
    (defn rev (x) (if (listp x) (append (rev (cdr x)) (list (car x))) nil))
    (defn len (x) (if (listp x) (add1 (len (cdr x))) 0))
    (prove-lemma len-of-append (rewrite) (equal (len (append x y)) (plus (len x) (len y))))
    (prove-lemma len-of-rev (rewrite) (equal (len (rev x)) (len x)))";

#[test]
fn inductions_and_lemmas() {
    certified(&format!(
        "{LISTS} (defn properp (x) (if (listp x) (properp (cdr x)) (equal x nil)))
         (prove-lemma rev-of-rev () (implies (properp x) (equal (rev (rev x)) x)))
         (prove-lemma cited () (equal (len (rev (cdr a))) (len (cdr a)))
           ((use (len-of-rev (x (cdr a)))) (disable len-of-rev)))
         (prove-lemma hinted () (and (equal (append x (append y z)) (append (append x y) z))
                                     (not (lessp (len (append x y)) (len y))))
           ((induct (len x))))"
    ));
}

#[test]
fn arithmetic() {
    certified(
        "(prove-lemma cancel () (implies (and (numberp x) (leq y x)) (equal (plus y (difference x y)) x)))
         (dcl g (x))
         (prove-lemma squeezed ()
           (implies (and (numberp x) (numberp y) (leq x y) (leq y x)) (equal (g x) (g y))))
         (prove-lemma distributes (rewrite) (equal (times x (plus y z)) (plus (times x y) (times x z))))
         (prove-lemma bounded (rewrite) (implies (not (zerop y)) (lessp (remainder x y) y)))
         (prove-lemma large () (equal (times 4294967296 4294967296) 18446744073709551616))",
    );
    let integral = "(prove-lemma parity () (not (equal (times 2 x) (add1 (times 2 y)))))
        (prove-lemma square () (equal (times (plus a b) (plus a b)) (plus (times a a) (times 2 b a) (times b b))))";
    certified_by(&["egraph"], &[("main.ev", integral)]);
}

#[test]
fn shells_types_and_measures() {
    certified(
        "(add-shell node leaf nodep ((left (one-of nodep) leaf) (key (none-of listp) zero)))
         (add-shell on off switchp ())
         (defn depth (x) (if (and (nodep x) (not (equal x (leaf)))) (add1 (depth (left x))) 0))
         (prove-lemma deeper () (implies (nodep x) (equal (depth (node x k)) (add1 (depth x)))))
         (prove-lemma acyclic () (not (equal x (cons y (cons x z)))))
         (defn atomic (x) (or (numberp x) (litatom x)))
         (prove-lemma atomic-types (rewrite) (equal (atomic x) (or (numberp x) (litatom x))))
         (prove-lemma no-pair () (implies (atomic x) (not (listp x))) ((disable atomic)))
         (defn ack (m n)
           (cond ((zerop m) (add1 n)) ((zerop n) (ack (sub1 m) 1)) (t (ack (sub1 m) (ack m (sub1 n)))))
           ((ord-lessp (cons (add1 m) (fix n)))))
         (prove-lemma positive () (lessp 0 (ack m n)))
         (prove-lemma folded (rewrite) (equal (ack 2 (identity (plus 1 1))) 7))",
    );
}

#[test]
fn constraints_and_quantifiers() {
    certified(
        "(constrain g-numeric (rewrite) (numberp (g x)) ((g fix)))
         (defn total (x) (if (listp x) (plus (g (car x)) (total (cdr x))) 0))
         (prove-lemma total-of-append () (equal (total (append x y)) (plus (total x) (total y))))
         (defn weight (x) (if (listp x) (plus (count (car x)) (weight (cdr x))) 0))
         (functionally-instantiate weight-of-append () *auto* total-of-append ((g count) (total weight)))
         (defn-sk+ has-half (n) (exists k (equal n (plus k k))))
         (prove-lemma four () (has-half 4) ((use (has-half-suff (n 4) (k 2)))))
         (ubt four)
         (defn four () 4)",
    );
}

#[test]
fn the_interpreter_and_metafunctions() {
    let events = "(defn twice (x) (plus x x))
         (prove-lemma quoted () (equal (eval$ t '(twice (car y)) (list (cons 'y z))) (twice (car z))))
         (prove-lemma applied () (equal (apply$ 'twice (list a)) (twice a)))
         (prove-lemma body-of-twice () (equal (body 'twice) '(plus x x)))
         (prove-lemma in-a-loop () (equal (for x in l sum (car (cons x y))) (for x in l sum x)))
         (defn id (x) x)
         (defn strip-id (x) (if (and (listp x) (equal (car x) 'id)) (cadr x) x))
         (prove-lemma strip-id-correct ((meta id)) (equal (eval$ t x a) (eval$ t (strip-id x) a)))
         (dcl g (x))
         (prove-lemma stripped () (equal (id (g y)) (g y)) ((disable id)))";
    certified_by(&["rewrite"], &[("main.ev", events)]);
}

#[test]
fn the_other_logic() {
    certified(
        "(boot-strap thm)
         (defn append (x y) (if (listp x) (cons (car x) (append (cdr x) y)) y))
         (prove-lemma longer () (equal (length (append x y)) (plus (length x) (length y))))",
    );
}

#[test]
fn libraries_with_their_own_shells_and_local_names() {
    let library = |shell: &str| {
        format!(
            "(include \"base\") (add-shell {shell} nil {shell}p (({shell}-size (one-of numberp) zero)))
             (local (defn helper (x) ({shell} x)))
             (defn make-{shell} (x) (helper (len x)))
             (prove-lemma size-of-{shell} (rewrite) (equal ({shell}-size (make-{shell} x)) (len x)))"
        )
    };
    let main = "(include \"box\") (include \"bag\") (include \"box\") (defn helper (x) (rev x))
        (prove-lemma apart () (not (equal (make-box x) (make-bag y))))
        (prove-lemma sizes () (equal (bag-size (make-bag (helper x))) (len x)) ((disable make-bag)))";
    let files = [
        ("base.ev", LISTS),
        ("box.ev", &library("box")),
        ("bag.ev", &library("bag")),
        ("main.ev", main),
    ];
    certified_by(&["egraph", "rewrite"], &files);
}

#[test]
fn neither_the_cache_nor_threads_change_a_certificate() {
    let project = Project::new(&[("main.ev", LISTS)]);
    certify(&project, &["--no-cache"]);
    let cold = project.read("main.cert");
    project.nqrs(&["run", "main.ev"]).exits(0);
    project.nqrs(&["run", "-j3", "--certificate", "main.cert", "main.ev"]).exits(0);
    assert!(project.read("main.cert") == cold);
}

#[test]
fn a_failed_run_writes_no_certificate() {
    let project = Project::new(&[("main.ev", "(prove-lemma wrong () (lessp x y))")]);
    project.nqrs(&["run", "--keep-going", "--certificate", "main.cert", "main.ev"]).exits(1);
    assert!(!project.path("main.cert").exists());
}

#[test]
fn a_certificate_of_the_first_release_stays_valid() {
    let [source, certificate] = ["ev", "cert"]
        .map(|suffix| repository(&format!("tests/releases/0.1.0/certified.{suffix}")));
    let args = ["--against", source.to_str().unwrap(), certificate.to_str().unwrap()];
    checker(&Project::new(&[]), &args).exits(0).says("valid: 4 proved, 0 incomplete, 0 assumed");
}
