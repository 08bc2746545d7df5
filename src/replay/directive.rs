//! The forms that concern files rather than worlds, and where in a file each may stand.

use std::sync::Arc;

use super::{FileReport, Language, bundle};
use crate::events::MergeError;
use crate::prove::Crash;
use crate::syntax::Sexp;
use crate::world::Mode;

/// The longest chain of libraries, each including the next.
pub const MAX_INCLUDE_DEPTH: usize = 1000;

pub(super) enum Directive {
    BootStrap(Mode),
    Include(String),
    MakeLib,
}

/// Why a form was refused before it could be admitted.
#[derive(thiserror::Error)]
pub enum FileFault {
    #[error("expected {0}")]
    Malformed(&'static str),
    #[error("a `.events` file must start with `boot-strap` or `note-lib`")]
    BadStart,
    #[error("`{0}` must be the first form of the file")]
    NotFirst(&'static str),
    #[error("`make-lib` must be the last form of the file")]
    NotLast,
    #[error("`make-lib` must name its own file, \"{0}\"")]
    WrongLibraryName(String),
    #[error("`include` is not allowed in a `.events` file")]
    IncludeInNqthmFile,
    #[error("cannot find the library \"{0}\"")]
    MissingLibrary(String),
    #[error("the libraries include one another: {}", .0.join(" -> "))]
    Cycle(Vec<String>),
    #[error("libraries are nested deeper than the limit of {MAX_INCLUDE_DEPTH}")]
    TooDeep,
    #[error("the library {} does not prove", .0.source.name())]
    BrokenLibrary(Arc<FileReport>),
    #[error("{0}")]
    Clash(MergeError),
    #[error(transparent)]
    Crashed(#[from] Crash),
}

impl std::fmt::Debug for FileFault {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        std::fmt::Display::fmt(self, f)
    }
}

impl FileFault {
    pub fn help(&self) -> Option<String> {
        match self {
            FileFault::BadStart | FileFault::IncludeInNqthmFile => {
                Some("a file whose name ends in `.ev` has no such rule".to_owned())
            }
            FileFault::MissingLibrary(name) => Some(match bundle::closest_library(name) {
                Some(close) => format!("did you mean \"{close}\"?"),
                None => format!(
                    "no {name}.ev or {name}.events is beside this file, in a folder given \
                         with -L, or bundled"
                ),
            }),
            _ => None,
        }
    }
}

/// Where a form stands.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub language: Language,
    pub stem: &'a str,
    pub is_first: bool,
    pub is_last: bool,
}

/// `None` for a form that is left to admission.
pub(super) fn classify(form: &Sexp, place: Place) -> Option<Result<Directive, FileFault>> {
    let strict = place.language == Language::Nqthm;
    Some(match form.as_call() {
        Some(("BOOT-STRAP", _)) if !place.is_first => Err(FileFault::NotFirst("boot-strap")),
        Some(("BOOT-STRAP", args)) => mode(args).map(Directive::BootStrap),
        Some(("NOTE-LIB", _)) if strict && !place.is_first => Err(FileFault::NotFirst("note-lib")),
        Some(("NOTE-LIB", args)) => {
            library_name(args, "(note-lib \"name\")").map(Directive::Include)
        }
        Some(("INCLUDE", _)) if strict => Err(FileFault::IncludeInNqthmFile),
        Some(("INCLUDE", args)) => library_name(args, "(include \"name\")").map(Directive::Include),
        _ if strict && place.is_first => Err(FileFault::BadStart),
        Some(("MAKE-LIB", _)) if strict && !place.is_last => Err(FileFault::NotLast),
        Some(("MAKE-LIB", args)) => library_name(args, "(make-lib \"name\")").and_then(|name| {
            if strict && !name.eq_ignore_ascii_case(place.stem) {
                return Err(FileFault::WrongLibraryName(place.stem.to_owned()));
            }
            Ok(Directive::MakeLib)
        }),
        _ => return None,
    })
}

/// What a report calls a directive.
pub(super) fn name(form: &Sexp) -> Option<String> {
    match form.as_call()? {
        ("BOOT-STRAP", _) => Some("ground-zero".to_owned()),
        ("NOTE-LIB" | "INCLUDE" | "MAKE-LIB", [name, ..]) => {
            name.as_string().map(str::to_lowercase)
        }
        _ => None,
    }
}

fn mode(args: &[Sexp]) -> Result<Mode, FileFault> {
    match args {
        [] => Ok(Mode::Thm),
        [mode] if mode.is("THM") => Ok(Mode::Thm),
        [mode] if mode.is("NQTHM") => Ok(Mode::Nqthm),
        _ => Err(FileFault::Malformed("(boot-strap nqthm) or (boot-strap thm)")),
    }
}

fn library_name(args: &[Sexp], usage: &'static str) -> Result<String, FileFault> {
    let name = match args {
        [name] => name.as_string(),
        [name, compile] if compile.is("T") || compile.is_nil() => name.as_string(),
        _ => None,
    };
    name.filter(|name| !name.is_empty()).map(str::to_owned).ok_or(FileFault::Malformed(usage))
}
