//! `nqrs run --certificate`.

use std::path::Path;
use std::sync::Arc;

use super::output::{self, Fatal};
use crate::events::{self, Assumption};
use crate::prove::Detail;
use crate::prove::certificate::{self, Entry, File};
use crate::replay::{EventReport, FileReport, Recording, Replay, Settings};

/// What a replay must keep for a certificate to be made of it.
pub const RECORDING: Recording = Recording { detail: Detail::Facts, libraries: true };

/// Writes the certificate of a replay of one file, if that was accepted.
pub fn write(replay: &Replay, settings: &Settings, path: &Path) -> Result<(), Fatal> {
    let Some(main) = replay.files.first().filter(|_| replay.is_accepted()) else {
        output::warn("no certificate is written, since an event was not accepted");
        return Ok(());
    };
    if replay.assumptions().iter().any(|(kind, _)| *kind == Assumption::Termination) {
        return Err(Fatal::new("a definition whose termination is assumed cannot be certified"));
    }
    let reports = main.with_libraries();
    let files: Vec<File> = reports
        .iter()
        .map(|report| File {
            name: report.source.name(),
            entries: report.events.iter().filter_map(|event| entry(event, &reports)).collect(),
        })
        .collect();
    let certificate =
        certificate::write(&events::ground_zero(main.end.world.mode()), &files, settings.jobs);
    let mut holes = certificate.holes;
    holes.dedup();
    for (event, hole) in holes {
        output::warn(&format!("the certificate of {event} is incomplete: {hole}"));
    }
    output::write_file(path, &certificate.text)
}

fn entry<'a>(event: &'a EventReport, files: &[&FileReport]) -> Option<Entry<'a>> {
    let record = event.record.as_ref()?;
    let position =
        |library| files.iter().position(|&file| std::ptr::eq(file, Arc::as_ptr(library)));
    let proved = record.proofs.iter().filter(|recorded| recorded.proof.is_some());
    Some(Entry {
        form: &record.form,
        before: &record.before,
        after: &record.after,
        library: event.library.as_ref().and_then(position),
        proofs: proved.map(|recorded| (&recorded.obligation, &recorded.steps[..])).collect(),
    })
}
