//! Reading from a terminal: history, forms that go on over several lines, and completion.

use std::path::PathBuf;

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{CompletionType, Config, Context, Helper, highlight::Highlighter, hint::Hinter};

use super::COMMANDS;
use crate::cli::output::Fatal;
use crate::cli::{load, names};
use crate::syntax;
use crate::world::World;

pub(super) struct Editor {
    inner: rustyline::Editor<Assistant, FileHistory>,
    history: Option<PathBuf>,
}

impl Editor {
    pub fn new() -> Result<Editor, Fatal> {
        let config =
            Config::builder().completion_type(CompletionType::List).auto_add_history(true).build();
        let mut inner = rustyline::Editor::with_config(config).map_err(Fatal::new)?;
        let history = history_file();
        // A session works as well without its history, so faults of that file are passed over.
        history.iter().for_each(|path| drop(inner.load_history(path)));
        Ok(Editor { inner, history })
    }

    /// `None` at the end of the input. A line that the user drops is empty.
    pub fn read(&mut self, world: &World) -> Result<Option<String>, Fatal> {
        self.inner.set_helper(Some(Assistant(world.clone())));
        let line = self.inner.readline("nqrs> ");
        self.history.iter().for_each(|path| drop(self.inner.append_history(path)));
        match line {
            Ok(text) => Ok(Some(text)),
            Err(ReadlineError::Interrupted) => Ok(Some(String::new())),
            Err(ReadlineError::Eof) => Ok(None),
            Err(error) => Err(load::unread_line(error)),
        }
    }
}

fn history_file() -> Option<PathBuf> {
    let state =
        std::env::var_os("XDG_STATE_HOME").filter(|folder| !folder.is_empty()).map(PathBuf::from);
    let folder = state.or_else(|| Some(std::env::home_dir()?.join(".local/state")))?.join("nqrs");
    std::fs::create_dir_all(&folder).ok()?;
    Some(folder.join("history"))
}

struct Assistant(World);

impl Completer for Assistant {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let start = names::word_at(line, cursor).start;
        let prefix = &line[start..cursor];
        let mut candidates = names::completions(Some(&self.0), [], prefix);
        candidates.extend(
            COMMANDS
                .into_iter()
                .filter(|command| !prefix.is_empty() && command.starts_with(prefix))
                .map(String::from),
        );
        Ok((start, candidates))
    }
}

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(if syntax::read(context.input()).incomplete {
            ValidationResult::Incomplete
        } else {
            ValidationResult::Valid(None)
        })
    }
}

impl Hinter for Assistant {
    type Hint = String;
}

impl Highlighter for Assistant {}

impl Helper for Assistant {}
