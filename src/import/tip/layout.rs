//! How the values of each monomorphic type are represented in the untyped logic.
//!
//! Fields are restricted wherever the shell principle allows, so that one recognizer vouches for
//! a whole value. A value that is in none of a type's shells behaves as its default constructor.

use std::rc::Rc;

use crate::logic::{Func, Term};
use crate::syntax::Span;

#[derive(Clone, Default)]
pub struct Layout {
    /// Every value satisfies one of these. Empty if that cannot be said.
    pub recognizers: Vec<Func>,
    /// A bottom object that can stand in for any ill-typed value.
    pub bottom: Option<Term>,
    /// Whether all that the recognizers admit is a value of the type.
    pub is_exact: bool,
    pub variants: Vec<Variant>,
}

/// How one constructor is represented.
#[derive(Clone)]
pub enum Variant {
    Constant(Term),
    Successor,
    /// With a tag if two constructors share the shell. The tag is its first component.
    Object {
        shell: Rc<Shell>,
        tag: Option<bool>,
    },
}

pub struct Shell {
    pub span: Span,
    pub constructor: Func,
    pub bottom: Option<Func>,
    pub recognizer: Func,
    pub fields: Vec<(Func, Option<Restriction>)>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Restriction {
    /// These recognizers, and the default.
    OneOf(Vec<Func>, Term),
    /// The shell's own recognizer and bottom object.
    Itself,
}

impl Layout {
    pub fn restriction(&self) -> Option<Restriction> {
        let bottom = self.bottom.filter(|_| self.is_exact)?;
        Some(Restriction::OneOf(self.recognizers.clone(), bottom))
    }

    /// `value` if it is of the type, and otherwise something of the type, where that is cheap.
    pub fn coerce(&self, value: Term) -> Term {
        match (self.recognizers.as_slice(), self.bottom) {
            (_, Some(bottom)) if bottom == Term::T => Term::if_(value, Term::T, Term::F),
            (_, Some(bottom)) if bottom == Term::ZERO => Term::call(Func::FIX, &[value]),
            (&[recognizer], Some(bottom)) => {
                Term::if_(Term::call(recognizer, &[value]), value, bottom)
            }
            _ => value,
        }
    }
}

impl Variant {
    pub fn build(&self, fields: &[Term]) -> Term {
        match self {
            Variant::Constant(value) => *value,
            Variant::Successor => Term::call(Func::ADD1, fields),
            Variant::Object { shell, tag } => {
                let args: Vec<Term> =
                    tag.map(Term::bool).into_iter().chain(fields.iter().copied()).collect();
                Term::call(shell.constructor, &args)
            }
        }
    }

    /// Tests that all hold just if this constructor made `value`.
    pub fn tests(&self, value: Term) -> Vec<Term> {
        match self {
            Variant::Constant(constant) => vec![Term::equal(value, *constant)],
            Variant::Successor => vec![Term::not_(Term::call(Func::ZEROP, &[value]))],
            Variant::Object { shell, tag } => {
                let mut built = Term::call(shell.recognizer, &[value]);
                if let Some(bottom) = shell.bottom {
                    let is_bottom = Term::equal(value, Term::call(bottom, &[]));
                    built = Term::call(Func::AND, &[built, Term::not_(is_bottom)]);
                }
                let tagged = tag.map(|tag| {
                    let stored = Term::call(shell.fields[0].0, &[value]);
                    if tag { stored } else { Term::not_(stored) }
                });
                [built].into_iter().chain(tagged).collect()
            }
        }
    }

    pub fn accessor(&self, field: usize) -> Func {
        match self {
            Variant::Object { shell, tag } => shell.fields[field + usize::from(tag.is_some())].0,
            _ => Func::SUB1,
        }
    }

    /// Whether the field is sure to hold a value that its type's recognizers admit.
    pub fn restricts(&self, field: usize) -> bool {
        match self {
            Variant::Object { shell, tag } => {
                shell.fields[field + usize::from(tag.is_some())].1.is_some()
            }
            _ => true,
        }
    }
}

impl Shell {
    /// The names of the rules that come with the shell.
    pub fn rule_names(&self) -> Vec<String> {
        let (constructor, recognizer) =
            (self.constructor.name().text(), self.recognizer.name().text());
        let accessors: Vec<&str> = self.fields.iter().map(|field| field.0.name().text()).collect();
        if accessors.is_empty() {
            return vec![format!("{recognizer}-ELIMINATOR")];
        }
        let all = accessors.join("-");
        let mut rules = vec![format!("{constructor}-EQUAL"), format!("{constructor}-{all}")];
        rules.extend([format!("{all}-ELIM"), format!("COUNT-{constructor}")]);
        for accessor in accessors {
            let endings =
                [constructor, &format!("N{recognizer}"), "TYPE-RESTRICTION", "LESSP", "LESSEQP"];
            rules.extend(endings.map(|ending| format!("{accessor}-{ending}")));
        }
        rules
    }
}
