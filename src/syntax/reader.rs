//! Tokens to S-expressions.

use super::backquote::{self, SPLICE, UNQUOTE};
use super::token::{Lexer, Token};
use super::{Diagnostic, Sexp, Span, deep};

/// How many parentheses and quotes may be open at once.
const MAX_NESTING: usize = 100_000;
/// How many atoms and lists a text may hold, which bounds the memory that reading takes.
const MAX_PARTS: usize = 10_000_000;
/// The longest numeral.
pub const MAX_DIGITS: usize = 100_000;

/// The forms of a text up to its first error, if it has one.
#[derive(Default)]
pub struct Parsed {
    pub forms: Vec<Sexp>,
    /// Every comment with its delimiters, those inside forms too, in order.
    pub comments: Vec<Span>,
    pub error: Option<Diagnostic>,
    /// The error is that the text ends too soon, so more input could mend it.
    pub incomplete: bool,
}

pub fn read(text: &str) -> Parsed {
    let mut reader = Reader::new(text);
    let mut forms = Vec::new();
    let error = loop {
        match reader.top_level() {
            Ok(Some(form)) => forms.push(form),
            Ok(None) => break None,
            Err(error) => break Some(error),
        }
    };
    let in_string_or_comment =
        |error: &Diagnostic| matches!(&text[error.span.range()], "\"" | "#|");
    let incomplete = reader.ran_out || error.as_ref().is_some_and(in_string_or_comment);
    Parsed { forms, comments: reader.lexer.comments, error, incomplete }
}

/// Reads a text that must hold exactly one form.
pub fn read_one(text: &str) -> Result<Sexp, Diagnostic> {
    let Parsed { forms, error, .. } = read(text);
    match (&forms[..], error) {
        (_, Some(error)) => Err(error),
        ([form], _) => Ok(form.clone()),
        ([], _) => Err(Diagnostic::new(Span::default(), "expected a term, but there is none")),
        ([_, extra, ..], _) => Err(Diagnostic::new(extra.span, "expected only one term")),
    }
}

/// The form that fills `span` of the text, if one does.
pub fn read_at(text: &str, span: Span) -> Option<Sexp> {
    let mut reader = Reader::new(text.get(..span.end as usize)?);
    reader.lexer.offset = text.floor_char_boundary(span.start.min(span.end) as usize);
    reader.top_level().ok()?.filter(|form| form.span == span)
}

struct Reader<'a> {
    text: &'a str,
    lexer: Lexer<'a>,
    /// The first token of the top-level form being read.
    outermost: Span,
    /// The first `(` at the start of a line inside it, which was probably meant to start a form.
    suspect: Option<Span>,
    depth: usize,
    parts: usize,
    backquotes: usize,
    expansion_room: usize,
    ran_out: bool,
}

impl Reader<'_> {
    fn new(text: &str) -> Reader<'_> {
        Reader {
            text,
            lexer: Lexer::new(text),
            outermost: Span::default(),
            suspect: None,
            depth: 0,
            parts: 0,
            backquotes: 0,
            expansion_room: 2 * text.len() + backquote::MAX_EXTRA_CALLS,
            ran_out: false,
        }
    }

    fn top_level(&mut self) -> Result<Option<Sexp>, Diagnostic> {
        let (token, span) = self.lexer.next()?;
        (self.outermost, self.suspect) = (span, None);
        match token {
            Token::End => Ok(None),
            Token::Close => Err(Diagnostic::new(span, "this `)` closes nothing")),
            _ => self.form(token, span).map(Some),
        }
    }

    fn form(&mut self, token: Token, span: Span) -> Result<Sexp, Diagnostic> {
        self.parts += 1;
        if self.parts > MAX_PARTS {
            let message =
                format!("the file has more than the limit of {MAX_PARTS} atoms and lists");
            return Err(Diagnostic::new(span, message));
        }
        match token {
            Token::Atom(node) => Ok(Sexp { node, span }),
            Token::Open => self.nested(span, |reader| reader.list(span)),
            Token::Quote => self.prefixed("QUOTE", span),
            Token::Backquote => {
                self.backquotes += 1;
                let template = self.nested(span, Self::next_form)?;
                self.backquotes -= 1;
                let mut expansion = backquote::expand(&template, &mut self.expansion_room)?;
                expansion.span = span.to(template.span);
                Ok(expansion)
            }
            Token::Comma => self.unquoted(UNQUOTE, span),
            Token::Splice => self.unquoted(SPLICE, span),
            Token::Close => Err(Diagnostic::new(span, "expected a form before this `)`")),
            Token::Dot => Err(Diagnostic::new(span, "a dot must follow an element of a list")),
            Token::End => Err(self.unfinished()),
        }
    }

    fn next_form(&mut self) -> Result<Sexp, Diagnostic> {
        let (token, span) = self.lexer.next()?;
        self.form(token, span)
    }

    fn nested(
        &mut self,
        opener: Span,
        inside: impl FnOnce(&mut Self) -> Result<Sexp, Diagnostic>,
    ) -> Result<Sexp, Diagnostic> {
        if self.depth == MAX_NESTING {
            let message = format!("forms are nested deeper than the limit of {MAX_NESTING}");
            return Err(Diagnostic::new(opener, message));
        }
        self.depth += 1;
        let form = deep(|| inside(self));
        self.depth -= 1;
        form
    }

    fn prefixed(&mut self, head: &str, prefix: Span) -> Result<Sexp, Diagnostic> {
        let form = self.nested(prefix, Self::next_form)?;
        let span = prefix.to(form.span);
        Ok(Sexp::list([Sexp::symbol(head, prefix), form], span))
    }

    fn unquoted(&mut self, marker: &str, comma: Span) -> Result<Sexp, Diagnostic> {
        if self.backquotes == 0 {
            return Err(Diagnostic::new(comma, "a comma is allowed only inside a backquote"));
        }
        self.backquotes -= 1;
        let form = self.prefixed(marker, comma)?;
        self.backquotes += 1;
        Ok(form)
    }

    /// `(a . (b …))` goes on with the same list, so a long chain of pairs is read in linear time.
    fn list(&mut self, open: Span) -> Result<Sexp, Diagnostic> {
        if self.depth > 1 && self.text[..open.start as usize].ends_with('\n') {
            self.suspect.get_or_insert(open);
        }
        let (mut items, mut tail) = (Vec::new(), None);
        let (mut unclosed, mut since_open) = (1, 0);
        let mut close = open;
        loop {
            match self.lexer.next()? {
                (Token::Close, span) => {
                    (close, unclosed) = (span, unclosed - 1);
                    break;
                }
                (Token::Dot, _) if items.len() > since_open => match self.lexer.next()? {
                    (Token::Open, _) => (unclosed, since_open) = (unclosed + 1, items.len()),
                    (token, span) => {
                        tail = Some(self.form(token, span)?);
                        break;
                    }
                },
                (token, span) => items.push(self.form(token, span)?),
            }
        }
        for _ in 0..unclosed {
            close = match self.lexer.next()? {
                (Token::Close, span) => span,
                (Token::End, _) => return Err(self.unfinished()),
                (_, span) => return Err(Diagnostic::new(span, "only one form may follow a dot")),
            };
        }
        Ok(match tail {
            Some(tail) => Sexp::dotted(items, tail, open.to(close)),
            None => Sexp::list(items, open.to(close)),
        })
    }

    fn unfinished(&mut self) -> Diagnostic {
        self.ran_out = true;
        let message = match &self.text[self.outermost.range()] {
            "(" => "this `(` is never closed",
            _ => "the input ends inside this form",
        };
        let help = self.suspect.map(|suspect| {
            let line = self.text[..suspect.start as usize].matches('\n').count() + 1;
            format!("a `)` is probably missing before line {line}")
        });
        Diagnostic { help, ..Diagnostic::new(self.outermost, message) }
    }
}
