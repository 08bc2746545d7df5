//! Each folder of the source uses only those before it.

use std::fs;

use pretty_assertions::assert_eq;
use walkdir::WalkDir;

use crate::support::repository;

const LAYERS: [&str; 12] = [
    "syntax", "logic", "world", "eval", "arith", "prove", "events", "import", "replay", "report",
    "api", "cli",
];

/// The first name of each path that starts with `crate::`, those in braces too.
fn modules_used(code: &str) -> Vec<String> {
    let mut modules = Vec::new();
    for path in code.split("crate::").skip(1) {
        let (mut depth, mut starts) = (0, vec![0]);
        for (position, c) in path.char_indices() {
            depth += i32::from(c == '{') - i32::from(c == '}');
            match (c, depth) {
                (_, ..=0) => break,
                ('{' | ',', 1) => starts.push(position + 1),
                _ => {}
            }
        }
        let name = |start: usize| {
            path[start..].trim_start().chars().take_while(|c| c.is_alphanumeric()).collect()
        };
        modules.extend(starts.into_iter().map(name).filter(|name: &String| !name.is_empty()));
    }
    modules
}

#[test]
fn imports_are_found_in_every_form() {
    assert_eq!(modules_used("use crate::{a::{b, c}, d}; crate::e::f(x, y)"), ["a", "d", "e"]);
}

#[test]
fn folders_depend_one_way() {
    let (source, mut faults) = (repository("src"), Vec::new());
    let rank = |name: &str| LAYERS.iter().position(|layer| *layer == name);
    for file in
        WalkDir::new(&source).into_iter().flatten().filter(|file| file.file_type().is_file())
    {
        let path = file.path().strip_prefix(&source).unwrap();
        let layer = path.iter().next().unwrap().to_str().unwrap().trim_end_matches(".rs");
        // A unit test may build its world from event text.
        if matches!(layer, "lib" | "main" | "fuzzing") || path.ends_with("tests.rs") {
            continue;
        }
        let own = rank(layer).unwrap_or_else(|| panic!("{layer} has no place among the layers"));
        let text = fs::read_to_string(file.path()).unwrap();
        let code = text
            .lines()
            .take_while(|line| *line != "mod tests {")
            .filter(|line| !line.trim_start().starts_with("//"));
        for used in modules_used(&code.collect::<String>()) {
            if rank(&used).is_none_or(|used| used > own) {
                faults.push(format!("{} uses {used}", path.display()));
            }
        }
    }
    assert_eq!(faults, Vec::<String>::new());
}
