//! Admitting events. An event first declares its functions and states its obligations; its axioms
//! are added only once those have been proved.

use std::rc::Rc;

use crate::error::{Result, invalid, require};
use crate::reader::{Reader, Sexp};
use crate::scope::Named;
use crate::term::{Func, Term};
use crate::theory::{BOOLEAN, Definition, Effect, Gap, Interpretation, NUMBER, Theory};

const COMMON: &str = include_str!("../lib/ground-zero/common.boot");
const NQTHM: &str = include_str!("../lib/ground-zero/nqthm.boot");
const THM: &str = include_str!("../lib/ground-zero/thm.boot");
const LOOP_AXIOMS: &str = include_str!("loops.boot");

/// An event whose obligations are yet to be proved.
#[derive(Default)]
pub struct Pending {
    pub name: Rc<str>,
    pub obligations: Vec<Term>,
    pub effect: Effect,
    /// Whether a measure has been given, and its obligations added.
    pub measured: bool,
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
        self.scope.bind_numbered(&base);
        Effect::Nothing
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
}
