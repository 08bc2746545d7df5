//! Ground zero is admitted without proofs, so here they are.

use std::fmt::Write;

use expect_test::expect;
use pretty_assertions::assert_eq;

use super::{admitted, ground_zero, term};
use crate::events::substitution::{Lambda, Substitution};
use crate::logic::{Func, Name, Role, Term, print};
use crate::syntax::{self, Sexp};
use crate::world::{Function, Mode, Status, World};

const MODES: [Mode; 2] = [Mode::Nqthm, Mode::Thm];

fn functions(world: &World) -> impl Iterator<Item = &Function> {
    world.events()[0].functions().map(|func| &**world.function(func).unwrap())
}

fn measures(function: &Function) -> Vec<Term> {
    let recursion = function.definition().and_then(|definition| definition.recursion.as_ref());
    recursion.iter().flat_map(|recursion| &recursion.justifications).map(|j| j.measure).collect()
}

/// Admits a copy of each definition as a user's.
#[test]
fn every_measure_is_proved_to_decrease() {
    for world in MODES.map(ground_zero) {
        for function in functions(&world).filter(|function| !measures(function).is_empty()) {
            let (func, definition) = (function.func, function.definition().unwrap());
            let copy = Func::new(Name::new("COPY"), func.arity(), Role::Plain);
            let call = Term::call(copy, &definition.formals);
            let lambda = Lambda { vars: definition.formals.clone(), body: call };
            let body = print::in_full(Substitution(vec![(func, lambda)]).apply(definition.body));
            let formals =
                Sexp::list(definition.formals.iter().map(|&v| print::in_full(v)), body.span);
            // In the older logic a user's definition may not call `apply$`.
            let text = format!("(defn copy {formals} {body})").replace("(apply$ ", "(cons ");
            let next = admitted(&world, &syntax::read_one(&text).unwrap()).world;
            assert_eq!(measures(next.function(copy).unwrap()), measures(function), "{func}");
        }
    }
}

fn summary(world: &World, function: &Function) -> String {
    let definition = function.definition().unwrap();
    let prescription = function.prescription;
    let shells = world.shells().iter().filter(|shell| prescription.types.meets(shell.number.set()));
    let mut types: Vec<String> = shells.map(|shell| shell.recognizer.to_string()).collect();
    if types.len() == world.shells().len() {
        types = vec!["any".into()];
    } else {
        types.extend(prescription.positions().map(|i| definition.formals[i].to_string()));
    }
    let mut line = format!("{} {} {}", function.func, definition.level, types.join("|"));
    measures(function).iter().for_each(|measure| write!(line, " {measure}").unwrap());
    line + "\n"
}

/// Published proofs depend on all of these, which are Nqthm's.
#[test]
fn levels_types_and_measures() {
    let lines = |mode| {
        let world = ground_zero(mode);
        let defined = functions(&world).filter(|function| function.definition().is_some());
        defined.map(|function| summary(&world, function)).collect::<Vec<_>>()
    };
    let (nqthm, mut thm) = (lines(Mode::Nqthm), lines(Mode::Thm));
    thm.retain(|line| !nqthm.contains(line));
    expect![[r#"
        not 0 falsep|truep
        and 0 falsep|truep
        or 0 falsep|truep
        implies 0 falsep|truep
        lessp 0 falsep|truep (count x) (count y)
        greaterp 0 falsep|truep
        leq 0 falsep|truep
        geq 0 falsep|truep
        zerop 0 falsep|truep
        fix 0 numberp
        plus 1 numberp (count x)
        nlistp 0 falsep|truep
        difference 1 numberp (count i) (count j)
        times 2 numberp (count i)
        quotient 2 numberp (count i)
        remainder 2 numberp (count i)
        member 1 falsep|truep (count lst)
        iff 0 falsep|truep
        identity 0 x
        ord-lessp 1 falsep|truep (count x) (count y)
        ordinalp 2 falsep|truep (count x)
        assoc 1 any (count l)
        pairlist 1 litatom|listp (count x)
        fix-cost 1 falsep|listp
        strip-cars 1 litatom|listp (count l)
        sum-cdrs 2 numberp (count l)
        v&c$ 3 falsep|litatom|listp
        v&c-apply$ 3 falsep|listp
        apply$ 3 any
        eval$ 4 any (count x)
        quantifier-initial-value 1 any
        add-to-set 1 listp|set
        append 1 listp|y (count x)
        max 0 numberp
        union 2 listp|y (count x)
        quantifier-operation 2 falsep|truep|numberp|listp|arg|rest
        for 5 any (count range)
    "#]]
    .assert_eq(&nqthm.concat());
    expect![[r#"
        lex2 0 falsep|truep
        lex3 0 falsep|truep
        length 1 numberp (count lst)
        subsetp 2 falsep|truep (count x)
        last 1 listp|l (count l)
        lookup 1 any (count alist)
        eval$ 2 any (count x)
    "#]]
    .assert_eq(&thm.concat());
}

#[test]
fn bodies_and_rules_are_stored_in_normal_form() {
    let world = ground_zero(Mode::Nqthm);
    let stored = |func| world.function(func).unwrap().definition().unwrap().stored_body;
    let member = "(if (listp lst) (if (equal x (car lst)) t (member x (cdr lst))) f)";
    assert_eq!(stored(Func::MEMBER), term(&world, member));
    assert!(stored(Func::VALUE_AND_COST).calls(Func::VALUE_AND_COST_APPLY));
    assert!(!stored(Func::VALUE_AND_COST).calls(Func::SUBRP));
    let rules = &world.function(Func::ADD1).unwrap().rules;
    let rebuilt = "(equal (add1 (sub1 x)) (if (numberp x) (if (equal x 0) 1 x) 1))";
    assert_eq!(rules.iter().last().unwrap().conclusion, term(&world, rebuilt));
    let triggers = &world.function(Func::COUNT).unwrap().linear_rules;
    let of_cdr = triggers.iter().filter(|rule| rule.name.text().starts_with("CDR-"));
    let of_cdr: Vec<Term> = of_cdr.map(|rule| rule.trigger).collect();
    assert_eq!(of_cdr, [term(&world, "(count (cdr x))"); 2]);
}

#[test]
fn only_the_interpreter_is_partial_or_disabled() {
    let world = ground_zero(Mode::Nqthm);
    let named = |wanted: fn(&World, &Function) -> bool| {
        let chosen = functions(&world).filter(|function| wanted(&world, function));
        chosen.map(|function| function.func.to_string()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(
        named(|_, function| !function.declaration.total),
        "v&c$ v&c-apply$ apply$ eval$ for"
    );
    assert_eq!(named(|_, function| function.declaration.opaque), "");
    let disabled = named(|world, function| world.status(function.func.name()) == Status::Disabled);
    assert_eq!(disabled, "v&c-apply$ apply$");
}
