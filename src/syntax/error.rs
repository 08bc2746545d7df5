//! A complaint about a place in a source.

use super::Span;

#[derive(Clone, PartialEq, Eq, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Diagnostic {
    pub span: Span,
    pub message: String,
    /// What the user might do about it.
    pub help: Option<String>,
}

impl Diagnostic {
    pub fn new(span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic { span, message: message.into(), help: None }
    }

    pub fn with_help(self, help: impl Into<String>) -> Diagnostic {
        Diagnostic { help: Some(help.into()), ..self }
    }

    /// The character `c` at `offset` has no place in the language.
    pub fn unexpected_char(offset: usize, c: char) -> Diagnostic {
        let message = format!("{} is not allowed here", describe_char(c));
        let help = look_alike(c).map(|(_, plain)| match plain {
            "" => "delete it".to_owned(),
            " " => "replace it with a plain space".to_owned(),
            _ => format!("replace it with a plain {plain}"),
        });
        Diagnostic { span: Span::new(offset, offset + c.len_utf8()), message, help }
    }
}

/// Names a character so that it can be found even if it is invisible or looks like another.
fn describe_char(c: char) -> String {
    let code = format!("U+{:04X}", u32::from(c));
    match look_alike(c) {
        Some((name, "" | " ")) => format!("the {name} ({code})"),
        Some((name, _)) => format!("the {name} {c} ({code})"),
        None if c.is_ascii_graphic() => format!("the character `{c}`"),
        None if c.is_control() => format!("the control character {code}"),
        None if c.is_alphanumeric() => format!("the character {c} ({code})"),
        None => format!("the character {code}"),
    }
}

/// Characters that come with text pasted from a document, and what was meant.
fn look_alike(c: char) -> Option<(&'static str, &'static str)> {
    Some(match c {
        '\u{a0}' | '\u{202f}' | '\u{2007}' => ("no-break space", " "),
        '\u{2000}'..='\u{200a}' | '\u{3000}' => ("typographic space", " "),
        '\u{200b}'..='\u{200d}' | '\u{2060}' => ("zero-width character", ""),
        '\u{ad}' => ("soft hyphen", ""),
        '\u{feff}' => ("byte-order mark", ""),
        '‘' | '’' => ("curly quote", "'"),
        '´' | '′' => ("accent", "'"),
        '“' | '”' | '„' => ("curly double quote", "\""),
        '‐' | '‑' | '–' | '—' => ("dash", "-"),
        '−' => ("minus sign", "-"),
        _ => return None,
    })
}
