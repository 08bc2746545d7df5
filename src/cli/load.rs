//! Reading or replaying the one file that a command works on.

use std::fmt::Display;
use std::io;
use std::path::Path;
use std::sync::Arc;

use super::options::Proving;
use super::output::{self, Exit, Fatal};
use crate::events;
use crate::import::{self, Translator};
use crate::prove::{Detail, Interrupt};
use crate::replay::{FileReport, Input, OnFailure, Recording, Replay, Replayer, Settings};
use crate::report::style::{WIDTH, indented};
use crate::report::{failure, snippet};
use crate::syntax::{Diagnostic, Source};
use crate::world::Mode;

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

pub fn unread_line(error: impl Display) -> Fatal {
    Fatal::new(format!("cannot read a line of input: {error}"))
}

/// As [`input`], for a command that shows or saves the text of the events: a file in another
/// language is first written out as events.
pub fn input_as_events(path: &Path) -> Result<Input, Fatal> {
    let Some(translate) = import::translator(path) else { return input(path) };
    Ok(Input::text(Source::new(path.display().to_string(), translated(path, translate)?)))
}

/// The text of the events that a file in another language becomes.
pub fn translated(path: &Path, translate: Translator) -> Result<String, Fatal> {
    let forms = parsed(path, |source| translate(source, &events::ground_zero(Mode::Nqthm)))?;
    let events: Vec<String> = forms.iter().map(|form| indented(&form.layout(WIDTH), 0)).collect();
    Ok(events.join("\n"))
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
pub fn recorded(proving: &Proving, input: Input) -> Result<Arc<FileReport>, Fatal> {
    let recording = Some(Recording { detail: Detail::Names, libraries: true });
    let mut replayer = Replayer::new(Settings {
        on_failure: OnFailure::FinishFile,
        recording,
        ..proving.settings()
    });
    let replay = replayer.replay(vec![input], &Interrupt::default(), &mut ());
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
