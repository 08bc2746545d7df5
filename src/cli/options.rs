//! Options that several subcommands share.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::{Args, ValueEnum};

use super::output;
use crate::prove::Engine;
use crate::replay::{ADVISED_FAILURES, Language, Settings, cache};

#[derive(Args)]
#[command(next_help_heading = "Proving")]
pub struct Proving {
    /// The simplifier; `auto` tries one and then the other
    #[arg(long, value_enum, default_value_t = EngineName::Auto)]
    engine: EngineName,
    /// Also look for libraries in DIR, after the file's own folder and before the bundled ones
    #[arg(short = 'L', long = "library-path", value_name = "DIR")]
    library_path: Vec<PathBuf>,
    /// Threads to prove on [default: all cores]
    #[arg(short, long, value_name = "N", value_parser = threads)]
    jobs: Option<NonZeroUsize>,
    /// Give up on any one event after this long [default: never]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Neither read nor write the cache
    #[arg(long)]
    no_cache: bool,
    #[command(flatten)]
    cache: CacheFolder,
}

#[derive(Clone, Copy, ValueEnum)]
enum EngineName {
    Auto,
    Egraph,
    Rewrite,
}

#[derive(Args)]
pub struct CacheFolder {
    /// Where the cache lives [default: $NQRS_CACHE_DIR, or else ~/.cache/nqrs]
    #[arg(long, value_name = "DIR", global = true)]
    cache_dir: Option<PathBuf>,
}

impl CacheFolder {
    pub fn path(&self) -> Option<PathBuf> {
        let from_environment = std::env::var_os("NQRS_CACHE_DIR").filter(|value| !value.is_empty());
        self.cache_dir
            .clone()
            .or(from_environment.map(PathBuf::from))
            .or_else(cache::default_folder)
    }
}

impl Proving {
    pub fn settings(&self) -> Settings {
        for folder in self.library_path.iter().filter(|folder| !folder.is_dir()) {
            output::warn(&format!("there is no folder {} to find libraries in", folder.display()));
        }
        let defaults = Settings::default();
        Settings {
            engine: match self.engine {
                EngineName::Auto => None,
                EngineName::Egraph => Some(Engine::Egraph),
                EngineName::Rewrite => Some(Engine::Rewrite),
            },
            jobs: self.jobs.unwrap_or(defaults.jobs),
            timeout: self.timeout,
            cache: self.cache.path().filter(|_| !self.no_cache),
            library_path: self.library_path.clone(),
            advised_failures: ADVISED_FAILURES,
            ..defaults
        }
    }
}

/// Refuses the name of a file of proofs, which a forgotten argument would otherwise overwrite.
pub fn output_path() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(|path| {
        if Language::named_by(&path).is_some() || path.as_os_str() == "-" {
            return Err("this names an input, but the option needs a file to write");
        }
        Ok(path)
    })
}

fn threads(text: &str) -> Result<NonZeroUsize, &'static str> {
    text.parse().map_err(|_| "expected a whole number, 1 or more")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds > 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err("expected a positive number of seconds"),
    }
}
