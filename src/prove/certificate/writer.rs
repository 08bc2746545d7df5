//! The text of a certificate.
//!
//! The prover gives each library a world of its own, and renames functions and renumbers shells
//! when it joins them. A certificate has one numbering, so a function is known by its event.

use std::fmt::{Display, Write};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::derivation::{Binary, Hole, Item, Line, Literal, Statement, Unary};
use super::interpreter::loop_witness;
use crate::logic::{Constant, Func, Int, Kind, Name, Subst, Term, Type, TypeSet, deep};
use crate::world::{Change, Event, EventId, Mode, World};

const HEADER: &str = "nqrs-certificate 1";

/// A line of the table of terms.
#[derive(PartialEq, Eq, Hash)]
enum Shape {
    /// A variable, a number or a literal atom, which are the same in every world.
    Leaf(Term),
    Call(usize, SmallVec<[usize; 4]>),
}

pub struct Writer<'w> {
    pub text: String,
    pub holes: Vec<Hole>,
    world: &'w World,
    /// The number of each event's first function.
    first_functions: FxHashMap<EventId, usize>,
    function_count: usize,
    /// The number of each shell, by that of its constructor.
    shells: FxHashMap<usize, usize>,
    shapes: FxHashMap<Shape, usize>,
    theorems: FxHashMap<Vec<(usize, u64)>, usize>,
    /// These hold for the present world only.
    functions: FxHashMap<Func, usize>,
    terms: FxHashMap<Term, usize>,
    masks: FxHashMap<TypeSet, u64>,
}

impl<'w> Writer<'w> {
    pub fn new(ground_zero: &'w World) -> Writer<'w> {
        let mut writer = Writer {
            text: String::new(),
            holes: Vec::new(),
            world: ground_zero,
            first_functions: FxHashMap::default(),
            function_count: 0,
            shells: FxHashMap::default(),
            shapes: FxHashMap::default(),
            theorems: FxHashMap::default(),
            functions: FxHashMap::default(),
            terms: FxHashMap::default(),
            masks: FxHashMap::default(),
        };
        let has_interpreter = ground_zero.mode() == Mode::Nqthm;
        writer.line(HEADER, [if has_interpreter { "nqthm" } else { "thm" }]);
        // It is function 0, and belongs to no event.
        if has_interpreter {
            writer.name_function(loop_witness());
        }
        ground_zero.events().iter().for_each(|event| writer.introduce(event));
        writer
    }

    pub fn line<T: Display>(&mut self, keyword: &str, operands: impl IntoIterator<Item = T>) {
        self.text.push_str(keyword);
        operands
            .into_iter()
            .for_each(|operand| write!(self.text, " {operand}").unwrap_or_default());
        self.text.push('\n');
    }

    /// Moves to a world. Unless it `extends` the last, its symbols may mean other functions.
    pub fn enter(&mut self, world: &'w World, extends: bool) {
        self.world = world;
        self.masks.clear();
        if !extends {
            self.functions.clear();
            self.terms.clear();
        }
    }

    fn name_function(&mut self, func: Func) {
        self.line("function", [func.name().text()]);
        self.function_count += 1;
    }

    pub fn introduce(&mut self, event: &Event) {
        self.first_functions.insert(event.id, self.function_count);
        event.functions().for_each(|func| self.name_function(func));
        for change in &event.changes {
            if let Change::AddShell(shell) = change {
                let constructor = self.function(shell.constructor);
                self.shells.insert(constructor, self.shells.len());
            }
        }
    }

    fn function(&mut self, func: Func) -> usize {
        *self.functions.entry(func).or_insert_with(|| {
            let number = |event: &Event| {
                Some(
                    self.first_functions.get(&event.id)?
                        + event.functions().position(|own| own == func)?,
                )
            };
            self.world.owner(func.name()).and_then(|event| number(event)).unwrap_or_default()
        })
    }

    /// Shells that the world does not have go with the objects of no shell.
    fn mask(&mut self, types: TypeSet) -> u64 {
        if let Some(&mask) = self.masks.get(&types) {
            return mask;
        }
        let mut mask = if types.meets(TypeSet::OTHER) { u64::MAX } else { 0 };
        for shell in self.world.shells() {
            let constructor = self.function(shell.constructor);
            let bit =
                self.shells.get(&constructor).filter(|&&n| n < Type::LIMIT).map_or(0, |n| 1 << n);
            mask = if types.meets(shell.number.set()) { mask | bit } else { mask & !bit };
        }
        self.masks.insert(types, mask);
        mask
    }

    fn term(&mut self, term: Term) -> usize {
        if let Some(&number) = self.terms.get(&term) {
            return number;
        }
        let is_negative =
            matches!(term.constant(), Some(Constant::Int(value)) if *value < Int::ZERO);
        let is_built =
            term.is_call() || is_negative || matches!(term.constant(), Some(Constant::Object(..)));
        let shape = match term.head().filter(|_| is_built) {
            Some(func) => {
                let args =
                    deep(|| term.components().into_iter().map(|arg| self.term(arg)).collect());
                Shape::Call(self.function(func), args)
            }
            None => Shape::Leaf(term),
        };
        let number = self.shapes.get(&shape).copied().unwrap_or_else(|| self.add_shape(shape));
        self.terms.insert(term, number);
        number
    }

    fn add_shape(&mut self, shape: Shape) -> usize {
        match &shape {
            Shape::Call(func, args) => self.line("call", [func].into_iter().chain(args)),
            Shape::Leaf(term) => match (term.kind(), term.as_literal_atom()) {
                (Kind::Var(name), _) => self.line("var", [name.text()]),
                (_, Some(name)) => self.line("atom", [Name::text(name)]),
                _ => self.line("nat", term.as_natural()),
            },
        }
        self.shapes.insert(shape, self.shapes.len());
        self.shapes.len() - 1
    }

    fn literals(&mut self, statement: &[Literal]) -> Vec<(usize, u64)> {
        statement.iter().map(|&Literal(term, types)| (self.term(term), self.mask(types))).collect()
    }

    fn literal_line(&mut self, keyword: &str, literals: &[(usize, u64)]) {
        let spelt = |&(term, mask): &(usize, u64)| {
            std::fmt::from_fn(move |f| match mask {
                _ if mask == TypeSet::NOT_FALSE.bits() => write!(f, "{term}"),
                _ if mask == TypeSet::FALSE.bits() => write!(f, "-{term}"),
                _ => write!(f, "{term}:{mask:x}"),
            })
        };
        self.line(keyword, literals.iter().map(spelt));
    }

    fn number_theorem(&mut self, literals: Vec<(usize, u64)>) -> usize {
        self.theorems.insert(literals, self.theorems.len());
        self.theorems.len() - 1
    }

    /// The number of a theorem. One that has not been derived must be an axiom or an event's formula.
    fn cite(&mut self, statement: &Statement) -> usize {
        let literals = self.literals(statement);
        if let Some(&number) = self.theorems.get(&literals) {
            return number;
        }
        match literals[..] {
            [(formula, mask)] if mask == TypeSet::NOT_FALSE.bits() => self.line("axiom", [formula]),
            _ => self.hole(Hole::Citation, &literals),
        }
        self.number_theorem(literals)
    }

    fn hole(&mut self, hole: Hole, literals: &[(usize, u64)]) {
        self.literal_line(&format!("hole {hole}"), literals);
        self.holes.push(hole);
    }

    pub fn item(&mut self, item: &Item) {
        match item {
            Item::Admit => self.line("admit", None::<usize>),
            Item::Measure(relation, measure) => self.order("measure", *relation, *measure),
            Item::Prescribe(statement) => {
                let theorem = self.cite(statement);
                self.line("prescribe", [theorem]);
            }
            Item::Theorem(statement, proof) => {
                let cited = proof.iter().flatten().filter_map(|line| match line {
                    Line::Use(statement, _) => Some(statement),
                    _ => None,
                });
                if self.is_proved(statement) {
                    return;
                }
                for statement in cited {
                    self.cite(statement);
                }
                if self.is_proved(statement) {
                    return;
                }
                let literals = self.literals(statement);
                match proof {
                    Err(hole) => self.hole(*hole, &literals),
                    Ok(lines) => {
                        self.literal_line("theorem", &literals);
                        lines.iter().for_each(|line| self.step(line));
                        self.line("qed", None::<usize>);
                    }
                }
                self.number_theorem(literals);
            }
        }
    }

    fn is_proved(&mut self, statement: &Statement) -> bool {
        let literals = self.literals(statement);
        self.theorems.contains_key(&literals)
    }

    fn order(&mut self, keyword: &str, relation: Func, measure: Term) {
        let operands = [self.function(relation), self.term(measure)];
        self.line(keyword, operands);
    }

    fn substitution(&mut self, subst: &Subst) -> Vec<usize> {
        let moved = subst
            .pairs()
            .iter()
            .filter(|&&(var, value)| var != value && subst.get(var) == Some(value));
        let mut seen = Vec::new();
        let distinct = moved.filter(|pair| {
            !seen.contains(&pair.0) && {
                seen.push(pair.0);
                true
            }
        });
        distinct.flat_map(|&(var, value)| [var, value]).map(|term| self.term(term)).collect()
    }

    fn step(&mut self, line: &Line) {
        match line {
            Line::Induct(relation, measure) => self.order("induct", *relation, *measure),
            Line::Use(statement, subst) => {
                let (theorem, pairs) = (self.cite(statement), self.substitution(subst));
                self.line("use", [theorem].into_iter().chain(pairs));
            }
            Line::Hypothesis(subst) => {
                let pairs = self.substitution(subst);
                self.line("hypothesis", pairs);
            }
            Line::Have(statement) => {
                let literals = self.literals(statement);
                self.literal_line("have", &literals);
            }
            Line::Done => self.line("done", None::<usize>),
            Line::Unit(clause) => self.line("unit", [clause]),
            &Line::Unary(rule, term) => {
                let term = self.term(term);
                self.line(unary_keyword(rule), [term]);
            }
            &Line::Binary(rule, a, b) => {
                let terms = [self.term(a), self.term(b)];
                self.line(binary_keyword(rule), terms);
            }
            Line::Linear(multiples) => {
                let spelt = multiples.iter().map(|multiple| {
                    let terms = [&multiple.call].into_iter().chain(&multiple.factors);
                    terms.fold(multiple.multiplier.to_string(), |text, &term| {
                        format!("{text}*{}", self.term(term))
                    })
                });
                let operands: Vec<String> = spelt.collect();
                self.line("linear", operands);
            }
        }
    }
}

fn unary_keyword(rule: Unary) -> &'static str {
    match rule {
        Unary::If => "if",
        Unary::Equal => "equal",
        Unary::Recognize => "recognize",
        Unary::Returns => "returns",
        Unary::Open => "open",
        Unary::Evaluate => "evaluate",
        Unary::Construct => "construct",
        Unary::Count => "count",
        Unary::Interpret => "interpret",
        Unary::Halts => "halts",
    }
}

fn binary_keyword(rule: Binary) -> &'static str {
    match rule {
        Binary::Congruence => "congruence",
        Binary::Field => "field",
        Binary::Inject => "inject",
        Binary::Trichotomy => "trichotomy",
    }
}
