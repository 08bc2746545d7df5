//! The examples in the docs do what the docs say.

mod command_line;
mod events;
mod languages;
mod scripts;

/// The text with its layout taken out.
fn words(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
