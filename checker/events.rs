//! Admitting events. An event first declares its functions and states its obligations; its axioms
//! are added only once those have been proved.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::error::{Result, invalid, require};
use crate::reader::{Reader, Sexp};
use crate::scope::Named;
use crate::term::{Node, Term, deep};
use crate::theory::{
    BOOLEAN, Definition, FALSE, Field, Func, Gap, Interpretation, Literal, NUMBER, Role, Shell,
    Theory, Types,
};

const COMMON: &str = include_str!("../lib/ground-zero/common.boot");
const NQTHM: &str = include_str!("../lib/ground-zero/nqthm.boot");
const THM: &str = include_str!("../lib/ground-zero/thm.boot");
const LOOP_AXIOMS: &str = include_str!("loops.boot");
const MAX_SHELLS: usize = 63;

/// An event whose obligations are yet to be proved.
#[derive(Default)]
pub struct Pending {
    pub name: Rc<str>,
    pub obligations: Vec<Term>,
    pub effect: Effect,
    /// Whether a measure has been given, and its obligations added.
    measured: bool,
}

#[derive(Default)]
pub enum Effect {
    #[default]
    Nothing,
    Define(Func, Rc<Definition>),
    /// The formula holds. It is all that is known of these new functions.
    Prove(Term, Vec<Func>),
    Assume(Term),
}

impl Theory {
    pub fn ground_zero(has_interpreter: bool) -> Result<Theory> {
        let mut theory = Theory { has_interpreter, ..Theory::default() };
        for (name, arity, types) in [("IF", 3, !0), ("EQUAL", 2, BOOLEAN), ("COUNT", 1, NUMBER)] {
            let func = theory.declare(name, arity)?;
            theory[func].types = types;
            theory.make_primitive(func);
        }
        let text =
            if has_interpreter { [COMMON, NQTHM, LOOP_AXIOMS] } else { [COMMON, THM, ""] }.concat();
        let mut reader = Reader::new(text.as_bytes());
        while reader.has_more()? {
            let form = reader.form()?;
            let Some((command, args)) = form.as_call().filter(|call| call.0 != "SWITCH") else {
                continue;
            };
            let pending = theory.begin(command, args)?;
            let is_interpreter =
                ["V&C$", "V&C-APPLY$", "APPLY$", "EVAL$", "FOR"].contains(&&*pending.name);
            let func = theory.function(&pending.name).ok();
            theory.conclude(Pending { measured: true, ..pending })?;
            match func {
                Some(func) if is_interpreter => {
                    (theory[func].total, theory[func].opaque) = (false, false)
                }
                Some(func) => theory.make_primitive(func),
                None => {}
            }
        }
        theory.scope.end_event(false);
        theory.assumed.clear();
        theory.booted = true;
        Ok(theory)
    }

    pub fn begin(&mut self, command: &str, args: &[Sexp]) -> Result<Pending> {
        let name: Rc<str> =
            args.first().and_then(|name| name.symbol().ok()).unwrap_or_default().into();
        let mut obligations = Vec::new();
        let effect = match (command, args) {
            ("DCL", [_, formals]) => {
                let arity = self.formals(formals.items()?)?.len();
                self.declare(&name, arity).map(|_| Effect::Nothing)?
            }
            ("DEFN", [_, formals, body, ..]) => {
                let formals = self.formals(formals.items()?)?;
                let func = self.declare(&name, formals.len())?;
                let body = self.translate(body)?;
                require!(self.is_closed(body, &formals), "the body has a free variable");
                let mut callees = self.callees(body).into_iter();
                let interprets =
                    callees.any(|f| matches!(self.built_in_name(f), "APPLY$" | "EVAL$"));
                require!(
                    self.has_interpreter || !self.booted || !interprets,
                    "the body calls the evaluator"
                );
                Effect::Define(func, Rc::new(Definition { formals, body }))
            }
            ("ADD-SHELL", [_, bottom, recognizer, fields]) => {
                self.add_shell(&name, bottom, recognizer.symbol()?, fields.items()?)?;
                Effect::Nothing
            }
            ("ADD-AXIOM" | "AXIOM", [_, _, formula, ..]) => {
                self.introduce(&name, Named::default())?;
                Effect::Assume(self.translate(formula)?)
            }
            ("PROVE-LEMMA" | "LEMMA", [_, _, formula, ..]) => {
                self.introduce(&name, Named::default())?;
                obligations.push(self.translate(formula)?);
                Effect::Prove(obligations[0], Vec::new())
            }
            ("CONSTRAIN", [_, _, formula, witnesses, ..]) => {
                self.introduce(&name, Named::default())?;
                self.constrain(formula, witnesses, &mut obligations)?
            }
            ("FUNCTIONALLY-INSTANTIATE", [_, _, formula, old, pairs, ..]) => {
                self.introduce(&name, Named::default())?;
                self.instantiate(formula, old, pairs, &mut obligations)?
            }
            ("DEFN-SK" | "DEFN-SK+", [_, formals, formula, hints @ ..]) => {
                self.define_quantified(&name, formals, formula, hints.first())?
            }
            ("TOGGLE" | "DEFTHEORY" | "SET-STATUS" | "TOGGLE-DEFINED-FUNCTIONS", _) => {
                self.introduce(&name, Named::default()).map(|()| Effect::Nothing)?
            }
            ("ENABLE" | "DISABLE", _) => self.name_switch(&name, command == "ENABLE"),
            ("ENABLE-THEORY" | "DISABLE-THEORY", _) => Effect::Nothing,
            _ => return Err(invalid!("{command} is not an event, or is malformed")),
        };
        Ok(Pending { name, obligations, effect, measured: false })
    }

    /// A switch means nothing here, but `ubt` may refer to its name.
    pub fn name_switch(&mut self, old: &str, on: bool) -> Effect {
        let base =
            [if old.starts_with('*') { "G" } else { "" }, old, if on { "-ON" } else { "-OFF" }]
                .concat();
        let mut names = (0..).map(|k| if k == 0 { base.clone() } else { format!("{base}{k}") });
        if let Some(name) = names.find(|name| !self.scope.is_taken(name)) {
            self.scope.bind(&name, Named::default());
        }
        Effect::Nothing
    }

    pub fn is_closed(&self, term: Term, formals: &[Term]) -> bool {
        self.variables(term).iter().all(|variable| formals.contains(variable))
    }

    /// Checks that the obligations were proved, adds the axioms, and gives the gap that they rest on.
    pub fn conclude(
        &mut self,
        Pending { name, obligations, effect, measured }: Pending,
    ) -> Result<Gap> {
        let mut gap = None;
        for obligation in obligations {
            let proved = self.established.get(&obligation);
            gap = gap.or(proved
                .ok_or_else(|| invalid!("{} is not proved", self.show(obligation)))?
                .clone());
        }
        let (formula, introduced) = match effect {
            Effect::Nothing => return Ok(gap),
            Effect::Prove(formula, introduced) => (formula, introduced),
            Effect::Assume(formula) => {
                self.assumed.push(formula);
                (formula, Vec::new())
            }
            Effect::Define(func, definition) => {
                require!(
                    measured || !self.callees(definition.body).contains(&func),
                    "no measure is given"
                );
                (self.define(func, definition), vec![func])
            }
        };
        introduced.into_iter().for_each(|func| self[func].axiom = Some(formula));
        self.establish(formula, &gap);
        self.scope.bind(&name, Named { func: self.function(&name).ok(), formula: Some(formula) });
        Ok(gap)
    }

    /// Returns the defining equation.
    fn define(&mut self, func: Func, definition: Rc<Definition>) -> Term {
        let Definition { ref formals, body } = *definition;
        // A body that only interprets a quotation is, to the interpreter, the quoted term.
        let quoted = self.args_of(body, "EVAL$").and_then(|[flag, quotation, alist]| {
            let is_plain = self.is_term_flag(flag) && alist == self.standard_alist(formals);
            let term = self.unquote(quotation).filter(|_| is_plain)?;
            (self.quotation(term) == quotation && self.is_closed(term, formals)).then_some(term)
        });
        self[func].opaque = false;
        self[func].opaque = self.is_opaque(body);
        self[func].total = self.is_tame(body, Some(func));
        self[func].interpretation = Interpretation::Body(quoted.unwrap_or(body));
        let call = self.call(func, formals);
        self[func].definition = Some(definition);
        self.build("EQUAL", &[call, body])
    }

    /// The literals that all hold when `smaller` is below `larger` in a well-founded relation.
    pub fn below(&mut self, relation: Func, smaller: Term, larger: Term) -> Result<Vec<Term>> {
        let mut conditions = match self.built_in_name(relation) {
            "LESSP" | "LEX2" | "LEX3" => Vec::new(),
            "ORD-LESSP" => vec![self.build("ORDINALP", &[smaller])],
            _ => return Err(invalid!("{} is not a well-founded relation", self[relation].name)),
        };
        conditions.push(self.call(relation, &[smaller, larger]));
        Ok(conditions)
    }

    /// Obliges a definition to show that the measure falls in every recursive call.
    pub fn measure(&mut self, pending: &mut Pending, relation: Func, measure: Term) -> Result<()> {
        let Effect::Define(func, definition) = &pending.effect else {
            return Err(invalid!("only a definition has a measure"));
        };
        require!(self.is_closed(measure, &definition.formals), "the measure has a free variable");
        require!(!self.callees(measure).contains(func), "the measure calls the new function");
        // What must hold of the smaller measure holds if it does for all values of the formals.
        pending
            .obligations
            .extend(self.below(relation, measure, measure)?.into_iter().rev().skip(1));
        let falls = |theory: &mut Theory, args: &[Term]| {
            let smaller = theory.substitute(measure, &definition.formals, args);
            theory.call(relation, &[smaller, measure])
        };
        pending.obligations.push(self.for_calls(
            definition.body,
            *func,
            &falls,
            &mut FxHashMap::default(),
        ));
        pending.measured = true;
        Ok(())
    }

    /// The formula that `claim` holds of each call of `func` in the term, under the tests of the
    /// `if`s at the top of the term.
    fn for_calls(
        &mut self,
        term: Term,
        func: Func,
        claim: &impl Fn(&mut Theory, &[Term]) -> Term,
        done: &mut FxHashMap<Term, Term>,
    ) -> Term {
        if let Some(&formula) = done.get(&term) {
            return formula;
        }
        let (mut formula, mut ungoverned) = (Term::T, term);
        if let Some([test, then, otherwise]) = self.args_of(term, "IF") {
            let [then, otherwise] =
                [then, otherwise].map(|arm| deep(|| self.for_calls(arm, func, claim, done)));
            formula =
                if then == otherwise { then } else { self.build("IF", &[test, then, otherwise]) };
            ungoverned = test;
        }
        for part in self.parts(ungoverned) {
            if let Node::Call(callee, args) = self.node(part).clone()
                && callee == func
            {
                let claim = claim(self, &args);
                formula = self.build("IF", &[claim, formula, Term::F]);
            }
        }
        done.insert(term, formula);
        formula
    }

    /// The clause that an induction on `literals` may assume: they hold for any smaller measure.
    pub fn hypothesis(
        &mut self,
        literals: &[Literal],
        (relation, measure): (Func, Term),
        (variables, values): (&[Term], &[Term]),
    ) -> Result<Vec<Literal>> {
        let smaller = self.substitute(measure, variables, values);
        let conditions =
            self.below(relation, smaller, measure)?.into_iter().map(|term| Literal(term, FALSE));
        Ok(conditions.chain(self.instance(literals, variables, values)).collect())
    }

    pub fn instance(
        &mut self,
        literals: &[Literal],
        variables: &[Term],
        values: &[Term],
    ) -> Vec<Literal> {
        let mut done = variables.iter().copied().zip(values.iter().copied()).collect();
        let instance =
            |&Literal(term, types)| Literal(self.rebuild(term, &mut done, &Theory::call), types);
        literals.iter().map(instance).collect()
    }

    fn shell_function(
        &mut self,
        name: &str,
        arity: usize,
        role: Role,
        types: Types,
    ) -> Result<Func> {
        let func = self.declare(name, arity)?;
        (self[func].role, self[func].types) = (role, types);
        self.make_primitive(func);
        Ok(func)
    }

    fn add_shell(
        &mut self,
        name: &str,
        bottom: &Sexp,
        recognizer: &str,
        specs: &[Sexp],
    ) -> Result<()> {
        let shell = self.shells.len();
        require!(shell < MAX_SHELLS, "there are too many shells");
        let constructor =
            self.shell_function(name, specs.len(), Role::Constructor(shell), 1 << shell)?;
        self.shell_function(recognizer, 1, Role::Recognizer(shell), BOOLEAN)?;
        self.shells.push(Shell { constructor, bottom: None, fields: Vec::new(), only: None });
        if !bottom.is("NIL") {
            let bottom =
                self.shell_function(bottom.symbol()?, 0, Role::Bottom(shell), 1 << shell)?;
            self.shells[shell].bottom = Some(self.call(bottom, &[]));
        } else if specs.is_empty() {
            self.shells[shell].only = Some(self.call(constructor, &[]));
        }
        for (position, spec) in specs.iter().enumerate() {
            let [accessor, restriction, default] = spec.tuple()?;
            let admits = self.restriction(restriction)?;
            let default = self.checked_call(self.function(default.symbol()?)?, &[])?;
            let is_admitted = self.is_constant(default) && self.own_types(default) & admits != 0;
            require!(is_admitted, "a default does not meet its restriction");
            let accessor = self.shell_function(
                accessor.symbol()?,
                1,
                Role::Accessor(shell, position),
                admits,
            )?;
            self.shells[shell].fields.push(Field { accessor, admits, default });
        }
        Ok(())
    }

    fn restriction(&self, form: &Sexp) -> Result<Types> {
        let Some((kind @ ("ONE-OF" | "NONE-OF"), recognizers)) = form.as_call() else {
            return Err(invalid!("a restriction is expected"));
        };
        let listed = recognizers.iter().try_fold(0, |listed: Types, name| {
            match self[self.function(name.symbol()?)?].role {
                Role::Recognizer(shell) => Ok(listed | 1 << shell),
                _ => Err(invalid!("a recognizer is expected")),
            }
        })?;
        Ok(if kind == "ONE-OF" { listed } else { !listed })
    }
}
