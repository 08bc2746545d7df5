//! Proof certificates, for `nqrs-check`.
//!
//! The engines record which facts each of their steps used, not how. A small [`solver`] finds the
//! how again, in the checker's rules. Nothing here is trusted: a mistake gives a certificate that
//! the checker refuses, and a step that cannot be retraced is written as a hole.

mod derivation;
mod events;
mod interpreter;
mod knowledge;
mod premises;
mod solver;
mod steps;
mod writer;

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

pub use self::derivation::Hole;
use self::derivation::Item;
use self::writer::Writer;
use super::{Obligation, Step};
use crate::logic::Name;
use crate::syntax::Sexp;
use crate::world::{Event, World};

/// An accepted source file.
pub struct File<'a> {
    pub name: &'a str,
    pub entries: Vec<Entry<'a>>,
}

/// One form, and what came of it.
pub struct Entry<'a> {
    pub form: &'a Sexp,
    pub before: &'a World,
    pub after: &'a World,
    /// The position of the file that it includes.
    pub library: Option<usize>,
    /// What was proved for it, with the steps recorded under [`Detail::Facts`](super::Detail).
    pub proofs: Vec<(&'a Obligation, &'a [Step])>,
}

impl Entry<'_> {
    fn new_events(&self) -> impl Iterator<Item = &Event> {
        let events = self.after.events();
        let first = if self.library.is_some() { events.len() } else { self.before.events().len() };
        (first..events.len()).map(|position| Arc::as_ref(&events[position]))
    }
}

pub struct Certificate {
    pub text: String,
    /// Each step that could not be certified, with the name of its event.
    pub holes: Vec<(Name, Hole)>,
}

/// The certificate of the last file. Each of the others is a library, after those that it includes.
pub fn write(ground_zero: &World, files: &[File], jobs: NonZeroUsize) -> Certificate {
    let entries: Vec<&Entry> = files.iter().flat_map(|file| &file.entries).collect();
    let (next, (sender, receiver)) = (AtomicUsize::new(0), crossbeam_channel::unbounded());
    let work = |sender: crossbeam_channel::Sender<(usize, Vec<Item>)>| {
        let positions = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        let mut claimed = positions.map_while(|position| Some((position, *entries.get(position)?)));
        claimed
            .try_for_each(|(position, entry)| sender.send((position, events::of_entry(entry))).ok())
    };
    std::thread::scope(|scope| {
        for sender in std::iter::repeat_n(sender, jobs.get()) {
            scope.spawn(move || crate::logic::deep(|| work(sender)));
        }
        let mut early = BTreeMap::new();
        let in_order = (0..entries.len()).map_while(|position| {
            while !early.contains_key(&position) {
                early.extend([receiver.recv().ok()?]);
            }
            early.remove(&position)
        });
        assemble(ground_zero, files, in_order)
    })
}

fn assemble<'w>(
    ground_zero: &'w World,
    files: &[File<'w>],
    mut derived: impl Iterator<Item = Vec<Item>>,
) -> Certificate {
    let (mut writer, mut holes) = (Writer::new(ground_zero), Vec::new());
    let mut write_all = |writer: &mut Writer, items: &[Item], event: Option<&Event>| {
        items.iter().for_each(|item| writer.item(item));
        holes.extend(writer.holes.drain(..).filter_map(|hole| Some((event?.name, hole))));
    };
    write_all(
        &mut writer,
        &events::of_ground_zero(ground_zero),
        ground_zero.events().front().map(Arc::as_ref),
    );
    for file in files {
        writer.enter(ground_zero, false);
        writer.line("file", [file.name.replace(|c: char| !c.is_ascii_graphic(), "?")]);
        for (entry, items) in file.entries.iter().zip(&mut derived) {
            writer.enter(
                entry.after,
                entry.library.is_none()
                    && entry.after.events().len() >= entry.before.events().len(),
            );
            match entry.library {
                Some(library) => writer.line(&format!("include {library}"), [entry.form]),
                None => writer.line("event", [entry.form]),
            }
            entry.new_events().for_each(|event| writer.introduce(event));
            write_all(&mut writer, &items, entry.new_events().next());
        }
    }
    writer.line("end", None::<usize>);
    Certificate { text: writer.text, holes }
}
