//! `nqrs cache`.

use super::options::CacheFolder;
use super::output::{self, Exit, Fatal, Outcome};
use crate::replay::cache;
use crate::report::harmless;

/// Look at or empty the cache of proofs
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  nqrs cache info\n  nqrs cache clean --cache-dir .nqrs-cache")]
pub struct Args {
    #[command(subcommand)]
    action: Action,
    #[command(flatten)]
    folder: CacheFolder,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Print where the cache is, and its size
    #[command(after_help = "Example:\n  nqrs cache info")]
    Info,
    /// Empty the cache
    #[command(after_help = "Example:\n  nqrs cache clean --cache-dir .nqrs-cache")]
    Clean,
}

pub fn main(args: &Args) -> Outcome {
    let folder = args
        .folder
        .path()
        .ok_or_else(|| Fatal::new("there is no home folder; give --cache-dir"))?;
    let mebibytes = cache::size(&folder) as f64 / f64::from(1 << 20);
    let name = harmless(&folder.to_string_lossy()).into_owned();
    output::print(&match args.action {
        Action::Info => {
            format!("{name}: {mebibytes:.1} MiB of at most {}\n", cache::MAX_CACHE_BYTES >> 20)
        }
        Action::Clean => {
            cache::clean(&folder).map_err(|error| Fatal::file("empty", &folder, error))?;
            format!("Removed {mebibytes:.1} MiB from {name}\n")
        }
    })?;
    Ok(Exit::Accepted)
}
