//! Writes shells, instances and claims as events, giving each instance its final name.

use rustc_hash::FxHashMap;

use super::instances::{Instance, Meaning};
use super::layout::{Restriction, Shell};
use super::names::{Names, placeholder};
use super::statements::Claim;
use super::tidy::{implication, replace_calls};
use crate::logic::{Constant, Func, Name, Role, Subst, Term, deep};
use crate::syntax::{Sexp, Span};

pub struct Emitter<'w> {
    names: Names<'w>,
    final_symbols: FxHashMap<Func, Func>,
    /// Each definition so far, with its own name and those of its formals made anonymous.
    definitions: FxHashMap<(usize, Term), Func>,
    /// The axioms that cannot be rules, and so must be cited.
    cited: Vec<Name>,
    pub events: Vec<Sexp>,
}

impl<'w> Emitter<'w> {
    pub fn new(names: Names<'w>) -> Self {
        let (final_symbols, definitions) = Default::default();
        Emitter { names, final_symbols, definitions, cited: Vec::new(), events: Vec::new() }
    }

    pub fn shell(&mut self, shell: &Shell) {
        let span = shell.span;
        let symbol = |func: Func| Sexp::symbol(func.name().text(), span);
        let fields = shell.fields.iter().map(|(accessor, restriction)| {
            let (kind, recognizers, default) = match restriction {
                None => ("NONE-OF", Vec::new(), None),
                Some(Restriction::Itself) => ("ONE-OF", vec![shell.recognizer], shell.bottom),
                Some(Restriction::OneOf(recognizers, default)) => {
                    ("ONE-OF", recognizers.clone(), default.head())
                }
            };
            let restriction = Sexp::call(kind, recognizers.into_iter().map(symbol), span);
            Sexp::list(
                [symbol(*accessor), restriction, symbol(default.unwrap_or(Func::ZERO))],
                span,
            )
        });
        let bottom = shell.bottom.map_or(Sexp::list([], span), symbol);
        let args =
            [symbol(shell.constructor), bottom, symbol(shell.recognizer), Sexp::list(fields, span)];
        self.events.push(Sexp::call("ADD-SHELL", args, span));
    }

    /// An instance that repeats an earlier one, as those at different types often do, becomes it.
    pub fn instance(&mut self, mut instance: Instance) {
        let (provisional, span) = (instance.func, instance.span);
        if let Some(term) = instance.meaning.term_mut() {
            *term = self.renamed(*term);
        }
        let key = match instance.meaning {
            Meaning::Defined(body) | Meaning::Lookup(body) => {
                Some((provisional.arity(), anonymous(&instance, body)))
            }
            _ => None,
        };
        if let Some(&earlier) = key.and_then(|key| self.definitions.get(&key)) {
            self.final_symbols.insert(provisional, earlier);
            return;
        }
        let func = self.names.function(&instance.name, &instance.qualifier, provisional.arity());
        self.final_symbols.insert(provisional, func);
        self.definitions.extend(key.map(|key| (key, func)));
        let name = Sexp::symbol(func.name().text(), span);
        let mut args = vec![
            name.clone(),
            Sexp::list(instance.formals.iter().map(|&formal| form(formal, span)), span),
        ];
        let head = match instance.meaning {
            Meaning::Declared(_) => "DCL",
            Meaning::Quantified(_) => "DEFN-SK",
            _ => "DEFN",
        };
        args.extend(
            instance
                .meaning
                .term()
                .filter(|_| head != "DCL")
                .map(|body| form(self.renamed(body), span)),
        );
        if let Meaning::Measured(_, measure) = instance.meaning {
            args.push(Sexp::list([Sexp::call("ORD-LESSP", [form(measure, span)], span)], span));
        }
        self.events.push(Sexp::call(head, args, span));
        match instance.meaning {
            Meaning::Declared(Some(formula)) => {
                self.axiom(&format!("{func}-sort"), &Claim { formula, span })
            }
            Meaning::Lookup(_) => {
                let event = Sexp::symbol(self.names.fresh(&format!("{func}-off"), "").text(), span);
                self.events.push(Sexp::call(
                    "TOGGLE",
                    [event, name, Sexp::symbol("T", span)],
                    span,
                ));
            }
            _ => {}
        }
    }

    pub fn axiom(&mut self, name: &str, claim: &Claim) {
        let (name, span) = (self.names.fresh(name, ""), claim.span);
        let formula = self.renamed(claim.formula);
        let rule = as_rule(formula);
        self.cited.extend(rule.is_none().then_some(name));
        let classes = Sexp::list(rule.map(|_| Sexp::symbol("REWRITE", span)), span);
        let args = [Sexp::symbol(name.text(), span), classes, form(rule.unwrap_or(formula), span)];
        self.events.push(Sexp::call("ADD-AXIOM", args, span));
    }

    pub fn goal(&mut self, claim: &Claim) {
        let span = claim.span;
        let name = Sexp::symbol(self.names.fresh("goal", "").text(), span);
        let mut args = vec![name, Sexp::list([], span), form(self.renamed(claim.formula), span)];
        if !self.cited.is_empty() {
            let citations = self.cited.iter().map(|name| Sexp::call(name.text(), [], span));
            args.push(Sexp::list([Sexp::call("USE", citations, span)], span));
        }
        self.events.push(Sexp::call("PROVE-LEMMA", args, span));
    }

    fn renamed(&self, term: Term) -> Term {
        replace_calls(term, &|func, args| Some(Term::call(*self.final_symbols.get(&func)?, args)))
    }
}

fn anonymous(instance: &Instance, body: Term) -> Term {
    let itself = Func::new(Name::new("#"), instance.func.arity(), Role::Plain);
    let body = replace_calls(body, &|func, args| {
        (func == instance.func).then(|| Term::call(itself, args))
    });
    let numbered = instance
        .formals
        .iter()
        .enumerate()
        .map(|(number, &formal)| (formal, placeholder('f', number)));
    numbered.collect::<Subst>().apply(body)
}

/// The formula, turned round if need be, if it makes a rewrite rule.
fn as_rule(formula: Term) -> Option<Term> {
    let [hypothesis, conclusion] = formula.args_of(Func::IMPLIES).unwrap_or([Term::T, formula]);
    let is_target = |term: Term| {
        let is_plain = |func: Func| {
            ![Func::IF, Func::AND, Func::IMPLIES, Func::LESSP, Func::NOT].contains(&func)
        };
        term.func().is_some_and(is_plain)
    };
    let binds =
        |target: Term, other: Term| other.vars().into_iter().all(|var| target.contains(var));
    let conclusion = match conclusion.as_equal() {
        Some([left, right]) if is_target(left) && binds(left, right) => conclusion,
        Some([left, right]) if is_target(right) && binds(right, left) => Term::equal(right, left),
        None if is_target(conclusion.atom()) => conclusion,
        _ => return None,
    };
    Some(implication([hypothesis], conclusion))
}

fn form(term: Term, span: Span) -> Sexp {
    let symbol = |name: Name| Sexp::symbol(name.text(), span);
    match (term.var_name(), term.constant(), term.head()) {
        (Some(name), ..) => symbol(name),
        (_, Some(Constant::Int(value)), _) => Sexp::int(value.clone(), span),
        (_, Some(Constant::Atom(name)), _) => Sexp::call("QUOTE", [symbol(name)], span),
        (_, _, Some(func)) if term != Term::T && term != Term::F => {
            let args: Vec<Sexp> =
                deep(|| term.components().into_iter().map(|arg| form(arg, span)).collect());
            Sexp::call(func.name().text(), args, span)
        }
        _ => Sexp::symbol(if term == Term::F { "F" } else { "T" }, span),
    }
}
