//! Comments as prose.

use super::{Links, escape};
use crate::syntax::{Source, Span};

pub(super) enum Block {
    /// A line of its own that starts with three or more semicolons.
    Heading(String),
    Paragraph(Vec<String>),
    /// Indented lines, whose layout matters.
    Verbatim(Vec<String>),
}

/// A comment's lines without their delimiters.
pub(super) fn lines(comment: &str) -> impl Iterator<Item = &str> {
    let block = comment.strip_prefix("#|").and_then(|rest| rest.strip_suffix("|#"));
    let text = block.unwrap_or_else(|| comment.trim_start_matches(';'));
    text.trim_end().split('\n').map(|line| line.strip_prefix(' ').unwrap_or(line).trim_end())
}

pub(super) fn blocks(source: &Source, comments: &[Span]) -> Vec<Block> {
    let adjoin = |a: &Span, b: &Span| {
        source.text()[a.end as usize..b.start as usize].matches('\n').count() < 2
    };
    let mut blocks = Vec::new();
    for run in comments.chunk_by(adjoin) {
        let texts = run.iter().map(|&comment| source.slice(comment));
        let is_rule = |line: &str| line.len() > 3 && line.chars().all(|c| "-=*;_ ".contains(c));
        let all: Vec<&str> = texts.clone().flat_map(lines).filter(|line| !is_rule(line)).collect();
        if let [title] = all[..]
            && texts.clone().any(|text| text.starts_with(";;;"))
        {
            blocks.extend((!title.is_empty()).then(|| Block::Heading(title.trim().to_owned())));
            continue;
        }
        for paragraph in all.split(|line| line.is_empty()) {
            let is_indented = |line: &str| line.starts_with("  ") || line.starts_with('\t');
            for part in paragraph.chunk_by(|a, b| is_indented(a) == is_indented(b)) {
                let owned = part.iter().map(|&line| line.to_owned()).collect();
                blocks.push(if is_indented(part[0]) {
                    Block::Verbatim(owned)
                } else {
                    Block::Paragraph(owned)
                });
            }
        }
    }
    blocks
}

/// The text, with links from the words that can only be meant as names.
pub(super) fn linked(text: &str, links: &Links) -> String {
    let word = |word: &str| {
        let bare = word.trim_end_matches(['.', ',', ';', ':', ')']);
        let name = bare.to_uppercase();
        let is_plainly_a_name = bare.contains('-') || (bare == name && bare.len() > 1);
        if is_plainly_a_name && links.0.contains_key(&*name) {
            links.name(&name) + &word[bare.len()..]
        } else {
            escape(word)
        }
    };
    text.split(' ').map(word).collect::<Vec<_>>().join(" ")
}
