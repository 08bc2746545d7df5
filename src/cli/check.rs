//! `nqrs check`.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::output::{Fatal, Outcome};
use super::printer::Layout;
use super::reporting::Reporting;
use super::watch;
use crate::replay::{OnFailure, Replayer, holds_events};

/// Replay all the `.ev` and `.events` files in some folders, and list every failure
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  nqrs check proofs
  nqrs check --shard 2/4 --junit report.xml --cache-dir .nqrs-cache
  nqrs check --format json > before.json; nqrs check --baseline before.json")]
pub struct Args {
    /// Files, or folders to search
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    reporting: Reporting,
}

pub fn main(args: &Args) -> Outcome {
    let mut replayer = Replayer::new(args.reporting.settings(OnFailure::FinishFile));
    let list = || event_files(&args.paths);
    watch::repeat(args.reporting.watch, &args.paths, &list, |files, interrupt| {
        if files.is_empty() && !args.reporting.watch {
            return Err(Fatal::new("there is no .ev or .events file to check"));
        }
        args.reporting.replay(&mut replayer, files, Layout::Files, interrupt)
    })
}

/// Each once, in an order that is the same on every machine. A file that is named counts,
/// whatever its extension.
fn event_files(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Fatal> {
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        let walk =
            WalkDir::new(path).follow_links(true).sort_by(|a, b| a.file_name().cmp(b.file_name()));
        for entry in walk.into_iter().filter_entry(|entry| !is_ignored(entry)) {
            match entry {
                Ok(entry) if entry.file_type().is_file() && holds_events(entry.path()) => {
                    files.push(entry.path().strip_prefix(".").unwrap_or(entry.path()).to_owned());
                }
                Ok(_) => {}
                Err(error) => match (error.path(), error.io_error()) {
                    // Its replay will say what is wrong with it.
                    (Some(folder), Some(_)) if folder.is_dir() => files.push(folder.to_owned()),
                    (Some(file), _) if holds_events(file) && !is_hidden(file) => {
                        files.push(file.to_owned())
                    }
                    _ => {}
                },
            }
        }
    }
    let mut seen = HashSet::new();
    files.retain(|file| seen.insert(file.canonicalize().unwrap_or_else(|_| file.clone())));
    Ok(files)
}

fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

/// Hidden files, and the folders that build tools mark as their own.
fn is_ignored(entry: &DirEntry) -> bool {
    let is_built = || entry.file_type().is_dir() && entry.path().join("CACHEDIR.TAG").exists();
    entry.depth() > 0 && (is_hidden(entry.path()) || is_built())
}
