//! SIMP's notation: S-expressions with square brackets, a `#lang` line and escapes in strings.

use crate::syntax::{self, Diagnostic, Sexp, Span};

/// Everything that follows recurses over forms.
const MAX_DEPTH: usize = 200;

pub fn forms(text: &str) -> Result<Vec<Sexp>, Diagnostic> {
    // Each byte keeps its offset, so spans are right, and strings are taken from the original.
    let blank = |line: &str| " ".repeat(line.trim_end().len()) + &line[line.trim_end().len()..];
    let plain: String = text
        .split_inclusive('\n')
        .map(|line| match line.starts_with("#lang ") {
            true => blank(line),
            false => line.replace('[', "(").replace(']', ")"),
        })
        .collect();
    let parsed = syntax::read(&plain);
    parsed.forms.iter().try_for_each(|form| check_brackets(text, form, 0))?;
    parsed.error.map_or(Ok(parsed.forms), Err)
}

fn check_brackets(text: &str, form: &Sexp, depth: usize) -> Result<(), Diagnostic> {
    if depth > MAX_DEPTH {
        let message = format!("forms are nested deeper than the limit of {MAX_DEPTH}");
        return Err(Diagnostic::new(form.span, message));
    }
    let written = text.as_bytes().get(form.span.range()).unwrap_or_default();
    if let [open @ b'(', .., close @ b']'] | [open @ b'[', .., close @ b')'] = written {
        let end = form.span.end as usize;
        let message = format!("this `{}` closes a `{}`", char::from(*close), char::from(*open));
        return Err(Diagnostic::new(Span::new(end - 1, end), message));
    }
    form.parts().0.iter().try_for_each(|part| check_brackets(text, part, depth + 1))
}

/// The string that is written at `span` of `text`, as the datum `(text code…)`.
pub fn string(text: &str, span: Span) -> Result<Sexp, Diagnostic> {
    let start = span.start as usize + 1;
    let mut chars = text.get(start..span.end as usize - 1).unwrap_or_default().char_indices();
    let mut codes = Vec::new();
    while let Some((offset, written)) = chars.next() {
        let meant = match written {
            '\\' => match chars.next().map(|(_, escaped)| escaped) {
                Some('n') => '\n',
                Some('t') => '\t',
                Some('r') => '\r',
                Some(escaped @ ('\\' | '"')) => escaped,
                _ => {
                    let at = Span::new(start + offset, start + offset + 1);
                    let help = r#"the escapes are \n, \t, \r, \\ and \""#;
                    return Err(Diagnostic::new(at, "unknown escape").with_help(help));
                }
            },
            _ => written,
        };
        codes.push(Sexp::int(u32::from(meant), span));
    }
    Ok(Sexp::call("TEXT", codes, span))
}

/// The arguments of the call `form`, if there are `N` of them.
pub fn arguments<'a, const N: usize>(
    form: &'a Sexp,
    usage: &str,
) -> Result<&'a [Sexp; N], Diagnostic> {
    let args = form.as_call().and_then(|(_, args)| args.try_into().ok());
    args.ok_or_else(|| expected(form, usage))
}

pub fn expected(form: &Sexp, what: &str) -> Diagnostic {
    Diagnostic::new(form.span, format!("expected {what}"))
}
