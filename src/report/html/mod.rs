//! A file of events as a page in conventional notation.
//!
//! The page is made from the forms as written, so `let`, `cond` and `case` survive. Every piece
//! of a user's text reaches it through [`escape`].

mod event;
mod notation;
mod prose;

use indexmap::IndexMap;

use self::prose::Block;
use super::markup::escape;
use super::{Tally, outline, style::counted};
use crate::replay::FileReport;
use crate::syntax::{self, Sexp, Source, Span};

const STYLE: &str = include_str!("page.css");

/// Each name that the page introduces, in upper case, and the event that does.
struct Links<'f>(IndexMap<&'f str, &'f str>);

impl Links<'_> {
    /// The name as a link, if it is introduced here.
    fn name(&self, name: &str) -> String {
        let text = escape(&name.to_lowercase());
        match self.0.get(name) {
            Some(event) => format!("<a href=\"#{}\">{text}</a>", anchor(event)),
            None => text,
        }
    }
}

fn anchor(name: &str) -> String {
    let safe = |byte: u8| match byte {
        b'-' | b'0'..=b'9' | b'a'..=b'z' => char::from(byte).to_string(),
        _ => format!("_{byte:02x}"),
    };
    name.to_lowercase().bytes().map(safe).collect()
}

/// The comments that lie between two offsets.
fn comments_within(comments: &[Span], start: u32, end: u32) -> &[Span] {
    &comments
        [comments.partition_point(|c| c.start < start)..comments.partition_point(|c| c.start < end)]
}

pub fn page(file: &FileReport) -> String {
    let source = &*file.source;
    let parsed = syntax::read(source.text());
    let links = Links(parsed.forms.iter().flat_map(names_of).collect());
    let reports: IndexMap<Span, _> =
        file.events.iter().map(|event| (event.span, event.as_ref())).collect();
    let (mut page, mut offset) = (Page::default(), 0);
    for form in &parsed.forms {
        page.add_prose(source, comments_within(&parsed.comments, offset, form.span.start), &links);
        let inner_comments = comments_within(&parsed.comments, form.span.start, form.span.end);
        page.body +=
            &event::typeset(source, form, inner_comments, reports.get(&form.span).copied(), &links);
        offset = form.span.end;
    }
    page.add_prose(source, comments_within(&parsed.comments, offset, u32::MAX), &links);
    page.finish(file)
}

fn names_of(form: &Sexp) -> Vec<(&str, &str)> {
    let names: Vec<&str> = outline::introduced(form)
        .into_iter()
        .filter_map(|(symbol, _)| symbol.as_symbol())
        .collect();
    names.iter().map(|&name| (name, names[0])).collect()
}

#[derive(Default)]
struct Page {
    title: Option<String>,
    sections: Vec<String>,
    /// All that comes before the first section.
    preface: String,
    body: String,
}

impl Page {
    fn add_prose(&mut self, source: &Source, comments: &[Span], links: &Links) {
        for block in prose::blocks(source, comments) {
            let is_first = self.title.is_none() && self.body.is_empty();
            match block {
                Block::Heading(title) if is_first => self.title = Some(title),
                Block::Paragraph(lines) if is_first && lines.len() == 1 => {
                    self.title = Some(lines.concat())
                }
                Block::Heading(title) => {
                    if self.sections.is_empty() {
                        self.preface = std::mem::take(&mut self.body);
                    }
                    let number = self.sections.len() + 1;
                    self.body += &format!(
                        "<h2 id=\"_{number}\"><span>{number}</span> {}</h2>\n",
                        escape(&title)
                    );
                    self.sections
                        .push(format!("<li><a href=\"#_{number}\">{}</a></li>", escape(&title)));
                }
                Block::Paragraph(lines) => {
                    self.body += &format!("<p>{}</p>\n", prose::linked(&lines.join(" "), links))
                }
                Block::Verbatim(lines) => {
                    self.body += &format!("<pre>{}</pre>\n", escape(&lines.join("\n")))
                }
            }
        }
    }

    fn finish(self, file: &FileReport) -> String {
        let Page { title, sections, preface, body } = self;
        let name = std::path::Path::new(file.source.name())
            .file_name()
            .unwrap_or_default()
            .to_string_lossy();
        let title = escape(title.as_deref().unwrap_or(&name).trim_end_matches('.'));
        let tally = Tally::of(file.events.iter().map(AsRef::as_ref));
        let verdict = if file.is_accepted() {
            "all accepted by nqrs".to_owned()
        } else {
            format!("{} not accepted by nqrs", tally.failures)
        };
        let byline =
            format!("{} · {}, {verdict}", escape(&name), counted(file.events.len(), "event"));
        let contents = if sections.len() > 2 {
            format!("<nav><ol>{}</ol></nav>\n", sections.concat())
        } else {
            String::new()
        };
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
             <title>{title}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n\
             <header><h1>{title}</h1><p>{byline}</p></header>\n{preface}{contents}{body}</body>\n</html>\n"
        )
    }
}
