//! Assumptions about the types of terms, and what follows from them.

use smallvec::{SmallVec, smallvec};

use super::{Builtin, Func, Kind, Prescription, Role, Subst, Term, TypeSet, deep};

/// What type reasoning needs to know about a world.
pub trait Signatures {
    fn prescription(&self, func: Func) -> Prescription;
    /// The shells that have exactly one value.
    fn singletons(&self) -> TypeSet;
    /// The types that `x` can have when `(func x)` has the truth value `holds`, if a rule says.
    fn recognized(&self, func: Func, holds: bool) -> Option<TypeSet>;
}

type Assumptions = SmallVec<[(Term, TypeSet); 4]>;

/// The outcome of assuming a test.
pub enum Split {
    Decided(bool),
    Open(Branches),
}

/// What may be assumed where a test holds, and where it does not.
pub struct Branches {
    when_true: Assumptions,
    when_false: Assumptions,
}

impl Split {
    fn reversed(self) -> Split {
        match self {
            Split::Decided(truth) => Split::Decided(!truth),
            Split::Open(b) => {
                Split::Open(Branches { when_true: b.when_false, when_false: b.when_true })
            }
        }
    }
}

const BUCKETS: usize = 256;
const HUGE_SIZE: u64 = 8192;
/// Inside a huge term the chains of entries are long too.
const STEPS_PER_HUGE_TERM: u64 = 8;

#[derive(Clone, Copy)]
struct Entry {
    term: Term,
    /// The term's head, kept here so that a scan need not visit the term.
    head: Option<Func>,
    types: TypeSet,
    /// The previous entry of the same bucket, counted from 1.
    previous: u32,
    previous_equation: u32,
}

/// A stack of assumptions. The newest entry for a term shadows the older ones.
pub struct Context<'a> {
    signatures: &'a dyn Signatures,
    singletons: TypeSet,
    entries: Vec<Entry>,
    newest: [u32; BUCKETS],
    /// The equations assumed true, chained by their left sides.
    newest_equation: [u32; BUCKETS],
    /// How many huge terms have had their types worked out since this was last asked.
    huge_terms_met: u64,
}

#[inline]
fn bucket(term: Term) -> usize {
    term.content_hash() as usize % BUCKETS
}

#[inline]
fn assumed_equation(term: Term, types: TypeSet) -> Option<[Term; 2]> {
    term.as_equal().filter(|_| types == TypeSet::TRUE)
}

impl<'a> Context<'a> {
    pub fn new(signatures: &'a dyn Signatures) -> Self {
        Context {
            signatures,
            singletons: signatures.singletons(),
            entries: Vec::new(),
            newest: [0; BUCKETS],
            newest_equation: [0; BUCKETS],
            huge_terms_met: 0,
        }
    }

    #[inline]
    pub fn depth(&self) -> usize {
        self.entries.len()
    }

    /// The work on huge terms, for the caller to charge. Asking at each level of one is quadratic.
    #[inline]
    pub fn take_steps(&mut self) -> u64 {
        STEPS_PER_HUGE_TERM * std::mem::take(&mut self.huge_terms_met)
    }

    /// Forgets all that was assumed since the context had this depth.
    #[inline]
    pub fn truncate(&mut self, depth: usize) {
        for entry in self.entries.drain(depth..).rev() {
            self.newest[bucket(entry.term)] = entry.previous;
            if let Some([left, _]) = assumed_equation(entry.term, entry.types) {
                self.newest_equation[bucket(left)] = entry.previous_equation;
            }
        }
    }

    #[inline]
    pub fn push(&mut self, term: Term, types: TypeSet) {
        let position = self.entries.len() as u32 + 1;
        let previous = std::mem::replace(&mut self.newest[bucket(term)], position);
        let previous_equation = assumed_equation(term, types).map_or(0, |[left, _]| {
            std::mem::replace(&mut self.newest_equation[bucket(left)], position)
        });
        self.entries.push(Entry { term, head: term.head(), types, previous, previous_equation });
    }

    /// Makes exactly the assumptions of another context.
    pub fn copy_from(&mut self, other: &Context) {
        self.entries.clone_from(&other.entries);
        (self.newest, self.newest_equation) = (other.newest, other.newest_equation);
    }

    /// Assumes one side of an open test.
    #[inline]
    pub fn enter(&mut self, branches: &Branches, truth: bool) {
        for &(term, types) in if truth { &branches.when_true } else { &branches.when_false } {
            self.push(term, types);
        }
    }

    /// Matches the pattern against the newest term, shadowed or not, that is assumed to be
    /// within `wanted`.
    pub fn find_match(&self, pattern: Term, wanted: TypeSet, bindings: &mut Subst) -> bool {
        let mut entries = self.entries.iter().rev().filter(|entry| entry.types.within(wanted));
        match (pattern.head(), bindings.get(pattern)) {
            (_, Some(bound)) => entries.any(|entry| entry.term == bound),
            (head, None) => entries.any(|entry| {
                (head.is_none() || entry.head == head) && bindings.matches(pattern, entry.term)
            }),
        }
    }

    #[inline]
    pub fn entry(&self, term: Term) -> Option<TypeSet> {
        let mut position = self.newest[bucket(term)];
        while position != 0 {
            let entry = &self.entries[position as usize - 1];
            if entry.term == term {
                return Some(entry.types);
            }
            position = entry.previous;
        }
        None
    }

    /// The right side of the newest equation assumed of `term`.
    #[inline]
    pub fn equated_with(&self, term: Term) -> Option<Term> {
        let mut position = self.newest_equation[bucket(term)];
        while position != 0 {
            let entry = &self.entries[position as usize - 1];
            if let [left, right] = *entry.term.args()
                && left == term
            {
                return Some(right);
            }
            position = entry.previous_equation;
        }
        None
    }

    #[inline]
    pub fn is_singleton(&self, types: TypeSet) -> bool {
        types.within(self.singletons) && types.only().is_some()
    }

    #[inline]
    pub fn types(&mut self, term: Term) -> TypeSet {
        if let Some(types) = self.entry(term) {
            return types;
        }
        match term.kind() {
            Kind::Var(_) => TypeSet::ANY,
            Kind::Const => term.constant_type().map_or(TypeSet::ANY, |shell| shell.set()),
            Kind::Call(func, args) if term.may_be_deep() => {
                self.huge_terms_met += u64::from(term.size() > HUGE_SIZE);
                deep(|| self.types_of_call(func, args))
            }
            Kind::Call(func, args) => self.types_of_call(func, args),
        }
    }

    fn types_of_call(&mut self, func: Func, args: &[Term]) -> TypeSet {
        let boolean = |truth| match truth {
            Some(true) => TypeSet::TRUE,
            Some(false) => TypeSet::FALSE,
            None => TypeSet::BOOLEAN,
        };
        if let Some(shell) = func.recognizes() {
            return boolean(recognition(self.types(args[0]), shell.set()));
        }
        match func.builtin() {
            Some(Builtin::Equal) => {
                let (left, right) = (self.types(args[0]), self.types(args[1]));
                boolean(self.equality(left, right))
            }
            Some(Builtin::Not) => boolean(self.types(args[0]).truth().map(|truth| !truth)),
            Some(Builtin::If) => match self.split(args[0]) {
                Split::Decided(truth) => self.types(args[if truth { 1 } else { 2 }]),
                Split::Open(branches) => {
                    self.types_in(&branches, true, args[1])
                        | self.types_in(&branches, false, args[2])
                }
            },
            _ => {
                let prescription = self.signatures.prescription(func);
                prescription
                    .positions()
                    .fold(prescription.types, |all, i| all | self.types(args[i]))
            }
        }
    }

    fn types_in(&mut self, branches: &Branches, truth: bool, term: Term) -> TypeSet {
        let depth = self.depth();
        self.enter(branches, truth);
        let types = self.types(term);
        self.truncate(depth);
        types
    }

    fn equality(&self, left: TypeSet, right: TypeSet) -> Option<bool> {
        if !left.meets(right) {
            return Some(false);
        }
        (left == right && self.is_singleton(left)).then_some(true)
    }

    /// Whether the term is certainly true or certainly false.
    #[inline]
    pub fn truth(&mut self, term: Term) -> Option<bool> {
        if term.is_const() { Some(term != Term::F) } else { self.types(term).truth() }
    }

    /// As `truth(term) == Some(false)`, without walking a long chain of `if`s that starts otherwise.
    pub fn is_false(&mut self, term: Term) -> bool {
        if let Some([test, then, _]) = term.as_if().filter(|_| self.entry(term).is_none())
            && let Split::Open(branches) = self.split(test)
            && !self.types_in(&branches, true, then).within(TypeSet::FALSE)
        {
            return false;
        }
        self.truth(term) == Some(false)
    }

    pub fn is_boolean(&mut self, term: Term) -> bool {
        self.types(term).within(TypeSet::BOOLEAN)
    }

    /// `t` or `f` if the truth of the term is known, or else the term.
    pub fn decide(&mut self, term: Term) -> Term {
        self.truth(term).map_or(term, Term::bool)
    }

    /// The negation of `decide`.
    pub fn deny(&mut self, term: Term) -> Term {
        self.decide(term).negate()
    }

    /// Decides a test, or says what each outcome allows to be assumed.
    pub fn split(&mut self, test: Term) -> Split {
        match test.as_not() {
            Some(atom) => self.split_atom(atom).reversed(),
            None => self.split_atom(test),
        }
    }

    /// As `split`, and using the rules about compound recognizers too.
    pub fn split_with_rules(&mut self, test: Term) -> Split {
        let atom = test.atom();
        let mut split = self.split_atom(atom);
        if let (Split::Open(branches), Kind::Call(func, &[arg])) = (&mut split, atom.kind()) {
            let sides = [true, false].map(|truth| self.signatures.recognized(func, truth));
            if sides != [None, None] {
                let types = self.types(arg);
                let [if_true, if_false] = sides.map(|side| side.map(|allowed| types & allowed));
                branches.when_true.extend(if_true.map(|narrowed| (arg, narrowed)));
                branches.when_false.extend(if_false.map(|narrowed| (arg, narrowed)));
                if if_true == Some(TypeSet::EMPTY) {
                    split = Split::Decided(false);
                } else if if_false == Some(TypeSet::EMPTY) {
                    split = Split::Decided(true);
                }
            }
        }
        if atom == test { split } else { split.reversed() }
    }

    fn split_atom(&mut self, test: Term) -> Split {
        if let Some([left, right]) = test.as_equal() {
            return self.split_equation(test, left, right);
        }
        let (subject, wanted) = match test.func().and_then(Func::recognizes) {
            Some(shell) => (test.args()[0], shell.set()),
            None => (test, TypeSet::NOT_FALSE),
        };
        let types = self.types(subject);
        let truth = if subject == test { types.truth() } else { recognition(types, wanted) };
        truth.map(Split::Decided).unwrap_or_else(|| {
            Split::Open(Branches {
                when_true: smallvec![(subject, types & wanted)],
                when_false: smallvec![(subject, types - wanted)],
            })
        })
    }

    fn split_equation(&mut self, test: Term, a: Term, b: Term) -> Split {
        if a == b {
            return Split::Decided(true);
        }
        let assumed = |context: &Self, equation| match context.entry(equation) {
            Some(TypeSet::TRUE) => Some(true),
            Some(TypeSet::FALSE) => Some(false),
            _ => None,
        };
        if let Some(truth) = assumed(self, test) {
            return Split::Decided(truth);
        }
        let swapped = Term::equal(b, a);
        if let Some(truth) = assumed(self, swapped) {
            return Split::Decided(truth);
        }
        let (a_types, b_types) = (self.types(a), self.types(b));
        if let Some(truth) = self.equality(a_types, b_types) {
            return Split::Decided(truth);
        }
        let (oriented, low, low_types) =
            if b < a { (test, b, b_types) } else { (swapped, a, a_types) };
        let mut when_true: Assumptions = smallvec![(oriented, TypeSet::TRUE)];
        if low_types != a_types & b_types {
            when_true.push((low, a_types & b_types));
        }
        let mut when_false: Assumptions =
            smallvec![(swapped, TypeSet::FALSE), (test, TypeSet::FALSE)];
        if self.is_singleton(b_types) {
            when_false.push((a, a_types - b_types));
        }
        if self.is_singleton(a_types) {
            when_false.push((b, b_types - a_types));
        }
        Split::Open(Branches { when_true, when_false })
    }

    /// Whether the two terms visibly denote different values.
    pub fn distinct(&mut self, a: Term, b: Term) -> bool {
        if a.is_const() && b.is_const() {
            return a != b;
        }
        let role = |term: Term| term.head().map(Func::role);
        if let (Some(Role::Bottom(_)), Some(Role::Constructor(..)))
        | (Some(Role::Constructor(..)), Some(Role::Bottom(_))) = (role(a), role(b))
        {
            return true;
        }
        let (a_types, b_types) = (self.types(a), self.types(b));
        let is_opaque = |term: Term| term.head().and_then(Func::builds).is_none();
        !a_types.meets(b_types)
            || (is_opaque(a) && is_embedded(a, a_types, b))
            || (is_opaque(b) && is_embedded(b, b_types, a))
    }
}

#[inline]
fn recognition(types: TypeSet, recognized: TypeSet) -> Option<bool> {
    if !types.meets(recognized) { Some(false) } else { types.within(recognized).then_some(true) }
}

/// Whether `whole` stores `part` under constructors, with no component replaced by a default.
fn is_embedded(part: Term, part_types: TypeSet, whole: Term) -> bool {
    let Some(Role::Constructor(_, fields)) = whole.func().map(Func::role) else { return false };
    whole.may_contain(part)
        && whole.args().iter().zip(*fields).any(|(&arg, field)| {
            if arg == part {
                return part_types.within(field.admits);
            }
            arg.func().and_then(Func::builds).is_some_and(|shell| shell.set().within(field.admits))
                && deep(|| is_embedded(part, part_types, arg))
        })
}
