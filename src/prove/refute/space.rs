//! The values that the variables of some terms are meant to range over.

use std::hash::{Hash, Hasher};

use indexmap::IndexSet;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHasher};

use super::infer::{Evidence, Signature};
use crate::logic::{Func, Int, Name, Term, Type, TypeSet, clause, deep};
use crate::world::View;

/// Terms with the same shape are used as values of one type.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct ShapeId(usize);

/// A guessed type: the ways to make one of its values.
#[derive(Default)]
pub(super) struct Shape {
    pub shells: Vec<Type>,
    /// Nothing is known of it, so any value will do. Numbers stand in.
    pub open: bool,
    pub numbers: bool,
    pub negatives: bool,
    pub constants: Vec<Term>,
    pub builders: Vec<Builder>,
}

pub(super) struct Builder {
    pub constructor: Func,
    pub parts: Vec<Part>,
}

#[derive(Clone, Copy)]
pub(super) struct Part {
    pub shape: ShapeId,
    /// Whether it can hold another value of the shape that it is a part of.
    pub recurs: bool,
}

impl Builder {
    pub fn recurs(&self) -> bool {
        self.parts.iter().any(|part| part.recurs)
    }
}

pub struct Space {
    vars: Vec<Term>,
    shapes: Vec<Shape>,
    shape_of: FxHashMap<Term, ShapeId>,
    /// Numbers that the terms or their definitions single out, and their neighbours.
    pub(super) landmarks: Vec<Int>,
}

impl Space {
    pub(super) fn new(view: &View, subterms: &[Term], signature: &Signature) -> Space {
        let classes = &signature.classes;
        let mut shapes: Vec<Shape> =
            classes.iter().map(|c| shape(view, c, classes.len())).collect();
        shapes.push(Shape { open: true, numbers: true, ..Shape::default() });
        end_lists(&mut shapes);
        mark_recursion(&mut shapes);
        let roots = signature.roots.iter().map(|&root| ShapeId(root));
        Space {
            vars: subterms.iter().copied().filter(|term| term.is_var()).collect(),
            shapes,
            shape_of: subterms.iter().copied().zip(roots).collect(),
            landmarks: Vec::new(),
        }
    }

    /// In order of first occurrence. Samples give their values in this order.
    pub fn vars(&self) -> &[Term] {
        &self.vars
    }

    /// The shape of a variable or call among the terms that the space was made for.
    pub fn shape(&self, subterm: Term) -> Option<ShapeId> {
        self.shape_of.get(&subterm).copied()
    }

    pub(super) fn var_shapes(&self) -> impl Iterator<Item = ShapeId> {
        self.vars.iter().map(|var| self.shape_of[var])
    }

    pub(super) fn get(&self, id: ShapeId) -> &Shape {
        &self.shapes[id.0]
    }

    /// A hash that is the same for shapes of different spaces which have much the same values.
    pub fn key(&self, id: ShapeId) -> u64 {
        let mut hasher = FxHasher::default();
        self.hash_shape(id, 3, &mut hasher);
        hasher.finish()
    }

    fn hash_shape(&self, id: ShapeId, depth: usize, hasher: &mut FxHasher) {
        let shape = self.get(id);
        (shape.numbers, shape.negatives, &shape.constants).hash(hasher);
        for builder in &shape.builders {
            builder.constructor.hash(hasher);
            for part in &builder.parts {
                (part.shape == id).hash(hasher);
                if part.shape != id && depth > 0 {
                    self.hash_shape(part.shape, depth - 1, hasher);
                }
            }
        }
    }

    /// The recognizer of the one shell that `subterm` is meant to lie in, applied to it.
    pub fn type_hypothesis(&self, view: &View, subterm: Term) -> Option<Term> {
        let shape = self.get(self.shape(subterm)?);
        let &[shell] = shape.shells.as_slice() else { return None };
        let is_all = shape.constants.iter().all(|value| value.constant_type() == Some(shell));
        is_all.then_some(Term::call(view.shell(shell)?.recognizer, &[subterm]))
    }

    /// Whether `value` is one that the shape is meant to hold.
    pub(super) fn fits(&self, id: ShapeId, value: Term) -> bool {
        let shape = self.get(id);
        if shape.open || shape.constants.contains(&value) {
            return true;
        }
        match value.constant_type() {
            Some(Type::NUMBER) => shape.numbers,
            Some(Type::NEGATIVE) => shape.negatives && value.components()[0] != Term::ZERO,
            Some(Type::ATOM) => shape.shells.contains(&Type::ATOM),
            _ => shape.builders.iter().any(|builder| {
                let mut parts = builder.parts.iter().zip(value.components());
                value.head() == Some(builder.constructor)
                    && deep(|| parts.all(|(part, inner)| self.fits(part.shape, inner)))
            }),
        }
    }

    /// The simplest values of a shape, at most `limit` of them, simplest first.
    pub(super) fn smallest(&self, id: ShapeId, depth: usize, limit: usize) -> Vec<Term> {
        let shape = self.get(id);
        let mut values = shape.constants.clone();
        let magnitudes = 0..=depth as i64;
        values.extend(magnitudes.clone().filter(|_| shape.numbers).map(Term::int));
        values.extend(magnitudes.skip(1).filter(|_| shape.negatives).map(|n| Term::int(-n)));
        for builder in shape.builders.iter().filter(|_| depth > 0) {
            let pools: Vec<Vec<Term>> = builder
                .parts
                .iter()
                .map(|part| self.smallest(part.shape, depth - 1, limit))
                .collect();
            let built = tuples(&pools, limit)
                .into_iter()
                .map(|parts| Term::call(builder.constructor, &parts));
            built.for_each(|value| clause::adjoin(value, &mut values));
        }
        values.sort_by_key(|value| (value.weight(), value.as_natural().cloned()));
        values.truncate(limit);
        values
    }
}

/// The first `limit` ways to pick one value from each pool, early values first.
pub(super) fn tuples(pools: &[Vec<Term>], limit: usize) -> Vec<Vec<Term>> {
    let mut picks = IndexSet::<Vec<usize>, FxBuildHasher>::default();
    if pools.iter().all(|pool| !pool.is_empty()) {
        picks.insert(vec![0; pools.len()]);
    }
    let mut next = 0;
    while next < picks.len() && picks.len() < limit {
        for (position, pool) in pools.iter().enumerate() {
            if picks.len() < limit && picks[next][position] + 1 < pool.len() {
                let mut pick = picks[next].clone();
                pick[position] += 1;
                picks.insert(pick);
            }
        }
        next += 1;
    }
    let values = |pick: &Vec<usize>| pick.iter().zip(pools).map(|(&i, pool)| pool[i]).collect();
    picks.iter().take(limit).map(values).collect()
}

/// `unknown` is the position of the shape that stands for a part with no evidence.
fn shape(view: &View, evidence: &Evidence, unknown: usize) -> Shape {
    let mut shape = Shape { constants: evidence.constants.clone(), ..Shape::default() };
    let mut shells = evidence.shells;
    let is_blank = shells.is_empty() && shape.constants.is_empty();
    if shells.meets(TypeSet::BOOLEAN) || evidence.tested && is_blank {
        shells = shells | TypeSet::BOOLEAN;
    }
    for shell in view.shells().iter().filter(|shell| shells.meets(shell.number.set())) {
        shape.shells.push(shell.number);
        match shell.number {
            Type::NUMBER => shape.numbers = true,
            Type::NEGATIVE => shape.negatives = true,
            Type::ATOM => shape.constants.extend(["A", "B"].map(atom)),
            _ => {
                shape.constants.extend(shell.bottom.map(|bottom| Term::call(bottom, &[])));
                let part = |position| {
                    let known = evidence.parts.iter().find(|p| p.0 == (shell.number, position));
                    Part { shape: ShapeId(known.map_or(unknown, |p| p.1)), recurs: false }
                };
                match (shell.constructor, shell.constructor.arity()) {
                    (constructor, 0) => shape.constants.push(Term::call(constructor, &[])),
                    (constructor, arity) => {
                        let parts = (0..arity).map(part).collect();
                        shape.builders.push(Builder { constructor, parts });
                    }
                }
            }
        }
    }
    if evidence.tested && !is_blank && !shape.numbers {
        clause::adjoin(Term::F, &mut shape.constants);
    }
    if shape.shells.is_empty() && shape.constants != [Term::NIL] {
        // Being compared with some names does not confine a value to them.
        (shape.open, shape.numbers) = (true, true);
    }
    shape
}

pub(super) fn atom(text: &str) -> Term {
    Term::literal_atom(Name::new(text))
}

/// Lets `nil` end every chain of pairs that recurs along its tails.
fn end_lists(shapes: &mut [Shape]) {
    let tail = |shape: &Shape| {
        let pair = shape.builders.iter().find(|builder| builder.constructor == Func::CONS)?;
        Some(pair.parts[1].shape.0)
    };
    for start in 0..shapes.len() {
        let mut tails =
            std::iter::successors(tail(&shapes[start]), |&at| tail(&shapes[at])).take(8);
        if tails.any(|at| at == start) {
            clause::adjoin(Term::NIL, &mut shapes[start].constants);
        }
    }
}

fn mark_recursion(shapes: &mut [Shape]) {
    let edges = shapes.iter().enumerate().flat_map(|(index, shape)| {
        let parts = shape.builders.iter().flat_map(|builder| &builder.parts);
        parts.map(move |part| (index, part.shape.0))
    });
    let mut cycle_of = vec![0; shapes.len()];
    for (number, cycle) in
        kosaraju_scc(&DiGraph::<(), (), usize>::from_edges(edges)).iter().enumerate()
    {
        cycle.iter().for_each(|member| cycle_of[member.index()] = number);
    }
    for (index, shape) in shapes.iter_mut().enumerate() {
        for part in shape.builders.iter_mut().flat_map(|builder| &mut builder.parts) {
            part.recurs = cycle_of[part.shape.0] == cycle_of[index];
        }
    }
}
