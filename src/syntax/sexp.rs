//! S-expressions. Each has one representation: `()` is the symbol `NIL`, and the tail of a dotted
//! list is an atom other than `NIL`.

use std::mem;
use std::sync::Arc;

use dashu_int::IBig;

use super::{Span, deep};

/// Cloning is O(1). Equality ignores spans.
#[derive(Clone)]
pub struct Sexp {
    pub node: Node,
    pub span: Span,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Node {
    Int(IBig),
    /// In upper case.
    Symbol(Arc<str>),
    String(Arc<str>),
    /// A proper list, never empty.
    List(Arc<[Sexp]>),
    /// At least one element, and the atom after the dot.
    Dotted(Arc<[Sexp]>, Arc<Sexp>),
}

impl Sexp {
    pub fn int(value: impl Into<IBig>, span: Span) -> Sexp {
        Sexp { node: Node::Int(value.into()), span }
    }

    /// The symbol that `text` folds to.
    pub fn symbol(text: &str, span: Span) -> Sexp {
        Sexp { node: Node::Symbol(text.to_ascii_uppercase().into()), span }
    }

    pub fn list(items: impl IntoIterator<Item = Sexp>, span: Span) -> Sexp {
        let items: Arc<[Sexp]> = items.into_iter().collect();
        if items.is_empty() {
            Sexp::symbol("NIL", span)
        } else {
            Sexp { node: Node::List(items), span }
        }
    }

    /// `(head args…)`.
    pub fn call(head: &str, args: impl IntoIterator<Item = Sexp>, span: Span) -> Sexp {
        Sexp::list([Sexp::symbol(head, span)].into_iter().chain(args), span)
    }

    /// `(items… . tail)`.
    pub fn dotted(mut items: Vec<Sexp>, tail: Sexp, span: Span) -> Sexp {
        if items.is_empty() {
            return tail;
        }
        let (more, end) = tail.parts();
        items.extend_from_slice(more);
        match end {
            None => Sexp::list(items, span),
            Some(end) => Sexp { node: Node::Dotted(items.into(), Arc::new(end.clone())), span },
        }
    }

    /// The elements, and the final tail unless it is `NIL`. An atom is all tail.
    pub fn parts(&self) -> (&[Sexp], Option<&Sexp>) {
        match &self.node {
            Node::List(items) => (items, None),
            Node::Dotted(items, tail) => (items, Some(tail)),
            _ => (&[], Some(self).filter(|atom| !atom.is_nil())),
        }
    }

    /// The elements of a proper list, which `NIL` is.
    pub fn as_list(&self) -> Option<&[Sexp]> {
        let (items, tail) = self.parts();
        tail.is_none().then_some(items)
    }

    /// The head and arguments of a proper list that starts with a symbol.
    pub fn as_call(&self) -> Option<(&str, &[Sexp])> {
        let (head, args) = self.as_list()?.split_first()?;
        Some((head.as_symbol()?, args))
    }

    pub fn as_symbol(&self) -> Option<&str> {
        match &self.node {
            Node::Symbol(text) => Some(text),
            _ => None,
        }
    }

    pub fn as_string(&self) -> Option<&str> {
        match &self.node {
            Node::String(text) => Some(text),
            _ => None,
        }
    }

    pub fn as_int(&self) -> Option<&IBig> {
        match &self.node {
            Node::Int(value) => Some(value),
            _ => None,
        }
    }

    /// Whether this is the symbol spelt `text`, in upper case.
    pub fn is(&self, text: &str) -> bool {
        self.as_symbol() == Some(text)
    }

    pub fn is_nil(&self) -> bool {
        self.is("NIL")
    }

    pub fn is_atom(&self) -> bool {
        !matches!(self.node, Node::List(_) | Node::Dotted(..))
    }
}

impl PartialEq for Sexp {
    fn eq(&self, other: &Sexp) -> bool {
        deep(|| self.node == other.node)
    }
}

impl Eq for Sexp {}

impl Drop for Sexp {
    fn drop(&mut self) {
        if !self.is_atom() {
            let node = mem::replace(&mut self.node, Node::Int(IBig::ZERO));
            deep(|| drop(node));
        }
    }
}
