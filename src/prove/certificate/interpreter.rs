//! Premises for the engines' short cuts through the interpreter, and for metafunctions.

use super::derivation::{Hole, Unary, of_formula};
use super::knowledge::{Knowledge, distinct_calls};
use super::solver::{Premise, Role};
use crate::eval::{Evaluator, hide_untame, is_tame, list_flag, unquote_known};
use crate::logic::quotation::{bind_rest_to_zero, quote, quoted_variable, visible_alist};
use crate::logic::{self, Args, Func, Name, Subst, Term};
use crate::world::Mode;

/// The choice function of the checker's axiom about two `for`s.
pub fn loop_witness() -> Func {
    Func::new(Name::new("FOR.WITNESS"), 10, logic::Role::Plain)
}

fn vars<const N: usize>(names: [&str; N]) -> [Term; N] {
    names.map(|name| Term::var(Name::new(name)))
}

fn car(term: Term) -> Term {
    Term::call(Func::CAR, &[term])
}

fn cdr(term: Term) -> Term {
    Term::call(Func::CDR, &[term])
}

/// The list, and what is left of it after each further element.
fn tails(list: Term) -> impl Iterator<Item = Term> {
    std::iter::successors(Some(list), |&list| Some(cdr(list)))
}

fn eval(flag: Term, form: Term, alist: Term) -> Term {
    Term::call(Func::EVAL, &[flag, form, alist])
}

/// `part` of a `for`, interpreted with the loop's variable bound to `element`.
fn interpreted_at(part: Term, [var, .., alist]: [Term; 6], element: Term) -> Term {
    eval(Term::T, part, Term::cons(Term::cons(var, element), alist))
}

pub struct Shortcuts<'a> {
    pub knowledge: &'a Knowledge<'a>,
    pub premises: &'a mut Vec<Premise>,
}

impl Shortcuts<'_> {
    fn open(&mut self, call: Term) {
        let body = self.knowledge.opened(call);
        self.premises.extend(body.map(|body| Premise::equation(Unary::Open, call, body)));
    }

    fn interpret(&mut self, call: Term, value: Term) {
        self.premises.push(Premise::equation(Unary::Interpret, call, value));
    }

    fn halts(&mut self, call: Term, test: Term) {
        let sides = [Term::if_(call, Term::T, Term::F), test];
        self.premises.push(Premise::Equation { rule: Unary::Halts, subject: call, sides });
    }

    /// The value of `eval$` on a tame quotation and a visible alist.
    fn quoted_value(&self, call: Term) -> Option<Term> {
        let ([flag, form, alist], view) = (call.args_of(Func::EVAL)?, &self.knowledge.view);
        let term = unquote_known(view, form).filter(|&term| is_tame(view, term))?;
        let mut bindings =
            visible_alist(alist).filter(|_| flag.is_const() && flag != list_flag())?;
        bind_rest_to_zero(&mut bindings, term);
        Some(bindings.apply(term))
    }

    /// The function that `name` spells, applied to `part` of each element of the list.
    fn spread(&self, name: Term, list: Term, part: fn(Term) -> Term) -> Term {
        let function =
            name.as_literal_atom().and_then(|name| self.knowledge.world.function_named(name));
        function.map_or(Term::F, |function| {
            let args: Args =
                tails(list).take(function.func.arity()).map(|tail| part(car(tail))).collect();
            Term::call(function.func, &args)
        })
    }

    pub fn shortcut(&mut self, from: Term, to: Term) -> Result<(), Hole> {
        let (Some(func), args) = (from.func(), from.args()) else { return Err(Hole::Interpreter) };
        let has_any_flag =
            !args[0].is_const() && to.func() == Some(func) && to.args()[1..] == args[1..];
        match *args {
            _ if self.knowledge.world.mode() != Mode::Nqthm => return Err(Hole::Interpreter),
            [_, _, _] if has_any_flag => [from, to].into_iter().for_each(|call| self.open(call)),
            [_, form, alist] if func == Func::EVAL => match self.quoted_value(from) {
                Some(value) => self.interpret(from, value),
                None => self.evaluate_call(from, form, alist).ok_or(Hole::Interpreter)?,
            },
            [flag, _, _] if flag == list_flag() => self.open(from),
            [_, _, _] => self.halts(from, Term::T),
            [_, _] if func == Func::VALUE_AND_COST_APPLY => self.apply_with_cost(from),
            [run] if run.is_call_of(Func::VALUE_AND_COST_APPLY) => self.apply_with_cost(run),
            _ => self.interpret(from, to),
        }
        Ok(())
    }

    /// `eval$` of a call of a total function is that function of the `eval$`s of its arguments.
    fn evaluate_call(&mut self, call: Term, form: Term, alist: Term) -> Option<()> {
        let [name, forms] = form.as_cons()?;
        let values = eval(list_flag(), forms, alist);
        let applied = self.spread(name, values, |value| value);
        self.open(call);
        self.interpret(Term::call(Func::APPLY, &[name, values]), applied);
        let arity = self.knowledge.world.function_named(name.as_literal_atom()?)?.func.arity();
        tails(forms).take(arity).for_each(|tail| self.open(eval(list_flag(), tail, alist)));
        // An argument that is missing is 0.
        self.open(eval(Term::T, Term::ZERO, alist));
        Some(())
    }

    fn apply_with_cost(&mut self, run: Term) {
        let (name, list) = (run.args()[0], run.args()[1]);
        if name == Term::literal_atom(Func::IF.name()) {
            return self.open_with_costs(run);
        }
        self.halts(run, Term::not_(Term::call(Func::MEMBER, &[Term::F, list])));
        self.interpret(car(run), Term::if_(run, self.spread(name, list, car), Term::ZERO));
    }

    /// Opens a call, and the additions of a cost in its body.
    fn open_with_costs(&mut self, call: Term) {
        self.open(call);
        let parts = self.knowledge.opened(call).into_iter().flat_map(distinct_calls);
        let costs =
            parts.filter(|part| part.func().is_some_and(|func| func.name().text() == "FIX-COST"));
        costs.for_each(|cost| self.open(cost));
    }

    /// Why the case of a call in the body of `v&c$` may be written with `v&c-apply$`.
    pub fn fold_call_case(&mut self, call: Term, stored_body: Term) {
        let [_, form, alist] = *call.args() else { return };
        let run = |flag, form| Term::call(Func::VALUE_AND_COST, &[flag, form, alist]);
        let folded =
            distinct_calls(stored_body).filter(|part| part.is_call_of(Func::VALUE_AND_COST_APPLY));
        folded.chain([call]).for_each(|call| self.open_with_costs(call));
        tails(cdr(form)).take(3).for_each(|tail| self.open(run(list_flag(), tail)));
        self.open(run(Term::T, Term::ZERO));
    }

    /// Two loops are equal if their parts agree on every element. Returns the element on which
    /// they would not, which the facts about the loop's variable must then be taken to speak of.
    pub fn simplified_loop(&mut self, from: [Term; 6], to: Term) -> Result<Term, Hole> {
        let [var, range, _, op, body, alist] = from;
        let [v, r, o, c, b, a, u, d, e, z] =
            vars(["V", "R", "OP", "C", "B", "A", "U", "D", "E", "Z"]);
        let never = quote(Term::F);
        let other = to.args_of(Func::FOR).unwrap_or_else(|| {
            let empty = Term::call(Func::FOR, &[v, r, never, o, b, a]);
            let axiom = Term::equal(empty, Term::call(Func::QUANTIFIER_INITIAL_VALUE, &[o]));
            let subst = Subst::zip(&[v, r, o, b, a], &[var, range, op, body, alist]);
            self.premises.push(Premise::instance(&of_formula(axiom), subst, Role::Always));
            [var, range, never, op, body, alist]
        });
        let (first, second) = ([v, r, c, o, b, a], [u, r, d, o, e, z]);
        let witness = Term::call(loop_witness(), &[r, o, v, c, b, a, u, d, e, z]);
        let parts = [(c, first), (d, second), (b, first), (e, second)];
        let [c1, c2, b1, b2] = parts.map(|(part, whole)| interpreted_at(part, whole, witness));
        let or = |p, q| Term::call(Func::OR, &[p, q]);
        let is = |name| Term::equal(o, Term::literal_atom(Name::new(name)));
        let counts_truth = or(is("ALWAYS"), or(is("EXISTS"), is("COUNT")));
        let agreements = [Term::call(Func::IFF, &[b1, b2]), Term::equal(b1, b2)];
        let bodies_differ =
            Term::if_(counts_truth, Term::not_(agreements[0]), Term::not_(agreements[1]));
        let differ = Term::if_(c1, or(Term::not_(c2), bodies_differ), c2);
        let are_equal = Term::equal(Term::call(Func::FOR, &first), Term::call(Func::FOR, &second));
        let axiom = or(
            are_equal,
            Term::call(Func::AND, &[Term::call(Func::MEMBER, &[witness, r]), differ]),
        );

        let values = from.into_iter().chain([other[0], other[2], other[4], other[5]]);
        let subst: Subst = first.into_iter().chain([u, d, e, z]).zip(values).collect();
        for part in [c1, c2, b1, b2].map(|part| subst.apply(part)) {
            self.interpret(part, self.quoted_value(part).ok_or(Hole::Interpreter)?);
        }
        let (element, role) = (subst.apply(witness), Role::About(Term::call(Func::FOR, &from)));
        self.premises.push(Premise::instance(&of_formula(axiom), subst, role));
        Ok(element)
    }

    /// The lemma's instance for the quotation of `from`. `meaning` is applied to what is quoted.
    pub fn metafunction(&mut self, lemma: Term, from: Term, meaning: &Subst) -> Option<()> {
        let [before, after] = lemma.as_equal()?;
        let ([_, form, alist], simplified) = (before.args_of(Func::EVAL)?, *after.args().get(1)?);
        let view = &self.knowledge.view;
        let (input, hidden) = hide_untame(view, from);
        let pair = |var| Term::cons(quote(var), meaning.apply(hidden.apply(var)));
        let subst = Subst::zip(
            &[form, alist],
            &[quote(input), Term::list(input.vars().into_iter().map(pair))],
        );
        let (before, run) = (subst.apply(before), subst.apply(simplified));
        let output = Evaluator::new(view).evaluate(run).ok()?;
        let result = logic::quotation::unquote_folding(output, |name| view.function_named(name))?;
        let after = before.with_args(&[before.args()[0], output, before.args()[2]]);
        let from = meaning.apply(from);
        self.premises.extend([
            Premise::Equation { rule: Unary::Interpret, subject: before, sides: [from, before] },
            Premise::instance(&of_formula(lemma), subst, Role::About(before)),
            Premise::equation(Unary::Evaluate, run, output),
        ]);
        self.interpret(after, meaning.apply(hidden.apply(result)));
        Some(())
    }
}

/// The variable that a simplified `for` binds, if the result still shows it.
pub fn bound_variable(simplified: Term) -> Option<Term> {
    quoted_variable(simplified.args_of::<6>(Func::FOR)?[0])
}
