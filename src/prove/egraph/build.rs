//! Putting terms into the graph. What the shells decide at once gets no node, and neither does a
//! branch that is not known to be taken.
//!
//! Each function cites what makes its result equal to the term that it was given.

use egg::Id;
use rustc_hash::FxHashMap;

use super::catalog::EVALUATOR_RATE;
use super::engine::Engine;
use super::language::{Children, Env, Op, Value, Values, bound};
use super::ledger::{Origin, Recipe};
use super::marks::Generation;
use crate::logic::{Args, Builtin, Func, Kind, Prescription, Role, Term, TypeSet, deep};
use crate::prove::Fact;

/// Above this bulk the value of a subterm is remembered, since sharing may hide a huge tree.
const BULKY: u64 = 48;
const FORESIGHT: u8 = 3;

/// One walk over a term.
struct Instantiation<'a> {
    env: &'a [(Term, Value)],
    /// The generation of new nodes; `None` if none may be added.
    generation: Option<Generation>,
    /// How many definitions deep to look through calls that have no node. It cites nothing for that.
    foresight: u8,
    done: FxHashMap<Term, Option<Value>>,
}

impl<'a> Instantiation<'a> {
    fn new(env: &'a [(Term, Value)], generation: Option<Generation>, foresight: u8) -> Self {
        Instantiation { env, generation, foresight, done: FxHashMap::default() }
    }
}

/// A connective as an `if`.
fn conditional(func: Func, args: &[Term]) -> Option<Term> {
    let truth = |term| Term::if_(term, Term::T, Term::F);
    let negation = |term| Term::if_(term, Term::F, Term::T);
    Some(match func.builtin()? {
        Builtin::Not => negation(args[0]),
        Builtin::And => Term::if_(args[0], truth(args[1]), Term::F),
        Builtin::Or => Term::if_(args[0], Term::T, truth(args[1])),
        Builtin::Implies => Term::if_(args[0], truth(args[1]), Term::T),
        Builtin::Iff => Term::if_(args[0], truth(args[1]), negation(args[1])),
        _ => return None,
    })
}

impl Engine<'_, '_> {
    pub fn build(&mut self, term: Term, env: &[(Term, Value)], generation: Generation) -> Value {
        self.instantiate(term, &mut Instantiation::new(env, Some(generation), 0))
            .expect("nodes may be added")
    }

    /// Gives nodes to terms of the goal, in one walk since they may contain one another.
    pub fn build_all(&mut self, terms: impl Iterator<Item = Term>) -> Vec<Value> {
        let walk = &mut Instantiation::new(&[], Some(Generation::default()), 0);
        terms.map(|term| self.instantiate(term, walk).expect("nodes may be added")).collect()
    }

    /// The value of a term, if the graph has it already.
    pub fn peek(&mut self, term: Term, env: &[(Term, Value)]) -> Option<Value> {
        self.instantiate(term, &mut Instantiation::new(env, None, 0))
    }

    /// What a term would come to, for heuristics alone: it cites nothing.
    pub fn glance(&mut self, term: Term, env: &[(Term, Value)]) -> Option<Value> {
        let start = self.graph.start();
        let value = self.instantiate(term, &mut Instantiation::new(env, None, FORESIGHT));
        self.graph.ledger().abandon(start);
        value
    }

    fn instantiate(&mut self, term: Term, walk: &mut Instantiation) -> Option<Value> {
        match term.kind() {
            Kind::Const => Some(Value::Const(term)),
            Kind::Var(_) => {
                let value = match bound(walk.env, term) {
                    Some(value) => value,
                    None => self
                        .node(Op::Var(term), &[], walk.generation.map(|_| Generation::default()))?
                        .into(),
                };
                Some(self.graph.current(value))
            }
            Kind::Call(func, _) if term.bulk() <= BULKY && func != Func::IF => {
                self.instantiate_call(func, term, walk)
            }
            Kind::Call(func, _) => {
                let remember = term.bulk() > BULKY;
                if remember && let Some(&value) = walk.done.get(&term) {
                    return value;
                }
                let value = deep(|| self.instantiate_call(func, term, walk));
                if remember {
                    walk.done.insert(term, value);
                }
                value
            }
        }
    }

    fn instantiate_call(
        &mut self,
        func: Func,
        term: Term,
        walk: &mut Instantiation,
    ) -> Option<Value> {
        self.steps += 1;
        if func == Func::IF {
            return self.instantiate_if(term, walk);
        }
        if let Some(term) = conditional(func, term.args()) {
            return self.instantiate_if(term, walk);
        }
        let mut args = Values::new();
        for &arg in term.args() {
            args.push(self.instantiate(arg, walk)?);
        }
        let value = self.call(func, &args, walk.generation);
        if value.is_some() || walk.foresight == 0 {
            return value;
        }
        let definition = self.view.function(func).enabled_definition()?;
        let env: Env = definition.formals.iter().copied().zip(args).collect();
        let body = definition.recursion.is_none().then_some(definition.stored_body)?;
        self.instantiate(body, &mut Instantiation::new(&env, None, walk.foresight - 1))
    }

    fn instantiate_if(&mut self, term: Term, walk: &mut Instantiation) -> Option<Value> {
        let [test, then, otherwise] = term.as_if()?;
        let start = self.graph.start();
        let test = self.instantiate(test, walk)?;
        if let Some(truth) = self.graph.truth(test) {
            self.graph.cite_types(test);
            return self.instantiate(if truth { then } else { otherwise }, walk);
        }
        if (then, otherwise) == (Term::T, Term::F)
            && self.graph.types(test).within(TypeSet::BOOLEAN)
        {
            self.graph.cite_types(test);
            return Some(test);
        }
        let conditional = self.catalog.conditional(term);
        // Each variable is looked up among the others.
        self.steps += (conditional.captured.len() as u64 / 32).pow(2) * 32;
        let mut children = Values::from_slice(&[test]);
        for &var in &conditional.captured {
            children.push(self.instantiate(var, walk)?);
        }
        let id = self.node(Op::If(term), &children, walk.generation)?;
        // The types were worked out under the test as written, so they rest on how it was built.
        if !term.args()[0].any_subterm(Term::is_call, |part| part.bulk() > BULKY) {
            let reason = self.graph.ledger().conclude(start);
            self.graph.ledger().cite(reason);
            self.graph.restrict(id, conditional.types, reason);
        }
        Some(self.graph.current(id))
    }

    pub fn call(
        &mut self,
        func: Func,
        args: &[Value],
        generation: Option<Generation>,
    ) -> Option<Value> {
        if let Some(value) = self.shortcut(func, args) {
            return Some(value);
        }
        if func == Func::EQUAL
            && let Some(id) = self.node(Op::Call(func), &[args[1], args[0]], None)
        {
            generation.inspect(|generation| self.graph.promote(id, generation.level));
            return Some(self.graph.current(id));
        }
        let id = self.node(Op::Call(func), args, generation)?;
        Some(self.graph.current(id))
    }

    /// The node with these children, which is added if need be and if given a generation.
    pub fn node(
        &mut self,
        op: Op,
        children: &[Value],
        generation: Option<Generation>,
    ) -> Option<Id> {
        let graph = &mut self.graph;
        let Some(generation) = generation else {
            let children: Option<Children> = children.iter().map(|&c| graph.existing(c)).collect();
            return graph.lookup(op, &children?);
        };
        self.steps += 2;
        let children: Children = children.iter().map(|&child| graph.materialize(child)).collect();
        Some(graph.add(op, &children, generation))
    }

    /// The value of a call, if evaluation, the shells or its type give it without any new node.
    pub fn shortcut(&mut self, func: Func, args: &[Value]) -> Option<Value> {
        match *func.role() {
            Role::Recognizer(shell) => {
                return self.recognize(args[0], shell.set()).map(Value::from);
            }
            Role::Accessor { .. } => return self.project(func, args[0]),
            _ if func == Func::EQUAL => return self.compare(args[0], args[1]).map(Value::from),
            _ => {}
        }
        self.evaluate(func, args).or_else(|| self.returned_argument(func, args))
    }

    /// Uses a lemma which says that `func` returns one argument. It is stored as a type
    /// prescription, and as no rule.
    fn returned_argument(&mut self, func: Func, args: &[Value]) -> Option<Value> {
        let visible = self.view.function(func);
        let function = visible.function.as_ref()?;
        let (name, Prescription { types, returned_args }) =
            (function.prescribed_by?, function.prescription);
        let is_identity = types.is_empty() && returned_args.is_power_of_two();
        if !is_identity || visible.hands_off || !self.view.is_enabled(name) {
            return None;
        }
        let position = returned_args.ilog2() as usize;
        self.graph.ledger().cite_fact(name, || Recipe::Identity(name, func, args.into(), position));
        Some(self.graph.current(args[position]))
    }

    fn evaluate(&mut self, func: Func, args: &[Value]) -> Option<Value> {
        let constants: Args =
            args.iter().map(|&arg| self.graph.constant(arg)).collect::<Option<_>>()?;
        let value = if func.builds().is_some() {
            Term::call(func, &constants)
        } else if !self.view.function(func).executable {
            return None;
        } else if let Role::Accessor { shell, position, field } = *func.role() {
            let built = constants[0].head().filter(|head| head.builds() == Some(shell));
            let component = built.and_then(|_| constants[0].components().get(position).copied());
            component.unwrap_or_else(|| field.default_value())
        } else {
            let before = self.catalog.evaluator.steps();
            let value = self.catalog.evaluate(func, &constants, self.budget.remaining());
            self.steps += 2 + (self.catalog.evaluator.steps() - before).div_ceil(EVALUATOR_RATE);
            let value = value?;
            let fact = || Fact::Evaluation { call: Term::call(func, &constants), value };
            self.graph.ledger().cite_fact(func.name(), || Recipe::Ready(fact()));
            value
        };
        args.iter().for_each(|&arg| self.graph.cite_constant(arg));
        Some(Value::Const(value))
    }

    fn recognize(&mut self, value: Value, wanted: TypeSet) -> Option<bool> {
        let types = self.graph.types(value);
        let verdict =
            if types.meets(wanted) { types.within(wanted).then_some(true)? } else { false };
        self.graph.cite_types(value);
        Some(verdict)
    }

    fn project(&mut self, accessor: Func, value: Value) -> Option<Value> {
        if self.graph.constant(value).is_some() {
            return self.evaluate(accessor, &[value]);
        }
        let (&Role::Accessor { shell, position, field }, Value::Node(id)) =
            (accessor.role(), value)
        else {
            return None;
        };
        let built = self.graph.class(id).constructor?;
        let node = self.graph.node(built);
        if !matches!(node.op, Op::Call(func) if func.builds() == Some(shell)) {
            return None;
        }
        let children = node.children.clone();
        if !self.graph.types(children[position]).within(field.admits) {
            return None;
        }
        let laws = self.catalog.laws(accessor);
        let rule = laws.projection.as_ref()?;
        if field.admits != TypeSet::ANY {
            self.graph.cite_types(children[position]);
        }
        self.graph.ledger().cite_same(id, built);
        self.graph.ledger().cite_fact(rule.name, || {
            let vars = rule.conclusion.vars();
            let env: Env = vars.into_iter().zip(children.iter().map(|&c| c.into())).collect();
            Recipe::Instance(Origin::Rule(rule.clone()), env)
        });
        Some(self.graph.current(children[position]))
    }
}
