//! Names under a cursor, for the REPL and the language server.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::events::{self, ABBREVIATIONS, DIRECTIVES};
use crate::logic::{Name, print};
use crate::report::style::WIDTH;
use crate::world::World;

/// The token that touches `offset`.
pub fn word_at(text: &str, offset: usize) -> Range<usize> {
    let is_part = |c: char| !c.is_whitespace() && !"()'`,;\"".contains(c);
    let start = text[..offset].trim_end_matches(is_part).len();
    start..text.len() - text[offset..].trim_start_matches(is_part).len()
}

/// In order, the commands and names that start with `prefix`. `more` are in upper case.
pub fn completions<'a>(
    world: Option<&World>,
    more: impl IntoIterator<Item = &'a str>,
    prefix: &str,
) -> Vec<String> {
    let prefix = prefix.to_uppercase();
    let known = world.into_iter().flat_map(World::names).map(Name::text);
    let fixed: Vec<&str> =
        known.chain(events::commands()).chain(DIRECTIVES).chain(ABBREVIATIONS).collect();
    let names = fixed
        .into_iter()
        .chain(more)
        .filter(|name| name.starts_with(&prefix) && Name::is_legal(name));
    names.map(str::to_lowercase).collect::<BTreeSet<_>>().into_iter().collect()
}

/// What can be said of a name that no form spells out: one of ground zero, or a generated one.
pub fn describe(world: &World, name: Name) -> Option<String> {
    let owner = world.owner(name)?.name;
    Some(match (world.formula(name), world.function_named(name)) {
        (Some(formula), _) => format!("; from {owner}\n{}", print::layout(formula, WIDTH)),
        (None, Some(function)) => {
            format!("; {name} is a function of arity {}, from {owner}", function.func.arity())
        }
        (None, None) => format!("; {name} belongs to {owner}"),
    })
}
