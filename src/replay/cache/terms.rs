//! Terms as a table in which each node is written once and refers only to earlier ones.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::logic::{Constant, Func, Int, Kind, Name, Role, Term, deep};
use crate::world::World;

/// A position in the table.
pub(super) type Ref = usize;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Node<'a> {
    Var(#[serde(borrow)] Cow<'a, str>),
    Atom(#[serde(borrow)] Cow<'a, str>),
    /// In base 16.
    Int(#[serde(borrow)] Cow<'a, str>),
    Object(#[serde(borrow)] Cow<'a, str>, Vec<Ref>),
    Call(#[serde(borrow)] Cow<'a, str>, Vec<Ref>),
}

#[derive(Default)]
pub(super) struct Writer {
    pub nodes: Vec<Node<'static>>,
    written: FxHashMap<Term, Ref>,
}

impl Writer {
    pub fn terms(&mut self, terms: &[Term]) -> Vec<Ref> {
        deep(|| terms.iter().map(|&term| self.term(term)).collect())
    }

    pub fn term(&mut self, term: Term) -> Ref {
        if let Some(&earlier) = self.written.get(&term) {
            return earlier;
        }
        let node = match (term.constant(), term.kind()) {
            (Some(Constant::Int(value)), _) => Node::Int(format!("{value:x}").into()),
            (Some(Constant::Atom(name)), _) => Node::Atom(name.text().into()),
            (Some(Constant::Object(func, parts)), _) => {
                Node::Object(func.name().text().into(), self.terms(parts))
            }
            (None, Kind::Call(func, args)) => {
                Node::Call(func.name().text().into(), self.terms(args))
            }
            (None, _) => Node::Var(term.var_name().map_or("", Name::text).into()),
        };
        self.written.insert(term, self.nodes.len());
        self.nodes.push(node);
        self.nodes.len() - 1
    }
}

pub(super) struct Table(Vec<Term>);

impl Table {
    /// `None` if the nodes are not terms of `world`.
    pub fn read(nodes: &[Node], world: &World) -> Option<Table> {
        let mut table = Table(Vec::with_capacity(nodes.len()));
        for node in nodes {
            let term = match node {
                Node::Var(name) => Term::var(Name::new(name)),
                Node::Atom(name) => Term::literal_atom(Name::new(name)),
                Node::Int(digits) => Term::int(Int::from_str_radix(digits, 16).ok()?),
                Node::Object(name, parts) => {
                    Term::call(function(name, parts.len(), world)?, &table.terms(parts)?)
                }
                Node::Call(name, args) => {
                    Term::unfolded_call(function(name, args.len(), world)?, &table.terms(args)?)
                }
            };
            table.0.push(term);
        }
        Some(table)
    }

    pub fn term(&self, position: Ref) -> Option<Term> {
        self.0.get(position).copied()
    }

    pub fn terms(&self, positions: &[Ref]) -> Option<Vec<Term>> {
        positions.iter().map(|&position| self.term(position)).collect()
    }
}

/// A function whose termination is being proved is not yet in the world.
fn function(name: &str, arity: usize, world: &World) -> Option<Func> {
    let name = Name::new(name);
    let known = world.function_named(name).map(|function| function.func);
    Some(known.unwrap_or_else(|| Func::new(name, arity, Role::Plain)))
        .filter(|f| f.arity() == arity)
}
