//! Remembering the results of calls, at the places in the code where that pays.
//!
//! Arguments are compared by identity, which is cheap. An entry keeps its arguments alive, so no
//! address is reused while it stands, and hits do not depend on the allocator.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use hashbrown::HashTable;
use rustc_hash::FxHasher;
use smallvec::SmallVec;

use super::limits;
use super::value::{Repr, Value};

/// A call site may miss this often before it stops asking for a while.
const PATIENCE: i32 = 128;
const REST: i32 = 4096;
/// A call that takes fewer steps is cheaper to repeat.
const WORTH_KEEPING: u64 = 8;
const MOST_ENTRIES: usize = 1 << 16;
const MOST_BYTES: usize = 64 << 20;

struct Call {
    hash: u64,
    routine: u32,
    args: SmallVec<[Value; 3]>,
}

struct Entry {
    call: Call,
    value: Value,
    steps: u64,
}

pub(super) enum Recall {
    Known(Value),
    /// The call's result must be passed to [`Memo::finish`].
    Awaited,
    Ignored,
}

#[derive(Default)]
pub(super) struct Memo {
    entries: HashTable<Entry>,
    /// For each site, the misses that it may still make or, if negative, the calls left to rest.
    credit: Vec<i32>,
    /// The calls in progress, with the step count at their start.
    awaited: Vec<(Call, u64)>,
    held_when_empty: usize,
}

fn identity(value: &Value) -> (u8, u64) {
    match &value.0 {
        Repr::Small(number) => (0, *number),
        Repr::Negative(guts) => (1, *guts),
        Repr::Interned(term) => (2, term.address() as u64),
        Repr::Big(big) => (3, Rc::as_ptr(big).addr() as u64),
        Repr::Pair(pair) => (3, Rc::as_ptr(pair).addr() as u64),
        Repr::Object(object) => (3, Rc::as_ptr(object).addr() as u64),
    }
}

impl Memo {
    pub fn new_site(&mut self) -> u32 {
        self.credit.push(PATIENCE);
        self.credit.len() as u32 - 1
    }

    /// Forgets the calls of an evaluation that gave up.
    pub fn restart(&mut self) {
        self.awaited.clear();
    }

    #[inline]
    pub fn recall(&mut self, site: u32, routine: u32, args: &[Value], now: u64) -> Recall {
        let credit = &mut self.credit[site as usize];
        if *credit < 0 {
            *credit = if *credit == -1 { PATIENCE } else { *credit + 1 };
            return Recall::Ignored;
        }
        self.look_up(site, routine, args, now)
    }

    fn look_up(&mut self, site: u32, routine: u32, args: &[Value], now: u64) -> Recall {
        let mut hasher = FxHasher::default();
        routine.hash(&mut hasher);
        args.iter().for_each(|arg| identity(arg).1.hash(&mut hasher));
        let (hash, credit) = (hasher.finish(), &mut self.credit[site as usize]);
        let is_same = |call: &Call| {
            call.routine == routine && call.args.iter().map(identity).eq(args.iter().map(identity))
        };
        if let Some(entry) = self.entries.find(hash, |entry| is_same(&entry.call)) {
            *credit = (*credit + (entry.steps / WORTH_KEEPING).min(64) as i32).min(REST);
            return Recall::Known(entry.value.clone());
        }
        *credit = if *credit == 0 { -REST } else { *credit - 1 };
        self.awaited.push((Call { hash, routine, args: args.into() }, now));
        Recall::Awaited
    }

    /// Takes the result of the latest awaited call.
    pub fn finish(&mut self, value: &Value, now: u64) {
        let Some((call, start)) = self.awaited.pop().filter(|entry| now - entry.1 >= WORTH_KEEPING)
        else {
            return;
        };
        if self.entries.len() >= MOST_ENTRIES || limits::held() > self.held_when_empty + MOST_BYTES
        {
            self.entries.clear();
        }
        if self.entries.is_empty() {
            self.held_when_empty = limits::held();
        }
        let (hash, entry) = (call.hash, Entry { call, value: value.clone(), steps: now - start });
        self.entries.insert_unique(hash, entry, |entry| entry.call.hash);
    }
}
