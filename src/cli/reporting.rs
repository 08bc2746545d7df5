//! The options that `run`, `check` and `verify` share, and the replay that they ask for.

use std::path::PathBuf;
use std::str::FromStr;

use clap::Args;

use super::load;
use super::options::{self, Proving};
use super::output::{self, Fatal};
use super::printer::{Format, Layout, Printer};
use crate::prove::{Detail, Interrupt};
use crate::replay::{OnFailure, Recording, Replay, Replayer, Settings};
use crate::report::baseline::{Baseline, Comparison};
use crate::report::profile::Profile;
use crate::report::{json, junit, terminal};

#[derive(Args)]
pub struct Reporting {
    /// Take unproved lemmas for granted, even in a library; the run still fails
    #[arg(short, long)]
    keep_going: bool,
    /// Trust that the functions of a `.smt2` file terminate where no proof is found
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
        output::spare_inputs(self.junit.as_deref(), files)?;
        let Shard { index, count } = self.shard.unwrap_or(Shard { index: 1, count: 1 });
        let share = files.iter().skip(index - 1).step_by(count);
        let inputs = share.map(|path| load::input(path)).collect::<Result<Vec<_>, _>>()?;
        let baseline =
            self.baseline.as_deref().map(|path| load::parsed(path, Baseline::read)).transpose()?;
        let layout = if self.verbose { Layout::Steps } else { layout };
        let mut printer = Printer::new(self.format, layout, inputs.len(), interrupt);
        let replay = replayer.replay(inputs, interrupt, &mut printer);
        if replay.was_interrupted() {
            return printer.finish("").map(|()| replay);
        }
        printer.finish(&self.summary(&replay, baseline))?;
        load::warn_about_cache(replayer, &replay);
        if let Some(path) = &self.junit {
            output::write_file(path, &junit::document(&replay))?;
        }
        Ok(replay)
    }

    fn summary(&self, replay: &Replay, baseline: Option<Baseline>) -> String {
        let comparison = baseline.map(|baseline| baseline.compare(replay));
        let profile = self.profile.then(|| Profile::of(replay));
        match self.format {
            Format::Json => json::summary(replay, comparison.as_ref(), profile.as_ref()),
            Format::Human => (profile.iter().map(Profile::for_terminal))
                .chain(comparison.iter().map(Comparison::for_terminal))
                .chain([terminal::summary(replay)])
                .collect(),
        }
    }
}
