//! A message with its file, line and column, and the line of source that it is about.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::style::{WIDTH, harmless, shortened};
use crate::syntax::{Diagnostic, Source};

/// A message can quote a form of any size.
const MAX_MESSAGE_CHARS: usize = 600;
/// How much of a line, on each side of a fault, goes to the renderer: a line can be a whole file.
const CONTEXT_BYTES: usize = 1000;

pub fn error(source: &Source, diagnostic: &Diagnostic) -> String {
    render(Level::ERROR, source, 0, diagnostic)
}

pub fn warning(source: &Source, diagnostic: &Diagnostic) -> String {
    render(Level::WARNING, source, 0, diagnostic)
}

/// For a source that is a part of a longer input, with so many lines before it.
pub fn error_after_lines(source: &Source, lines: usize, diagnostic: &Diagnostic) -> String {
    render(Level::ERROR, source, lines, diagnostic)
}

fn render(level: Level, source: &Source, lines_before: usize, diagnostic: &Diagnostic) -> String {
    let number = source.line_number(diagnostic.span);
    let line = source.line(number);
    let text = source.slice(line);
    let within = |offset: u32| text.floor_char_boundary(offset.saturating_sub(line.start) as usize);
    let (start, end) = (within(diagnostic.span.start), within(diagnostic.span.end));
    let shown = text.floor_char_boundary(start.saturating_sub(CONTEXT_BYTES))
        ..text.floor_char_boundary(start + CONTEXT_BYTES);
    let marked = start - shown.start..end.clamp(start, shown.end) - shown.start;
    let (path, is_cut) = (harmless(source.name()), shown.start > 0);
    // The renderer shows most control characters as pictures, but not these.
    let snippet = Snippet::source(text[shown].replace(|c| matches!(c, '\u{80}'..='\u{9f}'), "¿"))
        .line_start(lines_before + number)
        .path((!is_cut).then(|| path.clone()))
        .annotation(AnnotationKind::Primary.span(marked));
    let origin = is_cut.then(|| {
        let column = source.position(diagnostic.span).column;
        Origin::path(path).line(lines_before + number).char_column(column)
    });
    let tidy = |text: &str| {
        let lines = shortened(text, MAX_MESSAGE_CHARS)
            .lines()
            .map(|line| harmless(line).into_owned())
            .collect::<Vec<_>>();
        lines.join("\n")
    };
    let help = diagnostic.help.as_deref().map(|help| Level::HELP.message(tidy(help)));
    let title = level.primary_title(tidy(&diagnostic.message));
    let group = Group::with_title(title).elements(origin).element(snippet).elements(help);
    Renderer::styled().term_width(WIDTH + 24).render(&[group]) + "\n"
}
