//! Checks the declarations of datatypes, and that each has finite values.

use super::problem::{Constructor, Datatype};
use super::reader::{Node, Tree};
use super::scope::{Checked, Checker, Global};
use super::sorts::Sort;
use crate::logic::deep;
use crate::syntax::Span;

/// The most datatypes that are declared together.
const MAX_MUTUAL: usize = 1_000;
const MAX_CONSTRUCTORS: usize = 10_000;
const MAX_FIELDS: usize = 1_000;

impl Checker {
    pub fn new_datatype(&mut self, name: &Tree, arity: usize, span: Span) -> Checked<()> {
        let sort =
            Sort::Named(self.problem.datatypes.len(), (0..arity).map(Sort::Parameter).collect());
        let name = self.declare_sort(name, arity, sort)?;
        self.problem.datatypes.push(Datatype { name, span, constructors: Vec::new(), default: 0 });
        Ok(())
    }

    /// Gives the latest datatypes their constructors.
    pub fn define_datatypes(&mut self, definitions: &[Tree]) -> Checked<()> {
        if let Some(excess) = definitions.get(MAX_MUTUAL) {
            let message = format!("more than {MAX_MUTUAL} datatypes are declared together");
            return Err(excess.error(message));
        }
        let first = self.problem.datatypes.len() - definitions.len();
        for (datatype, definition) in (first..).zip(definitions) {
            let constructors = self.enter_par(definition)?.list("a list of constructors")?;
            let name = self.problem.datatypes[datatype].name.clone();
            if self.sorts[&name].0 != self.sort_parameters.len() {
                return Err(definition
                    .error(format!("`{name}` was declared with another number of parameters")));
            }
            if let Some(excess) = constructors.get(MAX_CONSTRUCTORS) {
                let message = format!("`{name}` has more than {MAX_CONSTRUCTORS} constructors");
                return Err(excess.error(message));
            }
            for (position, constructor) in constructors.iter().enumerate() {
                let constructor = self.constructor(constructor, datatype, position)?;
                self.problem.datatypes[datatype].constructors.push(constructor);
            }
        }
        let mut pending: Vec<usize> = (first..self.problem.datatypes.len()).collect();
        while let Some(&stuck) = pending.first() {
            let found =
                pending.iter().find_map(|&d| Some((d, self.finite_constructor(d, &pending)?)));
            let Some((datatype, constructor)) = found else {
                let name = &self.problem.datatypes[stuck].name;
                return Err(
                    definitions[stuck - first].error(format!("`{name}` has no finite values"))
                );
            };
            self.problem.datatypes[datatype].default = constructor;
            pending.retain(|&other| other != datatype);
        }
        Ok(())
    }

    /// The constructor with the fewest fields among those that need no value of a pending datatype.
    fn finite_constructor(&self, datatype: usize, pending: &[usize]) -> Option<usize> {
        let constructors = self.problem.datatypes[datatype].constructors.iter().enumerate();
        let finite =
            constructors.filter(|(_, c)| c.fields.iter().all(|f| self.has_values(&f.1, pending)));
        finite.min_by_key(|(_, constructor)| constructor.fields.len()).map(|(position, _)| position)
    }

    fn has_values(&self, sort: &Sort, pending: &[usize]) -> bool {
        if let Sort::Named(datatype, _) = sort {
            let mut constructors = self.problem.datatypes[*datatype].constructors.iter();
            if pending.contains(datatype) || constructors.any(|c| c.fields.is_empty()) {
                return !pending.contains(datatype);
            }
        }
        deep(|| sort.parts().iter().all(|part| self.has_values(part, pending)))
    }

    fn constructor(
        &mut self,
        tree: &Tree,
        datatype: usize,
        constructor: usize,
    ) -> Checked<Constructor> {
        let (name, selectors) = match &tree.node {
            Node::List(items) if !items.is_empty() => (&items[0], &items[1..]),
            _ => (tree, &[][..]),
        };
        let name = self.declare(name, Global::Constructor { datatype, constructor })?;
        if let Some(excess) = selectors.get(MAX_FIELDS) {
            return Err(excess.error(format!("`{name}` has more than {MAX_FIELDS} fields")));
        }
        let fields = selectors.iter().enumerate().map(|(field, selector)| {
            let [name, sort] = selector.tuple("`(SELECTOR SORT)`")?;
            Ok((
                self.declare(name, Global::Selector { datatype, constructor, field })?,
                self.sort(sort)?,
            ))
        });
        Ok(Constructor { name, fields: fields.collect::<Checked<_>>()? })
    }
}
