//! The rules that come with a shell, under the names and in the order that Nqthm gives them.

use super::{Component, Restriction};
use crate::events::rules::Class;
use crate::logic::{Func, Name, Term, TypeSet};
use crate::world::Shell;

/// With more restricted components than this, the rules that test them all are stored as written:
/// each such component makes a normal form up to four times as large.
const NORMALIZED_LIMIT: usize = 6;

pub struct Axiom {
    pub name: Name,
    pub storage: Storage,
    pub formula: Term,
}

pub enum Storage {
    Class(Class),
    /// As a replacement rule for calls of this function, with its right side as written.
    Verbatim(Func),
}

impl Restriction {
    /// The claim that `value` meets the restriction, or that it does not. `None` if every value does.
    fn claim(&self, meets: bool, value: Term) -> Option<Term> {
        let tests = self.recognizers.iter().map(|&recognizer| Term::call(recognizer, &[value]));
        if meets == self.positive {
            Term::nest(Func::OR, tests)
        } else {
            Term::nest(Func::AND, tests.map(Term::not_))
        }
    }

    fn select(&self, value: Term, if_met: Term, otherwise: Term) -> Term {
        self.claim(true, value).map_or(if_met, |test| Term::if_(test, if_met, otherwise))
    }
}

fn var(text: &str) -> Term {
    Term::var(Name::new(text))
}

fn text(func: Func) -> &'static str {
    func.name().text()
}

fn count(term: Term) -> Term {
    Term::call(Func::COUNT, &[term])
}

fn rewrite(name: String, formula: Term) -> Axiom {
    Axiom { name: Name::new(&name), storage: Storage::Class(Class::Rewrite), formula }
}

pub fn of(shell: &Shell, components: &[Component]) -> Vec<Axiom> {
    let x = var("X");
    let recognized = Term::call(shell.recognizer, &[x]);
    let is_bottom = shell.bottom.map(|bottom| Term::equal(x, Term::call(bottom, &[])));
    if components.is_empty() {
        let is_other = Term::equal(x, Term::call(shell.constructor, &[]));
        let eliminator = is_bottom.map(|is_bottom| {
            let formula = Term::equal(recognized, Term::call(Func::OR, &[is_bottom, is_other]));
            rewrite(format!("{}-ELIMINATOR", text(shell.recognizer)), formula)
        });
        return eliminator.into_iter().collect();
    }
    let constructed = Term::conjunction([recognized].into_iter().chain(is_bottom.map(Term::not_)));
    let vars = components.iter().map(|part| var(text(part.accessor))).collect();
    let writer = Writer { shell, components, vars, x, constructed };
    let mut axioms: Vec<Axiom> =
        (0..components.len()).flat_map(|i| writer.of_accessor(i)).collect();
    axioms.push(writer.equality());
    axioms.extend(writer.reconstruction());
    axioms.push(writer.size());
    axioms
}

struct Writer<'a> {
    shell: &'a Shell,
    components: &'a [Component],
    /// One for each component, named after its accessor.
    vars: Vec<Term>,
    x: Term,
    /// The claim that `x` was made by the constructor.
    constructed: Term,
}

impl Writer<'_> {
    fn construct(&self, component: impl Fn(&Component, Term) -> Term) -> Term {
        let args: Vec<Term> = self.each(component).collect();
        Term::call(self.shell.constructor, &args)
    }

    fn each(
        &self,
        make: impl Fn(&Component, Term) -> Term,
    ) -> impl DoubleEndedIterator<Item = Term> {
        self.components.iter().zip(&self.vars).map(move |(part, &var)| make(part, var))
    }

    fn object(&self) -> Term {
        Term::call(self.shell.constructor, &self.vars)
    }

    fn of_accessor(&self, position: usize) -> Vec<Axiom> {
        let Component { accessor, restriction, field } = &self.components[position];
        let (x, own, default) = (self.x, self.vars[position], field.default_value());
        let access = |object| Term::call(*accessor, &[object]);
        let lessp = |small, large| Term::call(Func::LESSP, &[count(small), count(large)]);
        let rule =
            |suffix: &str, formula| rewrite(format!("{}-{suffix}", text(*accessor)), formula);

        let stored = Term::equal(access(self.object()), restriction.select(own, own, default));
        let foreign = Term::not_(Term::call(self.shell.recognizer, &[x]));
        let defaulted = self.construct(|_, var| if var == own { default } else { var });
        let coerced = restriction
            .claim(false, own)
            .map(|ill_typed| Term::implies(ill_typed, Term::equal(self.object(), defaulted)));
        let rules = [
            Some(rule(text(self.shell.constructor), stored)),
            Some(rule(
                &format!("N{}", text(self.shell.recognizer)),
                Term::implies(foreign, Term::equal(access(x), default)),
            )),
            coerced.map(|formula| rule("TYPE-RESTRICTION", formula)),
            Some(rule("LESSP", Term::implies(self.constructed, lessp(access(x), x)))),
            Some(rule("LESSEQP", Term::not_(lessp(x, access(x))))),
        ];
        rules.into_iter().flatten().collect()
    }

    /// A rule for calls of `func` that tests the type of every restricted component.
    fn about_all(&self, name: String, func: Func, formula: Term) -> Axiom {
        let restricted = self.components.iter().filter(|part| part.field.admits != TypeSet::ANY);
        match rewrite(name, formula) {
            axiom if restricted.count() <= NORMALIZED_LIMIT => axiom,
            axiom => Axiom { storage: Storage::Verbatim(func), ..axiom },
        }
    }

    fn equality(&self) -> Axiom {
        let twin = |part: &Component| var(&format!("{}-", text(part.accessor)));
        let agreements = self.each(|part, a| {
            let (b, default, restriction) =
                (twin(part), part.field.default_value(), &part.restriction);
            let a_kept = restriction.select(b, Term::equal(a, b), Term::equal(a, default));
            let a_lost = restriction.select(b, Term::equal(default, b), Term::T);
            restriction.select(a, a_kept, a_lost)
        });
        let same = Term::equal(self.object(), self.construct(|part, _| twin(part)));
        let name = format!("{}-EQUAL", text(self.shell.constructor));
        self.about_all(name, Func::EQUAL, Term::equal(same, Term::conjunction(agreements)))
    }

    fn reconstruction(&self) -> [Axiom; 2] {
        let accessors: Vec<&str> = self.shell.accessors.iter().copied().map(text).collect();
        let accessors = accessors.join("-");
        let rebuilt = self.construct(|part, _| Term::call(part.accessor, &[self.x]));
        let blank = self.construct(|part, _| part.field.default_value());
        let collapse = rewrite(
            format!("{}-{accessors}", text(self.shell.constructor)),
            Term::equal(rebuilt, Term::if_(self.constructed, self.x, blank)),
        );
        let eliminate = Axiom {
            name: Name::new(&format!("{accessors}-ELIM")),
            storage: Storage::Class(Class::Elim),
            formula: Term::implies(self.constructed, Term::equal(rebuilt, self.x)),
        };
        [collapse, eliminate]
    }

    fn size(&self) -> Axiom {
        let sizes = self.each(|part, var| part.restriction.select(var, count(var), Term::ZERO));
        let total = Term::call(Func::ADD1, &[Term::nest(Func::PLUS, sizes).unwrap_or(Term::ZERO)]);
        let name = format!("COUNT-{}", text(self.shell.constructor));
        self.about_all(name, Func::COUNT, Term::equal(count(self.object()), total))
    }
}
