//! `--watch`: replaying again when what was read has changed.
//!
//! Folders are watched rather than files, since many editors save by renaming. A notification
//! only prompts a comparison of texts, so none of their details matter.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender, select};
use notify::{RecommendedWatcher, RecursiveMode, Watcher};

use super::output::{self, Exit, Fatal, Outcome};
use crate::prove::Interrupt;
use crate::replay::{FileError, Replay};
use crate::report::style::{FAINT, paint};
use crate::syntax::Source;

/// A save is several operations, so wait until they have stopped for this long.
const QUIET: Duration = Duration::from_millis(40);
/// How often to compare anyway: some file systems send no notifications.
const POLL: Duration = Duration::from_secs(2);

/// Calls `replay` once, or, if `watching`, after every change until the process is stopped.
/// `list` gives the files to replay, which it may find under `folders`.
pub fn repeat(
    watching: bool,
    folders: &[PathBuf],
    list: &dyn Fn() -> Result<Vec<PathBuf>, Fatal>,
    mut replay: impl FnMut(&[PathBuf], &Interrupt) -> Result<Replay, Fatal>,
) -> Outcome {
    if !watching {
        let replay = replay(&list()?, &Interrupt::default())?;
        let exit = Exit::of(&replay);
        // The process is about to end, and freeing every world would only delay that.
        std::mem::forget(replay);
        return Ok(exit);
    }
    let mut read = Texts::default();
    loop {
        let files = list()?;
        let before = Texts::now(read.0.keys().chain(&files));
        let Some(finished) = unless_changed(&before, |interrupt| replay(&files, interrupt)) else {
            output::eprint(&format!("{}\n\n", paint(FAINT, "A file has changed. Starting again.")));
            continue;
        };
        read = Texts::read_by(&finished?);
        let notices = Notices::of(folders, &read);
        output::eprint(&format!("{}\n\n", paint(FAINT, "Watching for changes. Ctrl-C stops.")));
        while list()? == files && read.are_current() {
            if notices.receiver.recv_timeout(POLL) != Err(RecvTimeoutError::Timeout) {
                notices.wait_for_quiet();
            }
        }
    }
}

/// Interrupts `replay`, and gives nothing, if one of the texts changes meanwhile.
fn unless_changed(
    texts: &Texts,
    replay: impl FnOnce(&Interrupt) -> Result<Replay, Fatal>,
) -> Option<Result<Replay, Fatal>> {
    let (interrupt, notices) = (Interrupt::default(), Notices::of(&[], texts));
    let (running, ended) = crossbeam_channel::bounded::<()>(0);
    let result = thread::scope(|scope| {
        scope.spawn(|| {
            while select! { recv(ended) -> _ => false, recv(notices.receiver) -> _ => true } {
                notices.wait_for_quiet();
                if !texts.are_current() {
                    interrupt.raise();
                }
            }
        });
        let _running = running;
        replay(&interrupt)
    });
    (!result.as_ref().is_ok_and(Replay::was_interrupted)).then_some(result)
}

/// Files, each with its text if it could be read.
#[derive(Default)]
struct Texts(BTreeMap<PathBuf, Option<Arc<Source>>>);

impl Texts {
    fn now<'a>(paths: impl Iterator<Item = &'a PathBuf>) -> Texts {
        Texts(paths.map(|path| (path.clone(), open(path).map(Arc::new))).collect())
    }

    fn read_by(replay: &Replay) -> Texts {
        let mut texts = BTreeMap::new();
        for file in replay.files.iter().flat_map(|file| file.with_libraries()) {
            let was_read = !matches!(file.error, Some(FileError::Unreadable(_)));
            texts.extend(file.absent.iter().map(|path| (path.clone(), None)));
            let path = file.path.clone().filter(|path| !was_read || !is_stream(path));
            texts.extend(path.map(|path| (path, was_read.then(|| file.source.clone()))));
        }
        Texts(texts)
    }

    fn are_current(&self) -> bool {
        let mut texts = self.0.iter();
        texts.all(|(path, then)| {
            open(path).as_ref().map(Source::text) == then.as_deref().map(Source::text)
        })
    }
}

/// A pipe or a device, which cannot be read twice.
fn is_stream(path: &Path) -> bool {
    path.exists() && !path.is_file()
}

fn open(path: &Path) -> Option<Source> {
    Source::open(Some(path).filter(|path| !is_stream(path))?).ok()
}

struct Notices {
    receiver: Receiver<()>,
    /// Keeps the channel open even without a watcher.
    _sender: Sender<()>,
    _watcher: Option<RecommendedWatcher>,
}

impl Notices {
    fn of(trees: &[PathBuf], texts: &Texts) -> Notices {
        let (sender, receiver) = crossbeam_channel::bounded(1);
        let _sender = sender.clone();
        let watcher = notify::recommended_watcher(move |notice: notify::Result<notify::Event>| {
            // Comparing the texts reads them, which must not prompt another comparison.
            if !notice.is_ok_and(|notice| notice.kind.is_access()) {
                sender.try_send(()).unwrap_or_default();
            }
        });
        let files =
            texts.0.keys().flat_map(|file| [std::path::absolute(file), file.canonicalize()]);
        let parents = files
            .flatten()
            .filter_map(|file| Some((file.parent()?.to_owned(), RecursiveMode::NonRecursive)));
        let trees =
            trees.iter().flat_map(std::path::absolute).map(|tree| (tree, RecursiveMode::Recursive));
        let mut _watcher = watcher.ok();
        if let Some(watcher) = &mut _watcher {
            // Polling covers a folder that cannot be watched, or does not exist yet.
            for (folder, mode) in parents.chain(trees).collect::<BTreeMap<_, _>>() {
                watcher.watch(&folder, mode).unwrap_or_default();
            }
        }
        Notices { receiver, _sender, _watcher }
    }

    /// Not for ever, since a folder may never be quiet.
    fn wait_for_quiet(&self) {
        (0..16).take_while(|_| self.receiver.recv_timeout(QUIET).is_ok()).for_each(drop);
    }
}
