//! Legal, distinct and recognisable names for what a problem declares.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::logic::{Func, Name, Role, Term};
use crate::world::World;

const MAX_LENGTH: usize = 48;

pub struct Names<'w> {
    ground_zero: &'w World,
    taken: FxHashSet<String>,
    /// The last number put after each stem.
    counters: FxHashMap<String, usize>,
}

impl<'w> Names<'w> {
    pub fn new(ground_zero: &'w World) -> Self {
        Names { ground_zero, taken: FxHashSet::default(), counters: FxHashMap::default() }
    }

    /// Takes exactly `name`, and says whether it was free.
    pub fn reserve(&mut self, name: &str) -> bool {
        const SYNTAX: &[&str] =
            &["T", "F", "NIL", "QUOTE", "LIST", "LIST*", "LET", "CASE", "COND", "FORALL", "EXISTS"];
        let inside = name.strip_prefix('C').and_then(|rest| rest.strip_suffix('R'));
        let is_selector = inside.is_some_and(|path| path.chars().all(|c| c == 'A' || c == 'D'));
        !is_selector
            && !SYNTAX.contains(&name)
            && self.ground_zero.known(Name::new(name)).is_none()
            && self.taken.insert(name.into())
    }

    /// A new name like `text`. If that is taken, `qualifier` tells the two apart, or else a number.
    pub fn fresh(&mut self, text: &str, qualifier: &str) -> Name {
        let stem = legal(text);
        let mut name = stem.clone();
        if !self.reserve(&name) {
            name = legal(&format!("{stem}-{qualifier}"));
            while !self.reserve(&name) {
                let counter = self.counters.entry(stem.clone()).or_insert(1);
                *counter += 1;
                name = format!("{stem}-{counter}");
            }
        }
        Name::new(&name)
    }

    pub fn function(&mut self, text: &str, qualifier: &str, arity: usize) -> Func {
        Func::new(self.fresh(text, qualifier), arity, Role::Plain)
    }
}

/// Distinct variables.
#[derive(Default)]
pub struct Variables {
    taken: FxHashSet<Term>,
    /// The last number put after each stem.
    counters: FxHashMap<String, usize>,
}

impl Variables {
    /// A new variable named like `text`.
    pub fn fresh(&mut self, text: &str) -> Term {
        let stem = legal(text);
        let counter = self.counters.entry(stem.clone()).or_default();
        let mut name = stem.clone();
        loop {
            let var = Term::var(Name::new(&name));
            if !["T", "F", "NIL"].contains(&name.as_str()) && self.taken.insert(var) {
                return var;
            }
            *counter += 1;
            name = format!("{stem}{counter}");
        }
    }
}

/// `x`, `y`, `z`, `x1` and so on.
pub fn plain_formals(arity: usize) -> Vec<Term> {
    let mut variables = Variables::default();
    (0..arity).map(|position| variables.fresh(["x", "y", "z"][position % 3])).collect()
}

/// A variable that no problem can name, for use while translating.
pub fn placeholder(family: char, number: usize) -> Term {
    Term::var(Name::new(&format!("#{family}{number}")))
}

fn legal(text: &str) -> String {
    let spelt = text.chars().filter_map(|c| match c {
        '\'' => Some('^'),
        '/' | '!' => Some('~'),
        '.' | ' ' => Some('-'),
        _ => Some(c.to_ascii_uppercase()).filter(|&c| Name::is_legal(&format!("A{c}"))),
    });
    let spelt: String = spelt.take(MAX_LENGTH).collect();
    let name = if Name::is_legal(&spelt) { spelt } else { format!("OP{spelt}") };
    name.trim_end_matches('-').into()
}
