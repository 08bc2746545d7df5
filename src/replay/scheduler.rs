//! Sharing the work on the [`Board`] among a fixed number of threads.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use indexmap::IndexMap;

use super::board::{Board, Libraries, Task};
use super::context::Context;
use super::file::FileReplay;
use super::lookup::Location;
use super::{FileReport, Input, Observer};
use crate::prove::Interrupt;

const STACK_BYTES: usize = 64 << 20;
const MAX_THREADS: usize = 256;
/// How often the observer is told the news.
const TICK: Duration = Duration::from_millis(20);

/// Gives the report of each input, and those of the other files that were replayed.
pub(super) fn run(
    inputs: Vec<Input>,
    known: &IndexMap<Location, Arc<FileReport>>,
    context: Context,
    interrupt: &Interrupt,
    observer: &mut dyn Observer,
) -> (Vec<Arc<FileReport>>, Libraries) {
    let workers = context.settings.jobs.get().min(MAX_THREADS);
    let pool = Pool {
        board: Mutex::new(Board::new(inputs, known, workers)),
        work_changed: Condvar::new(),
        ended: Condvar::new(),
        context,
    };
    let files = thread::scope(|scope| {
        let spawn =
            |_| thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || pool.work());
        if (0..workers).map(spawn).filter(Result::is_ok).count() == 0 {
            pool.work();
        }
        pool.observe(interrupt, observer)
    });
    (files, std::mem::take(&mut pool.board().libraries))
}

struct Pool<'a> {
    board: Mutex<Board<'a>>,
    work_changed: Condvar,
    ended: Condvar,
    context: Context<'a>,
}

/// Ends the replay when any thread leaves it, so that a panic cannot leave the others waiting.
struct EndOnExit<'p, 'a>(&'p Pool<'a>);

impl Drop for EndOnExit<'_, '_> {
    fn drop(&mut self) {
        self.0.board().is_over = true;
        self.0.work_changed.notify_all();
        self.0.ended.notify_all();
    }
}

impl<'a> Pool<'a> {
    fn board(&self) -> MutexGuard<'_, Board<'a>> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn work(&self) {
        let _end = EndOnExit(self);
        let mut board = self.board();
        while !board.is_over && board.has_unfinished_inputs() {
            let Some(task) = board.next_task() else {
                board.idle_workers += 1;
                board = self.work_changed.wait(board).unwrap_or_else(PoisonError::into_inner);
                board.idle_workers -= 1;
                continue;
            };
            // Work appears only when a worker has just done some, so passing the word on here
            // wakes as many as there is work for.
            if board.idle_workers > 0 && board.has_task() {
                self.work_changed.notify_one();
            }
            drop(board);
            board = self.perform(task);
        }
    }

    fn perform(&self, task: Task) -> MutexGuard<'_, Board<'a>> {
        let (id, mut replay) = match task {
            Task::Prove(job) => {
                job.run(self.context);
                drop(job);
                return self.board();
            }
            Task::Open(id, input, purpose, cancel) => {
                (id, Box::new(FileReplay::open(*input, purpose, cancel, self.context.settings)))
            }
            Task::Step(id, replay) => (id, replay),
        };
        let step = replay.step(self.context);
        let mut board = self.board();
        board.note(id, replay, step);
        board
    }

    fn observe(&self, interrupt: &Interrupt, observer: &mut dyn Observer) -> Vec<Arc<FileReport>> {
        let _end = EndOnExit(self);
        let mut files = Vec::new();
        let mut board = self.board();
        while files.len() < board.inputs {
            if interrupt.is_raised() && !board.cancelled {
                board.cancel();
                self.work_changed.notify_all();
            }
            let (is_over, progress) = (board.is_over, board.progress());
            let (events, finished) = board.news(files.len());
            drop(board);
            events.iter().for_each(|event| observer.event(event));
            if let Some(file) = finished {
                observer.file(&file);
                files.push(file);
                board = self.board();
                continue;
            } else if is_over {
                break;
            }
            observer.waiting(&progress);
            let waited = self.ended.wait_timeout_while(self.board(), TICK, |board| !board.is_over);
            board = waited.unwrap_or_else(PoisonError::into_inner).0;
        }
        files
    }
}
