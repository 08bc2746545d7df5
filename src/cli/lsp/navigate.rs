//! Hover, definition, references, outline and completion.

use std::path::PathBuf;

use serde_json::{Value, json};
use tempfile::TempDir;

use super::document::{Document, range, uri_of};
use crate::cli::names;
use crate::logic::Name;
use crate::replay::FileReport;
use crate::report::outline::{self, Kind, Site};
use crate::report::style::listed;
use crate::syntax::{self, Source, Span};

/// The protocol's numbers for the kinds of symbol.
const FUNCTION: u8 = 12;
const CONSTANT: u8 = 14;

fn name_at(document: &Document, offset: usize) -> String {
    document.source.text()[names::word_at(document.source.text(), offset)].to_uppercase()
}

/// Where the name is introduced, and the library if that is not in the document.
fn locate<'d>(document: &'d Document, name: &str) -> Option<(Option<&'d FileReport>, Site)> {
    if let Some(site) = outline::site(document.forms.iter(), name) {
        return Some((None, site));
    }
    let report = document.report.as_deref()?;
    let (library, site) = outline::site_in_libraries(report, name)?;
    (!std::ptr::eq(library, report)).then_some((Some(library), site))
}

fn location(uri: &str, source: &Source, span: Span) -> Value {
    json!({ "uri": uri, "range": range(source, span) })
}

pub(super) fn hover(document: &Document, offset: usize) -> Option<Value> {
    let (name, report) = (name_at(document, offset), document.report.as_deref());
    let written = locate(document, &name).map(|(library, site)| {
        library.map_or(&document.source, |l| &l.source).slice(site.form).to_owned()
    });
    let text = written.or_else(|| names::describe(&report?.end.world, Name::new(&name)))?;
    let files = report.into_iter().flat_map(FileReport::with_libraries);
    let event = files
        .flat_map(|file| &file.events)
        .filter(|event| event.name == Some(name.to_lowercase()))
        .last();
    let proof = event.and_then(|event| event.proof()).map(|proof| {
        let uses = if proof.uses.is_empty() {
            String::new()
        } else {
            format!(", using `{}`", listed(&proof.uses))
        };
        format!("\nProved by the {} engine{uses}.", proof.engine)
    });
    let block: String = text.lines().map(|line| format!("    {line}\n")).collect();
    Some(json!({ "contents": { "kind": "markdown", "value": block + &proof.unwrap_or_default() } }))
}

/// Holds copies of the bundled libraries that the editor has been sent to.
#[derive(Default)]
pub(super) struct Navigator(Option<TempDir>);

impl Navigator {
    pub fn definition(&mut self, document: &Document, offset: usize) -> Option<Value> {
        Some(match locate(document, &name_at(document, offset))? {
            (None, site) => location(&document.uri, &document.source, site.symbol),
            (Some(library), site) => {
                let path = library.path.clone().or_else(|| self.copy(&library.source))?;
                location(&uri_of(&path), &library.source, site.symbol)
            }
        })
    }

    fn copy(&mut self, bundled: &Source) -> Option<PathBuf> {
        self.0 = self.0.take().or_else(|| TempDir::with_prefix("nqrs-").ok());
        let path = self.0.as_ref()?.path().join(bundled.name().split_once('/')?.1);
        std::fs::create_dir_all(path.parent()?)
            .and_then(|()| std::fs::write(&path, bundled.text()))
            .ok()?;
        Some(path)
    }
}

/// In the open documents, and in the document's libraries on disk.
pub(super) fn references<'d>(
    document: &Document,
    offset: usize,
    open: impl Iterator<Item = &'d Document> + Clone,
    with_declaration: bool,
) -> Option<Value> {
    let name = name_at(document, offset);
    let kind = locate(document, &name).map_or(Kind::Function, |(_, site)| site.kind);
    let within = |uri: &str, source: &Source| {
        let forms = syntax::read(source.text()).forms;
        let hidden = outline::site(forms.iter(), &name)
            .filter(|_| !with_declaration)
            .map(|site| site.symbol);
        let spans =
            outline::mentions(&forms, &name, kind).into_iter().filter(|&span| Some(span) != hidden);
        spans.map(|span| location(uri, source, span)).collect::<Vec<_>>()
    };
    let libraries = document.report.iter().flat_map(|report| report.with_libraries());
    let on_disk = libraries.filter_map(|library| Some((uri_of(library.path.as_ref()?), library)));
    let closed = on_disk.filter(|(_, library)| {
        !open.clone().any(|other| super::document::path_of(&other.uri) == library.path)
    });
    let found = open.clone().flat_map(|other| within(&other.uri, &other.source));
    Some(found.chain(closed.flat_map(|(uri, library)| within(&uri, &library.source))).collect())
}

pub(super) fn symbols(document: &Document) -> Value {
    let symbols = document.forms.iter().flat_map(|form| {
        outline::introduced(form).into_iter().map(|(symbol, kind)| {
            json!({
                "name": symbol.to_string(),
                "detail": crate::events::describe(form).command,
                "kind": if kind == Kind::Function { FUNCTION } else { CONSTANT },
                "range": range(&document.source, form.span),
                "selectionRange": range(&document.source, symbol.span),
            })
        })
    });
    symbols.collect()
}

pub(super) fn completions(document: &Document, offset: usize) -> Value {
    let start = names::word_at(document.source.text(), offset).start;
    let world = document.report.as_ref().map(|report| &report.end.world);
    let written = document
        .forms
        .iter()
        .flat_map(outline::introduced)
        .filter_map(|(symbol, _)| symbol.as_symbol());
    // The edit is spelt out, since editors do not take `-` as part of a word.
    let replaced = range(&document.source, Span::new(start, offset));
    let names = names::completions(world, written, &document.source.text()[start..offset]);
    names
        .into_iter()
        .map(|name| json!({ "label": name, "textEdit": { "range": replaced, "newText": name } }))
        .collect()
}
