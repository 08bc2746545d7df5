//! Sorts, and their unification.
//!
//! Each mention of `Int` starts a class of its own, and unification merges classes. Two integers
//! are thus in one class if a value can flow between them or they meet in an operation.

use std::rc::Rc;

use petgraph::unionfind::UnionFind;

use crate::logic::deep;

#[derive(Clone)]
pub enum Sort {
    Bool,
    Int(usize),
    /// A parameter of the enclosing `par`, by position.
    Parameter(usize),
    /// Still to be inferred.
    Unknown(usize),
    /// A datatype or a declared sort.
    Named(usize, Rc<[Sort]>),
    /// The sorts of the arguments, then of the result.
    Function(Rc<[Sort]>),
}

impl Sort {
    pub fn parts(&self) -> &[Sort] {
        match self {
            Sort::Named(_, parts) | Sort::Function(parts) => parts,
            _ => &[],
        }
    }

    pub fn instance(&self, arguments: &[Sort]) -> Sort {
        let parts = || deep(|| self.parts().iter().map(|part| part.instance(arguments)).collect());
        match self {
            Sort::Parameter(position) => arguments[*position].clone(),
            Sort::Named(datatype, _) => Sort::Named(*datatype, parts()),
            Sort::Function(_) => Sort::Function(parts()),
            _ => self.clone(),
        }
    }
}

/// The most parts of a sort. Inference can double a sort at every step.
const MAX_SORT_SIZE: usize = 1_000;

#[derive(Default)]
pub struct Unifier {
    solutions: Vec<Option<Sort>>,
    classes: UnionFind<usize>,
}

impl Unifier {
    pub fn unknown(&mut self) -> Sort {
        self.solutions.push(None);
        Sort::Unknown(self.solutions.len() - 1)
    }

    pub fn int(&mut self) -> Sort {
        Sort::Int(self.classes.new_set())
    }

    /// The representative of a class of integers.
    pub fn class(&self, class: usize) -> usize {
        self.classes.find(class)
    }

    /// The sort with its outermost unknowns solved.
    pub fn resolve<'s>(&'s self, mut sort: &'s Sort) -> &'s Sort {
        while let Sort::Unknown(unknown) = sort
            && let Some(solution) = &self.solutions[*unknown]
        {
            sort = solution;
        }
        sort
    }

    /// The sort and all its parts, resolved, or `None` if they are too many.
    pub fn flatten<'s>(&'s self, sort: &'s Sort) -> Option<Vec<&'s Sort>> {
        let mut all = vec![self.resolve(sort)];
        for next in 0..MAX_SORT_SIZE {
            let Some(&sort) = all.get(next) else { return Some(all) };
            all.extend(sort.parts().iter().map(|part| self.resolve(part)));
        }
        None
    }

    /// Makes the two sorts one, or says that they cannot be.
    pub fn unify(&mut self, left: &Sort, right: &Sort) -> bool {
        let mut pending = vec![(left.clone(), right.clone())];
        for _ in 0..MAX_SORT_SIZE {
            let Some((left, right)) = pending.pop() else { return true };
            let (left, right) = (self.resolve(&left).clone(), self.resolve(&right).clone());
            match (&left, &right) {
                (Sort::Unknown(a), Sort::Unknown(b)) if a == b => {}
                // Towards the older one, so that a long list of terms makes no long chain.
                (&Sort::Unknown(a), &Sort::Unknown(b)) => {
                    self.solutions[a.max(b)] = Some(Sort::Unknown(a.min(b)));
                }
                (Sort::Unknown(unknown), other) | (other, Sort::Unknown(unknown)) => {
                    let is_itself = |part: &&Sort| matches!(part, Sort::Unknown(u) if u == unknown);
                    if self.flatten(other).is_none_or(|parts| parts.iter().any(is_itself)) {
                        return false;
                    }
                    self.solutions[*unknown] = Some(other.clone());
                }
                (Sort::Int(a), Sort::Int(b)) => _ = self.classes.union(*a, *b),
                (Sort::Bool, Sort::Bool) => {}
                (Sort::Parameter(a), Sort::Parameter(b)) if a == b => {}
                (Sort::Named(a, _), Sort::Named(b, _)) if a == b => {}
                (Sort::Function(a), Sort::Function(b)) if a.len() == b.len() => {}
                _ => return false,
            }
            if !matches!(left, Sort::Unknown(_)) && !matches!(right, Sort::Unknown(_)) {
                pending.extend(left.parts().iter().cloned().zip(right.parts().iter().cloned()));
            }
        }
        false
    }
}
