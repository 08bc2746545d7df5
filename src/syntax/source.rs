//! A decoded file, and places in it.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;
use std::sync::OnceLock;

use super::decode::{decode, tidy};

/// The largest file that is read.
pub const MAX_FILE_BYTES: usize = 64 << 20;

/// A range of bytes in a source's text.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Debug)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Span {
        let narrow = |offset| u32::try_from(offset).unwrap_or(u32::MAX);
        Span { start: narrow(start), end: narrow(end) }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Both count from 1, and a column counts characters.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// Text with `\n` line ends and no byte-order mark, and the name that messages call it by.
#[derive(Debug)]
pub struct Source {
    name: String,
    text: String,
    line_starts: OnceLock<Vec<usize>>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        Source { name: name.into(), text: tidy(text.into()), line_starts: OnceLock::new() }
    }

    /// Decodes UTF-8, UTF-16 or UTF-32, and takes any other byte as Windows-1252.
    pub fn from_bytes(name: impl Into<String>, bytes: Vec<u8>) -> Source {
        Source::new(name, decode(bytes))
    }

    pub fn from_reader(name: impl Into<String>, reader: impl Read) -> io::Result<Source> {
        let mut bytes = Vec::new();
        reader.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        if bytes.len() > MAX_FILE_BYTES {
            let message = format!("it is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20);
            return Err(io::Error::new(io::ErrorKind::FileTooLarge, message));
        }
        Ok(Source::from_bytes(name, bytes))
    }

    pub fn open(path: &Path) -> io::Result<Source> {
        Source::from_reader(path.display().to_string(), File::open(path)?)
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text of `span`; nothing if it does not belong to this source.
    pub fn slice(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }

    /// Where `span` starts.
    pub fn position(&self, span: Span) -> Position {
        let offset = self.text.floor_char_boundary(span.start as usize);
        let line = self.line_number(span);
        Position {
            line,
            column: self.text[self.line_starts()[line - 1]..offset].chars().count() + 1,
        }
    }

    /// The line on which `span` starts. Unlike its column, it is cheap however long the line.
    pub fn line_number(&self, span: Span) -> usize {
        self.line_starts().partition_point(|&start| start <= span.start as usize)
    }

    /// The span of a line, counted from 1, without its line end.
    pub fn line(&self, line: usize) -> Span {
        let starts = self.line_starts();
        let start = starts.get(line.saturating_sub(1)).copied().unwrap_or(self.text.len());
        Span::new(start, starts.get(line.max(1)).map_or(self.text.len(), |next| next - 1))
    }

    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            let later = self.text.match_indices('\n').map(|(offset, _)| offset + 1);
            std::iter::once(0).chain(later).collect()
        })
    }
}
