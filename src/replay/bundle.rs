//! The libraries that are embedded in the binary.

use std::path::{Component, Path, PathBuf};

use include_dir::{Dir, File, include_dir};

use super::holds_events;
use crate::logic::Name;
use crate::syntax;

static BUNDLE: Dir = include_dir!("$CARGO_MANIFEST_DIR/lib");

/// The path without `.` and `..`, if it leads to a file of the bundle.
pub(super) fn find(path: &Path) -> Option<PathBuf> {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::Normal(name) => plain.push(name),
            Component::CurDir => {}
            Component::ParentDir => plain.pop().then_some(())?,
            Component::RootDir | Component::Prefix(_) => return None,
        }
    }
    contents(&plain).map(|_| plain)
}

pub(super) fn contents(path: &Path) -> Option<&'static [u8]> {
    BUNDLE.get_file(path).map(File::contents)
}

fn libraries_in(folder: &'static Dir) -> impl Iterator<Item = &'static File<'static>> {
    folder.files().filter(|file| holds_events(file.path()))
}

fn name_of(library: &File) -> String {
    library.path().with_extension("").display().to_string()
}

/// The library that `name` is most likely a mistake for.
pub(super) fn closest_library(name: &str) -> Option<String> {
    let (mut names, mut folders) = (Vec::new(), vec![&BUNDLE]);
    while let Some(folder) = folders.pop() {
        folders.extend(folder.dirs());
        names.extend(libraries_in(folder).map(name_of));
    }
    names.sort();
    let mut names = names.iter().map(String::as_str);
    let in_folder = format!("/{name}");
    let closest = syntax::closest(name, names.clone());
    closest.or_else(|| names.find(|other| other.ends_with(&in_folder))).map(String::from)
}

/// The general library, outside the folders of the larger developments, that defines `function`.
pub(super) fn library_defining(function: Name) -> Option<String> {
    let start = format!("\n(defn {function} ");
    let defines = |file: &&File| file.contents_utf8().is_some_and(|text| text.contains(&start));
    libraries_in(&BUNDLE).filter(defines).map(name_of).min()
}
