//! Telling of a replay as it goes.

use clap::ValueEnum;
use indicatif::{ProgressBar, ProgressStyle};

use super::output::{self, Fatal};
use crate::prove::Interrupt;
use crate::replay::{EventReport, FileFault, FileReport, Observer, Progress, Verdict};
use crate::report::{failure, harmless, json, steps, terminal};

/// How many failures of one file `check` shows in full.
const DETAILED_FAILURES: usize = 3;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Human,
    Json,
}

/// What a line of the human format stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// Each event, with every goal of its proof.
    Steps,
    Events,
    Files,
}

pub struct Printer<'a> {
    format: Format,
    layout: Layout,
    /// Not yet written.
    text: String,
    has_heading: bool,
    /// Drawn only on a terminal.
    bar: ProgressBar,
    interrupt: &'a Interrupt,
    fatal: Option<Fatal>,
}

impl<'a> Printer<'a> {
    /// It raises `interrupt` if the output cannot be written.
    pub fn new(format: Format, layout: Layout, inputs: usize, interrupt: &'a Interrupt) -> Self {
        let template = match (format, layout) {
            (Format::Json, _) | (_, Layout::Steps) => None,
            (_, Layout::Events) => Some("{spinner} {elapsed} {wide_msg}"),
            (_, Layout::Files) => Some("[{bar:24}] {pos}/{len} files, {elapsed}, {wide_msg}"),
        };
        let bar = template.map_or_else(ProgressBar::hidden, |template| {
            let style = ProgressStyle::with_template(template).expect("it is well formed");
            ProgressBar::new(inputs as u64).with_style(style.progress_chars("=> "))
        });
        Printer {
            format,
            layout,
            text: String::new(),
            has_heading: false,
            bar,
            interrupt,
            fatal: None,
        }
    }

    /// Writes what is left, and then `ending`.
    pub fn finish(mut self, ending: &str) -> Result<(), Fatal> {
        self.bar.finish_and_clear();
        self.text += ending;
        self.flush();
        self.fatal.map_or(Ok(()), Err)
    }

    fn flush(&mut self) {
        let text = std::mem::take(&mut self.text);
        if text.is_empty() || self.fatal.is_some() {
            return;
        }
        let print = if self.format == Format::Json { output::print_data } else { output::print };
        self.fatal = self.bar.suspend(|| print(&text)).err();
        if self.fatal.is_some() {
            self.interrupt.raise();
        }
    }

    fn start_with(&mut self, heading: impl FnOnce() -> String) {
        if !std::mem::replace(&mut self.has_heading, true) {
            self.text += &heading();
        }
    }
}

impl Observer for Printer<'_> {
    fn event(&mut self, event: &EventReport) {
        if self.format == Format::Json {
            self.text += &json::event(event);
        } else if self.layout != Layout::Files && !matches!(event.verdict, Verdict::Skipped) {
            self.start_with(|| terminal::file_heading(event.source.name()));
            self.text += &terminal::event(event);
            if self.layout == Layout::Steps {
                self.text += &(terminal::warnings(event) + &steps::event(event));
            }
            self.text += &failure::event(event);
        }
    }

    fn file(&mut self, file: &FileReport) {
        if file.interrupted {
            return;
        }
        match (self.format, self.layout) {
            (Format::Json, _) => {}
            (Format::Human, Layout::Events | Layout::Steps) => self.has_heading = false,
            (Format::Human, Layout::Files) => {
                self.start_with(terminal::table_heading);
                self.text += &terminal::file_row(file);
                for event in
                    file.events.iter().filter(|event| event.is_failure()).take(DETAILED_FAILURES)
                {
                    self.text += &match event.verdict {
                        Verdict::Refused(FileFault::BrokenLibrary(_)) => failure::with_cause(event),
                        _ => failure::event(event),
                    };
                }
            }
        }
        if file.error.is_some() {
            self.flush();
            self.bar.suspend(|| output::eprint(&failure::file(file)));
        }
    }

    fn waiting(&mut self, progress: &Progress) {
        self.flush();
        let file =
            progress.current_file.as_ref().map(|file| format!(", now in {}", harmless(file)));
        self.bar.set_position(progress.finished_inputs as u64);
        self.bar.set_message(format!(
            "{} events{}",
            progress.settled_events,
            file.unwrap_or_default()
        ));
    }
}
