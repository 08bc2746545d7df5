//! The events of a session, each with the state that it led to.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::cli::load;
use crate::cli::output::{self, Exit, Fatal};
use crate::eval::DEFAULT_STEP_LIMIT;
use crate::events;
use crate::prove::Interrupt;
use crate::replay::{self, FileReport, Input, Replayer, Settings};
use crate::report::style::{WIDTH, counted, indented};
use crate::report::{failure, snippet, terminal};
use crate::syntax::{self, Sexp, Source};
use crate::world::World;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Overwrite {
    No,
    Yes,
}

struct Entry {
    /// What to save of it.
    text: String,
    report: Arc<FileReport>,
}

pub(super) struct Session {
    replayer: Replayer,
    interrupt: Interrupt,
    /// Where entered events seem to come from, which decides where libraries are found.
    place: PathBuf,
    /// The file that the session started with, or nothing.
    base: Entry,
    entries: Vec<Entry>,
}

impl Session {
    pub fn start(
        settings: Settings,
        file: Option<&Path>,
        interrupt: Interrupt,
    ) -> Result<Session, Fatal> {
        let mut replayer = Replayer::new(settings);
        let input =
            file.map_or_else(|| Ok(Input::text(Source::new("", ""))), load::input_as_events)?;
        let report = replayer.replay(vec![input], &interrupt, &mut ()).files[0].clone();
        report.events.iter().try_for_each(|event| output::print(&failure::event(event)))?;
        output::eprint(&failure::file(&report));
        if matches!(report.error, Some(replay::FileError::Unreadable(_))) {
            return Err(Fatal::Silent(Exit::BadInput));
        }
        let accepted = || report.events.iter().take_while(|event| event.is_accepted());
        if file.is_some() {
            output::print(&format!("Loaded {}.\n", counted(accepted().count(), "event")))?;
        }
        let end = accepted()
            .filter(|event| event.command != "make-lib")
            .last()
            .map_or(0, |event| event.span.end);
        let base =
            Entry { text: report.source.text()[..end as usize].to_owned(), report: report.clone() };
        let place = file.unwrap_or(Path::new("")).with_file_name("<session>");
        Ok(Session { replayer, interrupt, place, base, entries: Vec::new() })
    }

    fn latest(&self) -> &Entry {
        self.entries.last().unwrap_or(&self.base)
    }

    pub fn world(&self) -> &World {
        &self.latest().report.end.world
    }

    /// Newest first.
    pub fn reports(&self) -> impl Iterator<Item = &FileReport> {
        self.entries.iter().rev().chain([&self.base]).map(|entry| entry.report.as_ref())
    }

    /// Carries out the forms of a text, as far as they succeed.
    pub fn enter(&mut self, text: &str) -> Result<(), Fatal> {
        self.interrupt.clear();
        let source = Arc::new(Source::new("<input>", text));
        let parsed = syntax::read(source.text());
        if let Some(error) = &parsed.error {
            return output::print(&snippet::error(&source, error));
        }
        for form in parsed.forms {
            if !self.carry_out(&source, form)? {
                break;
            }
        }
        Ok(())
    }

    fn carry_out(&mut self, source: &Arc<Source>, form: Sexp) -> Result<bool, Fatal> {
        let head = form.as_call().map_or("", |call| call.0);
        if events::commands().chain(events::DIRECTIVES).any(|command| command == head) {
            let text = source.slice(form.span).to_owned();
            let report = self.replay(source, form)?;
            let accepted = report.is_accepted();
            self.entries.extend(accepted.then_some(Entry { text, report }));
            return Ok(accepted);
        }
        if events::translate(self.world(), &form).is_ok_and(|term| !term.is_ground()) {
            let (name, span) =
                (self.world().unused_name(|n| format!("CONJECTURE{}", "*".repeat(n))), form.span);
            let lemma = Sexp::call(
                "PROVE-LEMMA",
                [Sexp::symbol(name.text(), span), Sexp::list([], span), form],
                span,
            );
            return Ok(self.replay(source, lemma)?.is_accepted());
        }
        let value = replay::evaluate(self.world(), &form, DEFAULT_STEP_LIMIT, &self.interrupt);
        output::print(&value.as_ref().map_or_else(
            |error| snippet::error(source, error),
            |value| indented(&value.layout(WIDTH), 0),
        ))?;
        Ok(value.is_ok())
    }

    fn replay(&mut self, source: &Arc<Source>, form: Sexp) -> Result<Arc<FileReport>, Fatal> {
        let input = Input::forms(source.clone(), vec![form])
            .at(&self.place)
            .after(self.latest().report.end.clone());
        let report = self.replayer.replay(vec![input], &self.interrupt, &mut ()).files[0].clone();
        if self.interrupt.is_raised() && !report.is_accepted() {
            output::print("Interrupted. The session is as it was.\n")?;
            return Ok(report);
        }
        for event in &report.events {
            output::print(
                &(terminal::event(event) + &terminal::warnings(event) + &failure::event(event)),
            )?;
        }
        Ok(report)
    }

    fn titles(entries: &[Entry], lead: &str) -> String {
        let events = entries
            .iter()
            .flat_map(|entry| &entry.report.events)
            .filter(|event| event.is_accepted());
        events
            .map(|event| {
                indented(
                    &format!(
                        "{lead}{} {}",
                        event.command,
                        event.name.as_deref().unwrap_or_default()
                    ),
                    0,
                )
            })
            .collect()
    }

    pub fn listing(&self) -> String {
        Self::titles(std::slice::from_ref(&self.base), "  ") + &Self::titles(&self.entries, "  ")
    }

    pub fn undo(&mut self, count: usize) -> Result<String, String> {
        let entered = self.entries.len();
        let too_many = || {
            format!(
                "{} been entered; (ubt NAME) goes back into the loaded file",
                counted(entered, "event") + if entered == 1 { " has" } else { " have" }
            )
        };
        let kept = entered.checked_sub(count).ok_or_else(too_many)?;
        Ok(Self::titles(&self.entries.split_off(kept), "Undid "))
    }

    pub fn save(&self, path: &Path, overwrite: Overwrite) -> Result<String, String> {
        let entries =
            [&self.base].into_iter().chain(&self.entries).filter(|entry| !entry.text.is_empty());
        let text = entries.map(|entry| format!("{}\n", entry.text)).collect::<Vec<_>>().join("\n");
        if overwrite == Overwrite::No && path.symlink_metadata().is_ok() {
            return Err(format!("{} exists; :save! replaces it", path.display()));
        }
        output::replace_file(path, &text)
            .map_err(|error| format!("cannot write {}: {error}", path.display()))?;
        Ok(indented(&format!("Saved {}.", path.display()), 0))
    }
}
