//! What `run` and `check` share: their options, and telling of a replay as it goes.

use std::fs;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use clap::{Args, ValueEnum};
use indicatif::{ProgressBar, ProgressStyle};

use super::load;
use super::options::{self, Proving};
use super::output::{self, Fatal};
use crate::prove::{Detail, Interrupt};
use crate::replay::{
    EventReport, FileFault, FileReport, Observer, OnFailure, Progress, Recording, Replay, Replayer,
    Settings, Verdict,
};
use crate::report::baseline::Baseline;
use crate::report::profile::Profile;
use crate::report::{failure, harmless, json, junit, steps, terminal};

/// How many failures of one file `check` shows in full.
const DETAILED_FAILURES: usize = 3;

#[derive(Args)]
pub struct Reporting {
    /// Assume a lemma that fails and go on, even in a library; the run still fails
    #[arg(short, long)]
    keep_going: bool,
    /// Admit a function of a `.smt2` file whose termination is not proved, and say so
    #[arg(long)]
    assume_terminating: bool,
    /// Replay again whenever a file or one of its libraries is saved
    #[arg(long)]
    pub watch: bool,
    /// Take only the I-th of N shares of the files, counting from 1
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    #[command(flatten)]
    proving: Proving,
    /// `json` prints one object for each event, and then a summary
    #[arg(long, value_enum, default_value_t = Format::Human, help_heading = "Output")]
    format: Format,
    /// Show every goal of every proof, and warnings about rules
    #[arg(short, long, help_heading = "Output")]
    verbose: bool,
    /// Also write the results as JUnit XML
    #[arg(long, value_name = "FILE", value_parser = options::output_path(), help_heading = "Output")]
    junit: Option<PathBuf>,
    /// Say what changed since this earlier output of `--format json`
    #[arg(long, value_name = "REPORT", help_heading = "Output")]
    baseline: Option<PathBuf>,
    /// List the slowest events, and the rules that were tried most and helped least
    #[arg(long, help_heading = "Output")]
    profile: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Human,
    Json,
}

/// What a line of the human format stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    Events,
    Files,
}

#[derive(Clone, Copy)]
struct Shard {
    index: usize,
    count: usize,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Shard, Self::Err> {
        match text.split_once('/').map(|(index, count)| (index.parse(), count.parse())) {
            Some((Ok(index), Ok(count))) if (1..=count).contains(&index) => {
                Ok(Shard { index, count })
            }
            _ => Err("expected I/N with I from 1 to N, such as 2/4"),
        }
    }
}

impl Reporting {
    pub fn settings(&self, on_failure: OnFailure) -> Settings {
        let shows_steps = self.verbose && self.format == Format::Human;
        Settings {
            on_failure: if self.keep_going { OnFailure::KeepGoing } else { on_failure },
            assume_terminating: self.assume_terminating,
            profile: self.profile,
            recording: shows_steps.then_some(Recording { detail: Detail::Steps, libraries: false }),
            ..self.proving.settings()
        }
    }

    /// Replays this shard's share of the files. An interrupted replay gets no summary.
    pub fn replay(
        &self,
        replayer: &mut Replayer,
        files: &[PathBuf],
        layout: Layout,
        interrupt: &Interrupt,
    ) -> Result<Replay, Fatal> {
        let Shard { index, count } = self.shard.unwrap_or(Shard { index: 1, count: 1 });
        let share = files.iter().skip(index - 1).step_by(count);
        let inputs = share.map(|path| load::input(path)).collect::<Result<Vec<_>, _>>()?;
        let baseline =
            self.baseline.as_deref().map(|path| load::parsed(path, Baseline::read)).transpose()?;
        let mut printer = Printer::new(self, layout, inputs.len(), interrupt);
        let replay = replayer.replay(inputs, interrupt, &mut printer);
        printer.bar.finish_and_clear();
        load::warn_about_cache(replayer, &replay);
        if replay.was_interrupted() {
            return printer.fatal.map_or(Ok(replay), Err);
        }

        let comparison = baseline.map(|baseline| baseline.compare(&replay));
        let profile = self.profile.then(|| Profile::of(&replay));
        match self.format {
            Format::Json => {
                printer.text += &json::summary(&replay, comparison.as_ref(), profile.as_ref())
            }
            Format::Human => {
                printer.text.extend(profile.map(|profile| profile.for_terminal()));
                printer.text.extend(comparison.map(|comparison| comparison.for_terminal()));
                printer.text += &terminal::summary(&replay);
            }
        }
        printer.flush();
        printer.fatal.map_or(Ok(()), Err)?;
        if let Some(path) = &self.junit {
            write_report(path, &junit::document(&replay))?;
        }
        Ok(replay)
    }
}

/// Writes a file, and the folders that lead to it.
pub fn write_report(path: &Path, text: &str) -> Result<(), Fatal> {
    let folders = path.parent().map_or(Ok(()), fs::create_dir_all);
    folders.and_then(|()| fs::write(path, text)).map_err(|error| Fatal::file("write", path, error))
}

struct Printer<'a> {
    options: &'a Reporting,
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
    fn new(
        options: &'a Reporting,
        layout: Layout,
        inputs: usize,
        interrupt: &'a Interrupt,
    ) -> Self {
        let template = match layout {
            Layout::Events => "{spinner} {elapsed} {wide_msg}",
            Layout::Files => "[{bar:24}] {pos}/{len} files, {elapsed}, {wide_msg}",
        };
        let style = ProgressStyle::with_template(template).expect("the templates are well formed");
        let (layout, bar) = match (options.format, options.verbose) {
            (Format::Json, _) => (layout, ProgressBar::hidden()),
            (Format::Human, true) => (Layout::Events, ProgressBar::hidden()),
            (Format::Human, false) => {
                (layout, ProgressBar::new(inputs as u64).with_style(style.progress_chars("=> ")))
            }
        };
        Printer {
            options,
            layout,
            text: String::new(),
            has_heading: false,
            bar,
            interrupt,
            fatal: None,
        }
    }

    fn flush(&mut self) {
        let text = std::mem::take(&mut self.text);
        if text.is_empty() || self.fatal.is_some() {
            return;
        }
        let print =
            if self.options.format == Format::Json { output::print_data } else { output::print };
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
        if self.options.format == Format::Json {
            self.text += &json::event(event);
        } else if self.layout == Layout::Events && !matches!(event.verdict, Verdict::Skipped) {
            self.start_with(|| terminal::file_heading(event.source.name()));
            self.text += &terminal::event(event);
            if self.options.verbose {
                self.text += &(terminal::warnings(event) + &steps::event(event));
            }
            self.text += &failure::event(event);
        }
    }

    fn file(&mut self, file: &FileReport) {
        if file.interrupted {
            return;
        }
        match (self.options.format, self.layout) {
            (Format::Json, _) => {}
            (Format::Human, Layout::Events) => self.has_heading = false,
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
