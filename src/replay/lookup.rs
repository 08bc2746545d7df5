//! Finding a library: beside the file, then along the library path, then in the bundle.

use std::path::{Path, PathBuf};

use super::{Input, bundle, holds_events};
use crate::syntax::Source;

/// The identity of a file: paths that lead to the same file give equal locations.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Location {
    Disk(PathBuf),
    Bundled(PathBuf),
}

impl Location {
    /// Whether the file still has this text.
    pub fn holds(&self, source: &Source) -> bool {
        match self {
            Location::Disk(path) => Source::open(path).is_ok_and(|now| now.text() == source.text()),
            Location::Bundled(_) => true,
        }
    }
}

/// The folder of a file that includes others.
#[derive(Clone)]
pub(super) enum Folder {
    Disk(PathBuf),
    Bundled(PathBuf),
}

pub(super) struct Lookup {
    pub found: Option<Input>,
    /// The paths that would have been preferred, had they existed.
    pub absent: Vec<PathBuf>,
}

impl Folder {
    /// A bundled library sees only the bundle, so that no file of a user's can break it.
    pub fn find(&self, name: &str, library_path: &[PathBuf]) -> Lookup {
        let files = file_names(name);
        let mut absent = Vec::new();
        let mut bundle_folders = vec![Path::new("")];
        match self {
            Folder::Bundled(folder) => bundle_folders.insert(0, folder),
            Folder::Disk(folder) => {
                for folder in [folder].into_iter().chain(library_path) {
                    for path in files.iter().map(|file| folder.join(file)) {
                        if path.is_file() {
                            return Lookup { found: Some(Input::file(path)), absent };
                        }
                        absent.push(path);
                    }
                }
            }
        }
        let mut paths =
            bundle_folders.iter().flat_map(|folder| files.iter().map(|f| folder.join(f)));
        let found = paths.find_map(|path| bundle::find(&path));
        Lookup { found: found.map(Input::bundled), absent }
    }
}

/// A file saved in upper case names its libraries in upper case too.
fn file_names(name: &str) -> Vec<String> {
    let mut spellings = vec![name.to_owned(), name.to_lowercase()];
    spellings.dedup();
    if holds_events(Path::new(name)) {
        return spellings;
    }
    spellings.iter().flat_map(|stem| [format!("{stem}.ev"), format!("{stem}.events")]).collect()
}
