//! What a defined function can return, as a fixpoint over its stored body.
//!
//! A term is described as the function itself is: it has one of some types, or it equals one of
//! some formals. A guess that the body bears out is right, by induction along the recursion.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::logic::{Func, Kind, Prescription, Signatures, Term, TypeSet, deep};
use crate::world::{Definition, View};

pub fn infer(view: &View, func: Func, definition: &Definition) -> Prescription {
    let formal = |(i, &var): (usize, &Term)| (var, described(TypeSet::EMPTY, 1 << i));
    let assumed = definition.formals.iter().enumerate().map(formal).collect();
    let nothing = Prescription::of(TypeSet::EMPTY);
    let mut analysis = Analysis { view, func, guess: nothing, assumed };
    loop {
        let wider = either(analysis.guess, analysis.describe(definition.stored_body));
        if wider == analysis.guess {
            // Only a recursion that never ends returns nothing, and to say so would prove `f`.
            return if wider == nothing { Prescription::ANY } else { wider };
        }
        analysis.guess = wider;
    }
}

fn described(types: TypeSet, returned_args: u64) -> Prescription {
    Prescription { types, returned_args }
}

fn either(a: Prescription, b: Prescription) -> Prescription {
    described(a.types | b.types, a.returned_args | b.returned_args)
}

/// The types, if the description refers to no formal.
fn closed(description: Prescription) -> Option<TypeSet> {
    (description.returned_args == 0).then_some(description.types)
}

fn is_one_formal(description: Prescription) -> bool {
    description.types.is_empty() && description.returned_args.is_power_of_two()
}

type Facts = SmallVec<[(Term, Prescription); 2]>;

enum Test {
    Decided(bool),
    Open { when_true: Facts, when_false: Facts },
}

struct Analysis<'a> {
    view: &'a View,
    func: Func,
    guess: Prescription,
    assumed: FxHashMap<Term, Prescription>,
}

impl Analysis<'_> {
    fn describe(&mut self, term: Term) -> Prescription {
        if let Some(shell) = term.constant_type() {
            return Prescription::of(shell.set());
        }
        if let Some(&description) = self.assumed.get(&term) {
            return description;
        }
        let Kind::Call(func, args) = term.kind() else { return Prescription::ANY };
        deep(|| match term.as_if() {
            Some([test, then, otherwise]) => match self.test(test) {
                Test::Decided(truth) => self.describe(if truth { then } else { otherwise }),
                Test::Open { when_true, when_false } => {
                    either(self.under(when_true, then), self.under(when_false, otherwise))
                }
            },
            None => {
                let known =
                    if func == self.func { self.guess } else { self.view.prescription(func) };
                let own = Prescription::of(known.types);
                known.positions().fold(own, |all, i| either(all, self.describe(args[i])))
            }
        })
    }

    fn under(&mut self, facts: Facts, term: Term) -> Prescription {
        let assume = |(subject, fact)| (subject, self.assumed.insert(subject, fact));
        let shadowed: SmallVec<[_; 2]> = facts.into_iter().map(assume).collect();
        let description = self.describe(term);
        for (subject, older) in shadowed.into_iter().rev() {
            match older {
                Some(fact) => self.assumed.insert(subject, fact),
                None => self.assumed.remove(&subject),
            };
        }
        description
    }

    fn test(&mut self, test: Term) -> Test {
        if let Some([a, b]) = test.as_equal() {
            return self.equation(test, a, b);
        }
        let Some(shell) = test.func().and_then(Func::recognizes) else {
            let value = self.describe(test);
            return closed(value).and_then(TypeSet::truth).map(Test::Decided).unwrap_or_else(
                || {
                    let not_false = described(value.types - TypeSet::FALSE, value.returned_args);
                    Test::Open {
                        when_true: smallvec![(test, not_false)],
                        when_false: smallvec![(test, Prescription::of(TypeSet::FALSE))],
                    }
                },
            );
        };
        let (subject, wanted) = (test.args()[0], shell.set());
        let value = self.describe(subject);
        match closed(value) {
            Some(types) if !types.meets(wanted) => Test::Decided(false),
            Some(types) if types.within(wanted) => Test::Decided(true),
            _ => Test::Open {
                when_true: smallvec![(subject, Prescription::of(wanted))],
                when_false: smallvec![(
                    subject,
                    described(value.types - wanted, value.returned_args)
                )],
            },
        }
    }

    fn is_one_value(&self, description: Prescription) -> bool {
        closed(description)
            .is_some_and(|types| types.only().is_some() && types.within(self.view.singletons()))
    }

    fn equation(&mut self, test: Term, a: Term, b: Term) -> Test {
        let (of_a, of_b) = (self.describe(a), self.describe(b));
        let common = described(of_a.types & of_b.types, of_a.returned_args | of_b.returned_args);
        if closed(common) == Some(TypeSet::EMPTY) {
            return Test::Decided(false);
        }
        if of_a == of_b && (self.is_one_value(of_a) || is_one_formal(of_a)) {
            return Test::Decided(true);
        }
        let mut when_true: Facts = smallvec![(test, Prescription::of(TypeSet::TRUE))];
        let mut when_false: Facts = smallvec![(test, Prescription::of(TypeSet::FALSE))];
        let sides = [(a, of_a, of_b), (b, of_b, of_a)];
        for (side, own, other) in sides {
            if own.types != common.types {
                when_true.push((side, common));
            }
            if self.is_one_value(other) {
                when_false.push((side, described(own.types - other.types, own.returned_args)));
            }
        }
        for (side, own, other) in sides {
            if is_one_formal(other) && own.returned_args & other.returned_args != 0 {
                when_false
                    .push((side, described(own.types, own.returned_args ^ other.returned_args)));
            }
        }
        Test::Open { when_true, when_false }
    }
}
