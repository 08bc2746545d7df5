//! Reading or replaying the one file that a command works on.

use std::io;
use std::path::Path;
use std::sync::Arc;

use super::options::Proving;
use super::output::{self, Exit, Fatal};
use crate::prove::{Detail, Interrupt};
use crate::replay::{
    FileReport, Input, Language, OnFailure, Recording, Replay, Replayer, Settings,
};
use crate::report::{failure, snippet};
use crate::syntax::{Diagnostic, Source};

/// The file at `path`, or standard input for `-`.
pub fn input(path: &Path) -> Result<Input, Fatal> {
    if path != Path::new("-") {
        return Ok(Input::file(path));
    }
    let source = Source::from_reader("<stdin>", io::stdin().lock());
    source
        .map(Input::text)
        .map_err(|error| Fatal::new(format!("cannot read standard input: {error}")))
}

/// Refuses a file in another language, for a command that works on the text of the events.
pub fn require_events(action: &str, path: &Path) -> Result<(), Fatal> {
    if Language::named_by(path) == Some(Language::Imported) {
        return Err(Fatal::file(action, path, "first turn it into events with `nqrs import`"));
    }
    Ok(())
}

/// Reads and parses a file, or says what is wrong with it and gives up.
pub fn parsed<T>(
    path: &Path,
    parse: impl FnOnce(&Source) -> Result<T, Diagnostic>,
) -> Result<T, Fatal> {
    let source = Source::open(path).map_err(|error| Fatal::file("read", path, error))?;
    parse(&source).map_err(|diagnostic| {
        output::eprint(&snippet::error(&source, &diagnostic));
        Fatal::Silent(Exit::BadInput)
    })
}

/// Replays `input` silently. If it is not accepted, says why on standard error and gives up.
pub fn accepted(replayer: &mut Replayer, input: Input) -> Result<Arc<FileReport>, Fatal> {
    let replay = replayer.replay(vec![input], &Interrupt::default(), &mut ());
    warn_about_cache(replayer, &replay);
    let file = replay.files[0].clone();
    if file.is_accepted() {
        return Ok(file);
    }
    file.events.iter().for_each(|event| output::eprint(&failure::event(event)));
    output::eprint(&failure::file(&file));
    Err(Fatal::Silent(Exit::of(&replay)))
}

/// Replays a file to its end, whatever fails, keeping a record of each event and library event.
pub fn recorded(proving: &Proving, path: &Path) -> Result<Arc<FileReport>, Fatal> {
    let recording = Some(Recording { detail: Detail::Names, libraries: true });
    let mut replayer = Replayer::new(Settings {
        on_failure: OnFailure::FinishFile,
        recording,
        ..proving.settings()
    });
    let replay = replayer.replay(vec![input(path)?], &Interrupt::default(), &mut ());
    warn_about_cache(&replayer, &replay);
    let file = replay.files[0].clone();
    output::eprint(&failure::file(&file));
    if file.error.is_some() { Err(Fatal::Silent(Exit::of(&replay))) } else { Ok(file) }
}

pub fn warn_about_cache(replayer: &Replayer, replay: &Replay) {
    if let (Some(folder), Some(error)) = (&replayer.settings().cache, &replay.cache_error) {
        output::warn(&format!("cannot write to the cache in {}: {error}", folder.display()));
    }
}
