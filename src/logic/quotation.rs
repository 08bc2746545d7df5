//! Terms as explicit values, for the interpreter and metafunctions.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::{Args, Func, Kind, Name, Subst, Term, deep};

/// The literal atom `quote`.
pub fn quote_atom() -> Term {
    static ATOM: LazyLock<Term> = LazyLock::new(|| Term::literal_atom(Name::new("QUOTE")));
    *ATOM
}

/// The explicit value that stands for `term`.
pub fn quote(term: Term) -> Term {
    fn walk(term: Term, done: &mut FxHashMap<Term, Term>) -> Term {
        match term.kind() {
            Kind::Var(name) => Term::literal_atom(name),
            Kind::Const => Term::list([quote_atom(), term]),
            Kind::Call(func, args) => {
                if let Some(&quoted) = done.get(&term) {
                    return quoted;
                }
                let args: Args = deep(|| args.iter().map(|&arg| walk(arg, done)).collect());
                let quoted = Term::cons(Term::literal_atom(func.name()), Term::list(args));
                done.insert(term, quoted);
                quoted
            }
        }
    }
    walk(term, &mut FxHashMap::default())
}

/// The term of which `value` is exactly the quotation, over the functions that `lookup` knows.
pub fn unquote(value: Term, lookup: impl Fn(Name) -> Option<Func>) -> Option<Term> {
    Reader::new(&lookup, Folding::Refuse).read(value)
}

/// As [`unquote`], but a constructor applied to constants is read as the constant that it makes.
pub fn unquote_folding(value: Term, lookup: impl Fn(Name) -> Option<Func>) -> Option<Term> {
    Reader::new(&lookup, Folding::Fold).read(value)
}

/// The elements of a constant list that ends in `nil`.
pub fn elements(mut list: Term) -> Option<Args> {
    let mut items = Args::new();
    while let Some([item, rest]) = list.as_cons().filter(|_| list.is_const()) {
        items.push(item);
        list = rest;
    }
    (list == Term::NIL).then_some(items)
}

/// The variable that a literal atom names, if it can name one.
pub fn quoted_variable(atom: Term) -> Option<Term> {
    let name = atom.as_literal_atom()?;
    (!matches!(name.text(), "T" | "F" | "NIL")).then(|| Term::var(name))
}

/// `(list (cons 'v1 v1) ... (cons 'vn vn))`.
pub fn standard_alist(vars: &[Term]) -> Term {
    Term::list(vars.iter().map(|&var| Term::cons(quote(var), var)))
}

/// The first binding of each variable in an alist whose keys are all written out.
///
/// The interpreter gives every other variable the value 0: see [`bind_rest_to_zero`].
pub fn visible_alist(mut alist: Term) -> Option<Subst> {
    let mut bindings = Subst::new();
    while let Some([entry, rest]) = alist.as_cons() {
        let [key, value] = entry.as_cons()?;
        let var = quoted_variable(key)?;
        if bindings.get(var).is_none() {
            bindings.bind(var, value);
        }
        alist = rest;
    }
    (alist == Term::NIL).then_some(bindings)
}

/// Completes the bindings of a visible alist for the interpretation of `term`.
pub fn bind_rest_to_zero(bindings: &mut Subst, term: Term) {
    for var in term.vars() {
        if bindings.get(var).is_none() {
            bindings.bind(var, Term::ZERO);
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Folding {
    Fold,
    Refuse,
}

struct Reader<'a> {
    lookup: &'a dyn Fn(Name) -> Option<Func>,
    folding: Folding,
    done: FxHashMap<Term, Term>,
}

impl<'a> Reader<'a> {
    fn new(lookup: &'a dyn Fn(Name) -> Option<Func>, folding: Folding) -> Self {
        Reader { lookup, folding, done: FxHashMap::default() }
    }

    fn read(&mut self, value: Term) -> Option<Term> {
        let Some([head, rest]) = value.as_cons() else { return quoted_variable(value) };
        if let Some(&term) = self.done.get(&value) {
            return Some(term);
        }
        let forms = elements(rest)?;
        if head == quote_atom() {
            return (forms.len() == 1).then(|| forms[0]);
        }
        let func = (self.lookup)(head.as_literal_atom()?).filter(|f| f.arity() == forms.len())?;
        let args: Args = deep(|| forms.iter().map(|&form| self.read(form)).collect::<Option<_>>())?;
        let term = Term::call(func, &args);
        if term.is_const() && self.folding == Folding::Refuse {
            return None;
        }
        self.done.insert(value, term);
        Some(term)
    }
}
