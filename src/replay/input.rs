//! What can be replayed: a file or a text, in one of the languages that become events.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::lookup::{Folder, Location};
use super::{Checkpoint, FileError, bundle};
use crate::import;
use crate::prove::{Crash, Engine, contained};
use crate::syntax::{self, Diagnostic, Sexp, Source, Span};
use crate::world::World;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Language {
    /// `.ev`, and any extension that means nothing else.
    Friendly,
    /// `.events`.
    Nqthm,
    /// Any other, which an importer turns into events.
    Imported,
}

impl Language {
    /// The language that the extension of `path` names, in either case.
    pub fn named_by(path: &Path) -> Option<Language> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "ev" => Some(Language::Friendly),
            "events" => Some(Language::Nqthm),
            _ => import::translator(path).map(|_| Language::Imported),
        }
    }
}

/// Whether the extension of `path` names a language of events.
pub fn holds_events(path: &Path) -> bool {
    Language::named_by(path).is_some_and(|language| language != Language::Imported)
}

#[derive(Clone)]
pub struct Input {
    origin: Origin,
    content: Option<Content>,
    pub(super) start: Option<Checkpoint>,
}

#[derive(Clone)]
enum Origin {
    Disk(PathBuf),
    /// A path inside the bundle.
    Bundled(PathBuf),
    Memory,
}

#[derive(Clone)]
struct Content {
    source: Arc<Source>,
    forms: Option<Vec<Sexp>>,
}

/// An input's forms, up to its error if it has one.
pub(super) struct Script {
    pub source: Arc<Source>,
    pub forms: Vec<Sexp>,
    pub error: Option<FileError>,
}

impl Input {
    fn new(origin: Origin, content: Option<Content>) -> Input {
        Input { origin, content, start: None }
    }

    /// A file, which is read when its turn comes.
    pub fn file(path: impl Into<PathBuf>) -> Input {
        Input::new(Origin::Disk(path.into()), None)
    }

    /// Events as in a `.ev` file of the current folder.
    pub fn text(source: impl Into<Arc<Source>>) -> Input {
        let content = Content { source: source.into(), forms: None };
        Input::new(Origin::Memory, Some(content))
    }

    /// Events that were made from `source`, into which their spans point.
    pub fn forms(source: impl Into<Arc<Source>>, forms: Vec<Sexp>) -> Input {
        let content = Content { source: source.into(), forms: Some(forms) };
        Input::new(Origin::Memory, Some(content))
    }

    pub(super) fn bundled(path: PathBuf) -> Input {
        Input::new(Origin::Bundled(path), None)
    }

    /// Takes a text as the content of the file at `path`, which need not have been saved.
    pub fn at(self, path: impl Into<PathBuf>) -> Input {
        Input { origin: Origin::Disk(path.into()), ..self }
    }

    /// Goes on from where an earlier replay by the same `Replayer` ended.
    pub fn after(self, start: Checkpoint) -> Input {
        Input { start: Some(start), ..self }
    }

    pub fn name(&self) -> String {
        match (&self.content, &self.origin) {
            (Some(content), _) => content.source.name().to_owned(),
            (None, Origin::Bundled(path)) => format!("<bundled>/{}", path.display()),
            (None, _) => self.path().display().to_string(),
        }
    }

    fn path(&self) -> &Path {
        match &self.origin {
            Origin::Disk(path) | Origin::Bundled(path) => path,
            Origin::Memory => Path::new(""),
        }
    }

    /// The file on disk, if it is one.
    pub(super) fn disk_path(&self) -> Option<PathBuf> {
        matches!(self.origin, Origin::Disk(_)).then(|| self.path().to_owned())
    }

    pub(super) fn stem(&self) -> String {
        self.path().file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    pub(super) fn language(&self) -> Language {
        Language::named_by(self.path()).unwrap_or(Language::Friendly)
    }

    pub(super) fn first_engine(&self) -> Engine {
        match (self.language(), &self.origin) {
            // The rewriter proves the bundled libraries fastest, and a first `include` waits for them.
            (Language::Nqthm, _) | (_, Origin::Bundled(_)) => Engine::Rewrite,
            (Language::Friendly | Language::Imported, _) => Engine::Egraph,
        }
    }

    pub(super) fn location(&self) -> Option<Location> {
        match &self.origin {
            Origin::Disk(path) => path.canonicalize().ok().map(Location::Disk),
            Origin::Bundled(path) => Some(Location::Bundled(path.clone())),
            Origin::Memory => None,
        }
    }

    pub(super) fn folder(&self) -> Folder {
        let parent = self.path().parent().unwrap_or(Path::new("")).to_owned();
        match self.origin {
            Origin::Bundled(_) => Folder::Bundled(parent),
            Origin::Disk(_) | Origin::Memory => Folder::Disk(parent),
        }
    }

    pub(super) fn read(self, start: &World) -> Script {
        let (name, translator) = (self.name(), import::translator(self.path()));
        let source = match (self.content, &self.origin) {
            (Some(Content { source, forms: Some(forms) }), _) => {
                return Script { source, forms, error: None };
            }
            (Some(content), _) => content.source,
            (None, Origin::Disk(path)) => match Source::open(path) {
                Ok(source) => Arc::new(source),
                Err(error) => {
                    let error = Some(FileError::Unreadable(error));
                    return Script {
                        source: Arc::new(Source::new(name, "")),
                        forms: vec![],
                        error,
                    };
                }
            },
            (None, Origin::Bundled(path)) => Arc::new(Source::from_bytes(
                name,
                bundle::contents(path).unwrap_or_default().into(),
            )),
            (None, Origin::Memory) => Arc::new(Source::new(name, "")),
        };
        let translated = translator.map(|translate| {
            let crashed = |crash: Crash| Err(Diagnostic::new(Span::default(), crash.to_string()));
            contained(|| translate(&source, start)).unwrap_or_else(crashed)
        });
        let (forms, error) = match translated {
            Some(Ok(forms)) => (forms, None),
            Some(Err(error)) => (Vec::new(), Some(error)),
            None => {
                let parsed = syntax::read(source.text());
                (parsed.forms, parsed.error)
            }
        };
        Script { source, forms, error: error.map(FileError::Syntax) }
    }
}
