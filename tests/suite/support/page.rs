//! The fenced blocks of a page of the docs.

use super::repository;

/// Each block's language and text, in order.
pub fn blocks(page: &str) -> Vec<(String, String)> {
    let markdown = std::fs::read_to_string(repository(page)).unwrap();
    let fenced = markdown.split("```").skip(1).step_by(2);
    let blocks = fenced.filter_map(|block| block.split_once('\n'));
    blocks.map(|(language, text)| (language.to_owned(), text.to_owned())).collect()
}

/// The blocks in one language, of which there must be some.
#[track_caller]
pub fn blocks_in(language: &str, page: &str) -> Vec<String> {
    let found = blocks(page).into_iter().filter(|block| block.0 == language);
    let texts: Vec<String> = found.map(|block| block.1).collect();
    assert!(!texts.is_empty(), "{page} has no {language} block");
    texts
}
