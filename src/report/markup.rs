//! A user's text as text, in HTML and XML.

use super::harmless;

/// One line. XML has no way at all to write most control characters, or U+FFFE and U+FFFF.
pub(super) fn escape_line(text: &str) -> String {
    let text = harmless(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Keeps the line ends and the indentation.
pub(super) fn escape(text: &str) -> String {
    let lines = text.split('\n').map(|line| escape_line(&line.replace('\t', "    ")));
    lines.collect::<Vec<_>>().join("\n")
}
