//! Standard output, standard error, files and exit codes.

use std::fmt::Display;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::replay::Replay;
use crate::report::harmless;
use crate::report::style::{BAD, WARNING, paint};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Accepted = 0,
    NotAccepted = 1,
    BadInput = 2,
    /// What a shell reports of a process that SIGPIPE ended.
    PipeClosed = 141,
}

impl Exit {
    pub fn of(replay: &Replay) -> Exit {
        if replay.is_accepted() {
            Exit::Accepted
        } else if replay.files.iter().any(|file| file.is_unreadable()) {
            Exit::BadInput
        } else {
            Exit::NotAccepted
        }
    }
}

pub type Outcome = Result<Exit, Fatal>;

/// Why a command cannot go on.
pub enum Fatal {
    Message(String),
    /// The reason has been shown.
    Silent(Exit),
}

impl Fatal {
    pub fn new(message: impl Display) -> Fatal {
        Fatal::Message(message.to_string())
    }

    /// `action` is a verb such as "read".
    pub fn file(action: &str, path: &Path, error: impl Display) -> Fatal {
        Fatal::new(format!("cannot {action} {}: {error}", path.display()))
    }

    pub fn report(self) -> Exit {
        match self {
            Fatal::Silent(exit) => exit,
            Fatal::Message(message) => {
                eprint(&format!("{}: {}\n", paint(BAD, "error"), harmless(&message)));
                Exit::BadInput
            }
        }
    }
}

fn unwritten(error: io::Error) -> Fatal {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Fatal::Silent(Exit::PipeClosed),
        _ => Fatal::new(format!("cannot write the output: {error}")),
    }
}

/// Writes to standard output, with colours only where they are wanted.
pub fn print(text: &str) -> Result<(), Fatal> {
    print_data(&for_stream(text, &io::stdout()))
}

/// Writes to standard output exactly what is given.
pub fn print_data(text: &str) -> Result<(), Fatal> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()).map_err(unwritten)
}

pub fn eprint(text: &str) {
    // There is nowhere left to complain of a failure here.
    let _ = io::stderr().write_all(for_stream(text, &io::stderr()).as_bytes());
}

pub fn warn(message: &str) {
    eprint(&format!("{}: {}\n", paint(WARNING, "warning"), harmless(message)));
}

/// Refuses an output that would replace one of the inputs, whatever their names.
pub fn spare_inputs(output: Option<&Path>, inputs: &[PathBuf]) -> Result<(), Fatal> {
    let Some((path, Ok(target))) = output.map(|path| (path, path.canonicalize())) else {
        return Ok(());
    };
    if target.is_file() && inputs.iter().flat_map(|input| input.canonicalize()).any(|i| i == target)
    {
        return Err(Fatal::file("write", path, "it is one of the inputs"));
    }
    Ok(())
}

/// Writes a file, and the folders that lead to it.
pub fn write_file(path: &Path, text: &str) -> Result<(), Fatal> {
    let folders = path.parent().map_or(Ok(()), fs::create_dir_all);
    folders
        .and_then(|()| replace_file(path, text))
        .map_err(|error| Fatal::file("write", path, error))
}

/// If the writing fails, an older file stays whole.
pub fn replace_file(path: &Path, text: &str) -> io::Result<()> {
    // A link, a pipe or a device is written through, and so is a file in a closed folder.
    let old = fs::symlink_metadata(path).ok();
    let old = old.filter(|old| old.is_file() && !old.permissions().readonly());
    let beside = |old| Some((old, NamedTempFile::new_in(path.parent()?.join(".")).ok()?));
    let Some((old, mut new)) = old.and_then(beside) else { return fs::write(path, text) };
    new.write_all(text.as_bytes())?;
    new.as_file().set_permissions(old.permissions())?;
    // A file that is mounted by itself cannot be renamed over.
    new.persist(path).map(drop).or_else(|_| fs::write(path, text))
}

/// Stripping a whole text first takes one write, where a stream takes one for each colour.
fn for_stream(text: &str, stream: &impl anstream::stream::RawStream) -> String {
    match anstream::AutoStream::choice(stream) {
        anstream::ColorChoice::Never => anstream::adapter::strip_str(text).to_string(),
        _ => text.to_owned(),
    }
}
