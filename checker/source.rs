//! `--against`: the certificate's forms are those of a source file and of its libraries.

use std::path::{Component, Path, PathBuf};

use include_dir::{Dir, include_dir};

use crate::certificate::File;
use crate::error::{Result, invalid, require, unreadable};
use crate::reader::{Reader, Sexp, read_file};
use crate::term::Set;

static BUNDLE: Dir = include_dir!("$CARGO_MANIFEST_DIR/lib");
const MAX_SOURCE_BYTES: u64 = 64 << 20;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Place {
    Disk(PathBuf),
    Bundled(PathBuf),
}

/// Compares the certificate's last file with `source`, and so on through the libraries.
pub fn confirm(files: &[File], source: &Path, library_path: &[PathBuf]) -> Result<()> {
    let mut pending = vec![(files.len() - 1, Place::Disk(source.to_owned()))];
    let (mut seen, mut reached) = (Set::default(), Set::default());
    while let Some((number, place)) = pending.pop() {
        let (Place::Disk(path) | Place::Bundled(path)) = &place;
        let at = path.display().to_string();
        let forms = read(&place).map_err(|error| error.at(&at))?;
        let certified = &files[number].forms;
        let same = forms.iter().zip(certified).take_while(|(a, b)| **a == b.0).count();
        require!(
            same == forms.len().max(certified.len()),
            "{at}: form {} is not the certificate's",
            same + 1
        );
        for (form, library) in
            certified.iter().filter_map(|(form, library)| Some((form, (*library)?)))
        {
            let found = find(form, &place, library_path);
            let found = (library, found.ok_or_else(|| unreadable!("{at}: a library is missing"))?);
            pending.extend(seen.insert(found.clone()).then_some(found));
        }
        reached.insert(number);
    }
    require!(reached.len() == files.len(), "the certificate has a file that is never included");
    Ok(())
}

/// Beside the including file, then along the library path, then in the bundle.
fn find(form: &Sexp, from: &Place, library_path: &[PathBuf]) -> Option<Place> {
    let (_, [Sexp::Text(name), ..]) = form.as_call()? else { return None };
    let name = String::from_utf8_lossy(name).into_owned();
    let has_suffix = [".ev", ".events"].iter().any(|suffix| name.to_lowercase().ends_with(suffix));
    let suffixes: &[&str] = if has_suffix { &[""] } else { &[".ev", ".events"] };
    let stems = [name.clone(), name.to_lowercase()];
    let names: Vec<String> =
        stems.iter().flat_map(|stem| suffixes.iter().map(move |s| format!("{stem}{s}"))).collect();
    let within = |folders: Vec<&Path>| -> Vec<PathBuf> {
        folders.iter().flat_map(|folder| names.iter().map(|name| folder.join(name))).collect()
    };
    let (on_disk, bundled) = match from {
        Place::Disk(path) => {
            let folders =
                path.parent().into_iter().chain(library_path.iter().map(PathBuf::as_path));
            (within(folders.collect()), within(vec![Path::new("")]))
        }
        Place::Bundled(path) => (Vec::new(), within(vec![path.parent()?, Path::new("")])),
    };
    let mut bundled = bundled.iter().filter_map(|path| plain(path));
    let on_disk = on_disk.into_iter().find(|path| path.is_file()).map(Place::Disk);
    on_disk.or_else(|| bundled.find(|path| BUNDLE.get_file(path).is_some()).map(Place::Bundled))
}

/// The path without `.` and `..`, unless it leaves its root.
fn plain(path: &Path) -> Option<PathBuf> {
    path.components().try_fold(PathBuf::new(), |mut plain, component| match component {
        Component::CurDir => Some(plain),
        Component::ParentDir => plain.pop().then_some(plain),
        other => Some(plain.join(other)),
    })
}

fn read(place: &Place) -> Result<Vec<Sexp>> {
    let bytes = match place {
        Place::Disk(path) => read_file(path, MAX_SOURCE_BYTES)?,
        Place::Bundled(path) => {
            BUNDLE.get_file(path).ok_or_else(|| invalid!("not bundled"))?.contents().to_vec()
        }
    };
    let text = decode(&bytes).replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    let mut reader =
        Reader::new(text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}').as_bytes());
    let mut forms = Vec::new();
    while reader.has_more()? {
        forms.push(
            reader.form().map_err(|error| error.at(&format!("line {}", reader.line_number())))?,
        );
    }
    Ok(forms)
}

/// UTF-32, UTF-16, UTF-8, or else Latin-1.
fn decode(bytes: &[u8]) -> String {
    let utf32 = |unit: fn([u8; 4]) -> u32| {
        let units = bytes.as_chunks().0.iter().copied().map(unit);
        units.map(|unit| char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    };
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
    };
    match bytes {
        [0xff, 0xfe, 0, 0, ..] => utf32(u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => utf32(u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, ..] => utf16(u16::from_be_bytes),
        _ => (bytes.utf8_chunks())
            .flat_map(|c| c.valid().chars().chain(c.invalid().iter().map(|&b| b.into())))
            .collect(),
    }
}
