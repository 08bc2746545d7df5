//! Text to tokens.

use std::sync::Arc;

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::{Diagnostic, MAX_DIGITS, Node, Span};

pub(super) enum Token {
    Open,
    Close,
    Dot,
    Quote,
    Backquote,
    Comma,
    Splice,
    Atom(Node),
    End,
}

pub(super) struct Lexer<'a> {
    text: &'a str,
    pub offset: usize,
    /// The symbols seen, as written, so that each is folded and allocated once.
    symbols: FxHashMap<&'a str, Arc<str>>,
    pub comments: Vec<Span>,
}

fn is_separator(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r' | b'\x0c')
}

fn ends_token(byte: u8) -> bool {
    is_separator(byte) || matches!(byte, b'(' | b')' | b'\'' | b'`' | b',' | b';' | b'"')
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Lexer<'a> {
        Lexer { text, offset: 0, symbols: FxHashMap::default(), comments: Vec::new() }
    }

    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.offset..]
    }

    pub fn next(&mut self) -> Result<(Token, Span), Diagnostic> {
        self.skip_blanks()?;
        let start = self.offset;
        let (token, length) = match self.rest() {
            [] => (Token::End, 0),
            [b'(', ..] => (Token::Open, 1),
            [b')', ..] => (Token::Close, 1),
            [b'\'', ..] => (Token::Quote, 1),
            [b'`', ..] => (Token::Backquote, 1),
            [b',', b'@' | b'.', ..] => (Token::Splice, 2),
            [b',', ..] => (Token::Comma, 1),
            [b'"', ..] => self.string()?,
            rest => {
                let length = rest.iter().position(|&byte| ends_token(byte)).unwrap_or(rest.len());
                (self.word(&self.text[start..start + length])?, length)
            }
        };
        self.offset += length;
        Ok((token, Span::new(start, self.offset)))
    }

    fn skip_blanks(&mut self) -> Result<(), Diagnostic> {
        loop {
            self.offset += self.rest().iter().take_while(|&&byte| is_separator(byte)).count();
            let length = match self.rest() {
                rest @ [b';', ..] => self.text[self.offset..].find('\n').unwrap_or(rest.len()),
                [b'#', b'|', ..] => self.block_comment()?,
                _ => return Ok(()),
            };
            self.comments.push(Span::new(self.offset, self.offset + length));
            self.offset += length;
        }
    }

    fn block_comment(&self) -> Result<usize, Diagnostic> {
        let (mut length, mut depth) = (2, 1);
        while depth > 0 {
            (length, depth) = match self.rest()[length..] {
                [b'#', b'|', ..] => (length + 2, depth + 1),
                [b'|', b'#', ..] => (length + 2, depth - 1),
                [_, ..] => (length + 1, depth),
                [] => return Err(self.error(2, "this `#|` comment is never closed by `|#`")),
            };
        }
        Ok(length)
    }

    fn string(&self) -> Result<(Token, usize), Diagnostic> {
        let mut content = String::new();
        let mut chars = self.text[self.offset..].char_indices().skip(1);
        while let Some((position, c)) = chars.next() {
            match c {
                '"' => return Ok((Token::Atom(Node::String(content.into())), position + 1)),
                '\\' => content.extend(chars.next().map(|(_, escaped)| escaped)),
                _ => content.push(c),
            }
        }
        Err(self.error(1, "this string is never closed"))
    }

    fn word(&mut self, word: &'a str) -> Result<Token, Diagnostic> {
        if let Some(symbol) = self.symbols.get(word) {
            return Ok(Token::Atom(Node::Symbol(symbol.clone())));
        }
        let is_illegal = |c: char| !c.is_ascii_graphic() || matches!(c, ':' | '/' | '\\' | '|');
        if let Some((position, c)) = word.char_indices().find(|&(_, c)| is_illegal(c)) {
            return Err(Diagnostic::unexpected_char(self.offset + position, c));
        }
        if word == "." {
            return Ok(Token::Dot);
        }
        let (radix, numeral) = match word.as_bytes() {
            [b'#', b'b' | b'B', ..] => (2, &word[2..]),
            [b'#', b'o' | b'O', ..] => (8, &word[2..]),
            [b'#', b'x' | b'X', ..] => (16, &word[2..]),
            [b'#', ..] => {
                let error = self.error(word.len(), "this `#` syntax is not supported");
                return Err(error.with_help("`#` starts only `#|`, `#b`, `#o` and `#x`"));
            }
            _ => (10, word.strip_suffix('.').unwrap_or(word)),
        };
        let digits = numeral.strip_prefix(['+', '-']).unwrap_or(numeral);
        let is_number = !digits.is_empty() && digits.chars().all(|c| c.is_digit(radix));
        if !is_number && radix == 10 {
            let symbol: Arc<str> = word.to_ascii_uppercase().into();
            self.symbols.insert(word, symbol.clone());
            return Ok(Token::Atom(Node::Symbol(symbol)));
        }
        if digits.len() > MAX_DIGITS {
            let message = format!("this number has more than the limit of {MAX_DIGITS} digits");
            return Err(self.error(word.len(), message));
        }
        match IBig::from_str_radix(numeral, radix) {
            Ok(value) if is_number => Ok(Token::Atom(Node::Int(value))),
            _ => Err(self.error(word.len(), format!("this is not a number in base {radix}"))),
        }
    }

    fn error(&self, length: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Span::new(self.offset, self.offset + length), message)
    }
}
