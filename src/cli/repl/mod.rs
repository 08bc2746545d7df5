//! `nqrs repl`.

mod editor;
mod queries;
mod session;

use std::io::{self, BufReader, IsTerminal};
use std::path::{Path, PathBuf};

use self::editor::Editor;
use self::session::{Overwrite, Session};
use super::load;
use super::options::Proving;
use super::output::{self, Exit, Fatal, Outcome};
use crate::prove::Interrupt;
use crate::report::style::{BAD, harmless, paint};
use crate::syntax::{self, Lines};

/// Enter events and terms one at a time
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  nqrs repl
  nqrs repl lemmas.ev")]
pub struct Args {
    /// Replay this file first, up to its first failure
    file: Option<PathBuf>,
    #[command(flatten)]
    proving: Proving,
}

const COMMANDS: [&str; 8] =
    [":events", ":help", ":quit", ":rules", ":save", ":save!", ":show", ":undo"];

const HELP: &str = "\
An event, such as (defn ...) or (prove-lemma ...), is added to the session if it is accepted.
A term without variables is evaluated. A term with variables is tried as a conjecture.
  :events       list what the session holds
  :undo [N]     take back the last event, or the last N
  :show NAME    show the event that introduced a name
  :rules NAME   list the rules about a function
  :save FILE    write the session as a .ev file; :save! replaces an existing one
  :quit         leave, as Ctrl-D does
Ctrl-C stops a proof or drops the line, and keeps the session. Tab completes a name.
";

pub fn main(args: &Args) -> Outcome {
    let interrupt = Interrupt::default();
    let raised = interrupt.clone();
    ctrlc::set_handler(move || raised.raise()).map_err(Fatal::new)?;
    let mut session = Session::start(args.proving.settings(), args.file.as_deref(), interrupt)?;
    let mut editor = io::stdin().is_terminal().then(Editor::new).transpose()?;
    if editor.is_some() {
        output::print(&format!("nqrs {}. Type :help for help.\n", env!("CARGO_PKG_VERSION")))?;
    }
    let mut piped = Lines::of(BufReader::new(io::stdin()));
    loop {
        let text = match &mut editor {
            Some(editor) => editor.read(session.world())?,
            None => whole_forms(&mut piped).map_err(load::unread_line)?,
        };
        let Some(text) = text else { return Ok(Exit::Accepted) };
        let (command, argument) =
            text.trim().split_once(char::is_whitespace).unwrap_or((text.trim(), ""));
        let reply = match (command, argument.trim()) {
            (":quit" | ":q", "") => return Ok(Exit::Accepted),
            (":help" | ":h", "") => Ok(HELP.to_owned()),
            (":events", "") => Ok(session.listing()),
            (":undo", "") => session.undo(1),
            (":undo", count) if let Ok(count) = count.parse() => session.undo(count),
            (":show", name) if !name.is_empty() => queries::show(&session, name),
            (":rules", name) if !name.is_empty() => queries::rules(session.world(), name),
            (":save", path) if !path.is_empty() => session.save(Path::new(path), Overwrite::No),
            (":save!", path) if !path.is_empty() => session.save(Path::new(path), Overwrite::Yes),
            _ if command.starts_with(':') => {
                Err(format!("cannot make sense of `{}`; :help lists the commands", text.trim()))
            }
            _ => session.enter(&text).map(|()| Ok(String::new()))?,
        };
        match reply {
            Ok(reply) => output::print(&reply)?,
            Err(message) => {
                output::print(&format!("{}: {}\n", paint(BAD, "error"), harmless(&message)))?
            }
        }
    }
}

/// The next line, and those that it takes to close its forms.
fn whole_forms(lines: impl Iterator<Item = io::Result<String>>) -> io::Result<Option<String>> {
    let mut text = None::<String>;
    for line in lines {
        let text = text.get_or_insert_default();
        *text += &(line? + "\n");
        if !syntax::read(text).incomplete {
            break;
        }
    }
    Ok(text)
}
