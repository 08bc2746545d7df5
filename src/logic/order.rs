//! The term order, and the "worse than" relation that stops runaway backchaining.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::{Constant, Func, Int, Kind, Name, Term, deep};

/// Constants come first; then fewer variables, then smaller size, then the structure decides.
impl Ord for Term {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let (a, b) = (*self, *other);
        if a == b {
            return Ordering::Equal;
        }
        (b.is_const().cmp(&a.is_const()))
            .then(a.var_count().cmp(&b.var_count()))
            .then_with(|| a.cmp_size(b))
            .then_with(|| cmp_structure(a, b))
    }
}

impl PartialOrd for Term {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Term {
    /// Compares sizes exactly, even beyond 64 bits.
    #[inline]
    pub fn cmp_size(self, other: Term) -> Ordering {
        if self.size() == u64::MAX && other.size() == u64::MAX {
            let known = &mut FxHashMap::default();
            return exact_size(self, known).cmp(&exact_size(other, known));
        }
        self.size().cmp(&other.size())
    }

    /// Whether this term, or a part of it, is `other` with more built on or into it.
    pub fn is_worse_than(self, other: Term) -> bool {
        Worse::default().worse(self, other)
    }
}

fn exact_size(term: Term, known: &mut FxHashMap<Term, Int>) -> Int {
    if term.size() < u64::MAX {
        return term.size().into();
    }
    if let Some(size) = known.get(&term) {
        return size.clone();
    }
    let size = match term.constant() {
        Some(Constant::Int(n)) if *n < Int::ZERO => 2 - n,
        Some(Constant::Int(n)) => 1 + n,
        _ => deep(|| term.0.args.iter().fold(Int::ONE, |sum, &arg| sum + exact_size(arg, known))),
    };
    known.insert(term, size.clone());
    size
}

fn cmp_structure(mut a: Term, mut b: Term) -> Ordering {
    loop {
        return match (a.kind(), b.kind()) {
            (Kind::Var(x), Kind::Var(y)) => x.cmp(&y),
            (Kind::Var(_), _) => Ordering::Less,
            (_, Kind::Var(_)) => Ordering::Greater,
            (Kind::Call(f, xs), Kind::Call(g, ys)) if f == g => {
                let Some((&x, &y)) = xs.iter().zip(ys).find(|(x, y)| x != y) else {
                    return Ordering::Equal;
                };
                (a, b) = (x, y);
                continue;
            }
            (Kind::Call(f, _), Kind::Call(g, _)) => f.cmp(&g),
            (Kind::Call(f, _), Kind::Const) => f.name().text().cmp("QUOTE"),
            (Kind::Const, Kind::Call(g, _)) => "QUOTE".cmp(g.name().text()),
            (Kind::Const, Kind::Const) => cmp_constants(a, b),
        };
    }
}

/// A constant as quoted data, down to the point where two different ones first differ.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Datum {
    Int(&'static Int),
    False,
    ShellMark,
    True,
    Atom(Name),
    Node,
}

fn datum(term: Term) -> Datum {
    match term.constant() {
        Some(Constant::Int(n)) => Datum::Int(n),
        Some(Constant::Atom(name)) => Datum::Atom(name),
        _ if term == Term::F => Datum::False,
        _ if term == Term::T => Datum::True,
        _ => Datum::Node,
    }
}

fn cmp_constants(mut a: Term, mut b: Term) -> Ordering {
    loop {
        let (
            Some(Constant::Object(f, xs)),
            Some(Constant::Object(g, ys)),
            Datum::Node,
            Datum::Node,
        ) = (a.constant(), b.constant(), datum(a), datum(b))
        else {
            return datum(a).cmp(&datum(b));
        };
        if f != g {
            return match (f == Func::CONS, g == Func::CONS) {
                (true, _) => datum(xs[0]).cmp(&Datum::ShellMark),
                (_, true) => Datum::ShellMark.cmp(&datum(ys[0])),
                _ => f.cmp(&g),
            };
        }
        let Some((&x, &y)) = xs.iter().zip(ys).find(|(x, y)| x != y) else {
            return Ordering::Equal;
        };
        (a, b) = (x, y);
    }
}

/// Remembers answers, since the plain recursion is exponential.
#[derive(Default)]
struct Worse(FxHashMap<(Term, Term), bool>);

impl Worse {
    fn worse(&mut self, s: Term, t: Term) -> bool {
        match t.kind() {
            Kind::Var(_) => s != t && s.contains(t),
            Kind::Const => !s.is_const() || s.cmp_size(t).is_gt(),
            Kind::Call(func, _) => {
                if s == t || !s.may_call(func) {
                    return false;
                }
                let remember = s.bulk() > 8;
                if remember && let Some(&known) = self.0.get(&(s, t)) {
                    return known;
                }
                let answer = deep(|| {
                    self.directly_worse(s, t)
                        || s.args().iter().any(|&u| u == t || self.worse(u, t))
                });
                if remember {
                    self.0.insert((s, t), answer);
                }
                answer
            }
        }
    }

    fn directly_worse(&mut self, s: Term, t: Term) -> bool {
        let pairs = || s.args().iter().copied().zip(t.args().iter().copied());
        s.func() == t.func()
            && !pairs().any(|(x, y)| (!x.is_call() && y.is_call()) || self.worse(y, x))
            && pairs().any(|(x, y)| self.worse(x, y))
    }
}
