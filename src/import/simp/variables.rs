//! The variables that a program declares.

use std::ops::Index;

use indexmap::IndexMap;

use super::read::expected;
use crate::logic::Name;
use crate::syntax::{Diagnostic, Sexp};

pub struct Variable {
    pub name: Sexp,
    pub declared: Sexp,
    /// A `requires` mentions it, so its declared value is only an example.
    pub is_input: bool,
}

pub struct Variables(IndexMap<String, Variable>);

impl Variables {
    pub fn parse(form: &Sexp) -> Result<Variables, Diagnostic> {
        let mut variables = IndexMap::new();
        for declaration in form.as_list().ok_or_else(|| expected(form, "[(name number) ...]"))? {
            let Some([name, declared]) = declaration.as_list() else {
                return Err(expected(declaration, "(name number)"));
            };
            check_name(name)?;
            declared.as_int().ok_or_else(|| expected(declared, "an integer"))?;
            let variable =
                Variable { name: name.clone(), declared: declared.clone(), is_input: false };
            if variables.insert(name.to_string(), variable).is_some() {
                let error = Diagnostic::new(name.span, format!("{name} is declared twice"));
                return Err(error.with_help("upper and lower case are not told apart"));
            }
        }
        Ok(Variables(variables))
    }

    pub fn find(&self, name: &Sexp) -> Result<usize, Diagnostic> {
        name.as_symbol().ok_or_else(|| expected(name, "a variable"))?;
        let index = self.0.get_index_of(&name.to_string());
        index.ok_or_else(|| Diagnostic::new(name.span, format!("{name} is not declared in `vars`")))
    }

    pub fn make_input(&mut self, index: usize) {
        self.0[index].is_input = true;
    }

    pub fn iter(&self) -> impl Iterator<Item = &Variable> {
        self.0.values()
    }
}

impl Index<usize> for Variables {
    type Output = Variable;

    fn index(&self, index: usize) -> &Variable {
        &self.0[index]
    }
}

pub fn check_name(name: &Sexp) -> Result<(), Diagnostic> {
    match name.as_symbol() {
        Some(word)
            if Name::is_legal(word) && !word.contains('~') && !matches!(word, "TRUE" | "FALSE") =>
        {
            Ok(())
        }
        _ => Err(expected(name, "the name of a variable")
            .with_help("a name is a letter, then letters, digits and any of $^&*_-+={}?<>")),
    }
}
