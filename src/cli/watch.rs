//! `--watch`: replaying again when what was read has changed.
//!
//! Folders are watched rather than files, since many editors save by renaming. A notification
//! only prompts a comparison of texts, so none of their details matter, and a save that comes
//! during a replay is noticed when it ends.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use notify::{RecommendedWatcher, RecursiveMode, Watcher};

use super::output::{self, Exit, Fatal, Outcome};
use crate::replay::{FileError, Replay};
use crate::report::style::{FAINT, paint};
use crate::syntax::Source;

/// A save is several operations, so wait until they have stopped for this long.
const QUIET: Duration = Duration::from_millis(40);
/// How often to compare anyway: some file systems send no notifications.
const POLL: Duration = Duration::from_secs(2);

/// Calls `replay` once, or, if `watching`, after every change until the process is stopped.
/// `list` gives the files that it would find under `folders`.
pub fn repeat(
    watching: bool,
    folders: &[PathBuf],
    list: &dyn Fn() -> Result<Vec<PathBuf>, Fatal>,
    mut replay: impl FnMut() -> Result<Replay, Fatal>,
) -> Outcome {
    if !watching {
        let replay = replay()?;
        let exit = Exit::of(&replay);
        // The process is about to end, and freeing every world would only delay that.
        std::mem::forget(replay);
        return Ok(exit);
    }
    loop {
        let listed = list().ok();
        let read = files_read(&replay()?);
        let (_watcher, notices) = subscribe(folders, read.keys());
        output::eprint(&format!("{}\n\n", paint(FAINT, "Watching for changes. Ctrl-C stops.")));
        while list().ok() == listed
            && read.iter().all(|(path, source)| is_unchanged(path, source.as_deref()))
        {
            if notices.recv_timeout(POLL) == Err(mpsc::RecvTimeoutError::Disconnected) {
                std::thread::sleep(POLL / 8);
            }
            // A folder that is never quiet must not put the comparison off for ever.
            (0..64).take_while(|_| notices.recv_timeout(QUIET).is_ok()).for_each(drop);
        }
    }
}

/// Each file that mattered, with its text if it could be read.
fn files_read(replay: &Replay) -> BTreeMap<PathBuf, Option<Arc<Source>>> {
    let mut read = BTreeMap::new();
    for file in replay.files.iter().flat_map(|file| file.with_libraries()) {
        let was_read = !matches!(file.error, Some(FileError::Unreadable(_)));
        read.extend(file.absent.iter().map(|path| (path.clone(), None)));
        read.extend(file.path.clone().map(|path| (path, was_read.then(|| file.source.clone()))));
    }
    read
}

fn is_unchanged(path: &Path, source: Option<&Source>) -> bool {
    let now = path.is_file().then(|| Source::open(path).ok()).flatten();
    now.as_ref().map(Source::text) == source.map(Source::text)
}

fn subscribe<'a>(
    folders: &[PathBuf],
    files: impl Iterator<Item = &'a PathBuf>,
) -> (Option<RecommendedWatcher>, Receiver<()>) {
    let (sender, notices) = mpsc::channel();
    let watcher = notify::recommended_watcher(move |notice: notify::Result<notify::Event>| {
        // Comparing the texts reads them, which must not prompt another comparison.
        if !notice.is_ok_and(|notice| notice.kind.is_access()) {
            sender.send(()).unwrap_or_default();
        }
    });
    let targets = files.flat_map(|file| [std::path::absolute(file), file.canonicalize()]).flatten();
    let parents =
        targets.filter_map(|file| Some((file.parent()?.to_owned(), RecursiveMode::NonRecursive)));
    let trees =
        folders.iter().flat_map(std::path::absolute).map(|tree| (tree, RecursiveMode::Recursive));
    let mut watcher = watcher.ok();
    if let Some(watcher) = &mut watcher {
        // Polling covers a folder that cannot be watched, or does not exist yet.
        for (folder, mode) in parents.chain(trees).collect::<BTreeMap<_, _>>() {
            watcher.watch(&folder, mode).unwrap_or_default();
        }
    }
    (watcher, notices)
}
