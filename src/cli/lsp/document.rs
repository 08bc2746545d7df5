//! An open document, and the protocol's way of naming files and places.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::{Value, json};

use crate::replay::FileReport;
use crate::syntax::{self, Sexp, Source, Span};

pub(super) struct Document {
    pub uri: String,
    pub version: i64,
    pub source: Arc<Source>,
    /// Up to the first error of syntax.
    pub forms: Vec<Sexp>,
    /// The latest complete replay, which may be of an earlier version.
    pub report: Option<Arc<FileReport>>,
}

impl Document {
    pub fn new(uri: &str, version: i64, text: &str) -> Document {
        let name = path_of(uri).map_or(uri.to_owned(), |path| path.display().to_string());
        let source = Arc::new(Source::new(name, text));
        Document {
            uri: uri.to_owned(),
            version,
            forms: syntax::read(source.text()).forms,
            source,
            report: None,
        }
    }

    /// The byte offset of a position, whose column counts UTF-16 units.
    pub fn offset(&self, position: &Value) -> usize {
        let number = |key: &str| position[key].as_u64().unwrap_or(0) as usize;
        let line = self.source.line(number("line").saturating_add(1));
        let mut units = 0;
        let before = self.source.slice(line).chars().take_while(|c| {
            units += c.len_utf16();
            units <= number("character")
        });
        line.start as usize + before.map(char::len_utf8).sum::<usize>()
    }
}

pub(super) fn range(source: &Source, span: Span) -> Value {
    let position = |offset: u32| {
        let line = source.position(Span { start: offset, end: offset }).line;
        let before = source.slice(Span { start: source.line(line).start, end: offset });
        json!({ "line": line - 1, "character": before.encode_utf16().count() })
    };
    json!({ "start": position(span.start), "end": position(span.end) })
}

pub(super) fn path_of(uri: &str) -> Option<PathBuf> {
    let path =
        percent_encoding::percent_decode_str(uri.strip_prefix("file://")?).decode_utf8().ok()?;
    let after_slash = path.get(1..).filter(|rest| cfg!(windows) && rest.get(1..2) == Some(":"));
    Some(after_slash.unwrap_or(&path).into())
}

pub(super) fn uri_of(path: &Path) -> String {
    const RESERVED: percent_encoding::AsciiSet =
        percent_encoding::NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');
    let path = std::path::absolute(path)
        .unwrap_or(path.to_owned())
        .to_string_lossy()
        .replace(std::path::MAIN_SEPARATOR, "/");
    format!(
        "file:///{}",
        percent_encoding::utf8_percent_encode(path.trim_start_matches('/'), &RESERVED)
    )
}
