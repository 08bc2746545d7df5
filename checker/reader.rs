//! Bytes to S-expressions, and to the words of a certificate's lines.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::rc::Rc;

use dashu_int::IBig;

use crate::error::{Result, invalid, unreadable};
use crate::term::deep;

const MAX_NESTING: usize = 200_000;
/// More than the digits of any number that the prover computes.
const MAX_WORD_BYTES: usize = 2_000_000;
/// Each backquote around another multiplies the size of its expansion.
const MAX_BACKQUOTED_PARTS: usize = 1_000_000;

#[derive(Clone, PartialEq)]
pub enum Sexp {
    Integer(IBig),
    Symbol(Rc<str>),
    Text(Rc<[u8]>),
    /// At least one element, and the atom after the dot if that is not `nil`.
    List(Rc<[Sexp]>, Option<Rc<Sexp>>),
}

impl Sexp {
    fn list(mut items: Vec<Sexp>, tail: Sexp) -> Sexp {
        match tail {
            tail if items.is_empty() => tail,
            tail if tail.is("NIL") => Sexp::List(items.into(), None),
            Sexp::List(more, end) => {
                items.extend_from_slice(&more);
                Sexp::List(items.into(), end)
            }
            atom => Sexp::List(items.into(), Some(Rc::new(atom))),
        }
    }

    fn call<const N: usize>(head: &str, args: [Sexp; N]) -> Sexp {
        Sexp::List([Sexp::Symbol(head.into())].into_iter().chain(args).collect(), None)
    }

    pub fn is(&self, name: &str) -> bool {
        matches!(self, Sexp::Symbol(text) if **text == *name)
    }

    pub fn symbol(&self) -> Result<&str> {
        match self {
            Sexp::Symbol(text) => Ok(text),
            _ => Err(invalid!("a name is expected")),
        }
    }

    pub fn items(&self) -> Result<&[Sexp]> {
        match self {
            Sexp::List(items, None) => Ok(items),
            _ if self.is("NIL") => Ok(&[]),
            _ => Err(invalid!("a list is expected")),
        }
    }

    pub fn tuple<const N: usize>(&self) -> Result<&[Sexp; N]> {
        self.items()?.try_into().map_err(|_| invalid!("a list of {N} elements is expected"))
    }

    pub fn as_call(&self) -> Option<(&str, &[Sexp])> {
        let Sexp::List(items, None) = self else { return None };
        let [Sexp::Symbol(head), args @ ..] = &items[..] else { return None };
        Some((head, args))
    }

    /// The operand of a comma, which is kept as a call of a name that cannot be written.
    fn unquoted(items: &[Sexp], marker: &str) -> Option<Sexp> {
        matches!(items, [head, _] if head.is(marker)).then(|| items[1].clone())
    }

    fn backquoted(&self, parts: &mut usize) -> Result<Sexp> {
        *parts += 1;
        if *parts > MAX_BACKQUOTED_PARTS {
            return Err(unreadable!("backquotes expand too far"));
        }
        let Sexp::List(items, tail) = self else { return Ok(Sexp::call("QUOTE", [self.clone()])) };
        let mut rest = Sexp::call("QUOTE", [tail.as_deref().cloned().unwrap_or_else(nil)]);
        for (i, item) in items.iter().enumerate().rev() {
            let spliced = item.items().ok().and_then(|inner| Sexp::unquoted(inner, ",@"));
            rest = match (Sexp::unquoted(&items[i..], ","), spliced) {
                _ if item.is(",@") => return Err(unreadable!("`,@` has no list to splice into")),
                (Some(operand), _) => operand,
                (_, Some(operand)) => Sexp::call("APPEND", [operand, rest]),
                _ => Sexp::call("CONS", [deep(|| item.backquoted(parts))?, rest]),
            };
        }
        Ok(rest)
    }
}

fn nil() -> Sexp {
    Sexp::Symbol("NIL".into())
}

pub fn read_file(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes));
    if read.map_err(|error| unreadable!("{error}"))? as u64 > limit {
        return Err(unreadable!("it is larger than the limit of {} MiB", limit >> 20));
    }
    Ok(bytes)
}

pub struct Reader<'a> {
    bytes: &'a [u8],
    rest: &'a [u8],
    backquoted_parts: usize,
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8]) -> Reader<'a> {
        Reader { bytes, rest: bytes, backquoted_parts: 0 }
    }

    pub fn line_number(&self) -> usize {
        let read = &self.bytes[..self.bytes.len() - self.rest.len()];
        1 + read.iter().filter(|&&byte| byte == b'\n').count()
    }

    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a [u8] {
        let length = self.rest.iter().take_while(|&&byte| wanted(byte)).count();
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn eat(&mut self, prefix: &[u8]) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn byte(&mut self) -> Result<u8> {
        self.rest.split_off_first().copied().ok_or_else(|| unreadable!("the file ends too soon"))
    }

    /// Skips blanks and comments, and says whether anything follows.
    pub fn has_more(&mut self) -> Result<bool> {
        let mut depth = 0;
        loop {
            self.take_while(|byte| byte.is_ascii_whitespace());
            if self.eat(b"#|") {
                depth += 1;
            } else if depth > 0 && self.eat(b"|#") {
                depth -= 1;
            } else if depth > 0 {
                self.byte()?;
            } else if self.eat(b";") {
                self.take_while(|byte| byte != b'\n' && byte != b'\r');
            } else {
                return Ok(!self.rest.is_empty());
            }
        }
    }

    /// Whether another word follows on this line.
    pub fn has_word(&mut self) -> bool {
        self.take_while(|byte| byte == b' ');
        self.rest.first().is_some_and(|byte| !byte.is_ascii_whitespace())
    }

    pub fn word(&mut self) -> Result<&'a str> {
        let word = self.has_word().then(|| self.take_while(|byte| byte.is_ascii_graphic()));
        let word = word.map(short).transpose()?;
        let word = word.and_then(|word| str::from_utf8(word).ok()).filter(|word| !word.is_empty());
        word.ok_or_else(|| unreadable!("a word is missing"))
    }

    pub fn form(&mut self) -> Result<Sexp> {
        self.nested_form(0)
    }

    fn nested_form(&mut self, depth: usize) -> Result<Sexp> {
        if !self.has_more()? || depth > MAX_NESTING {
            return Err(unreadable!("a form is cut short, or nested too deeply"));
        } else if self.eat(b"(") {
            return deep(|| self.rest_of_list(depth + 1));
        } else if self.eat(b"`") {
            return deep(|| self.nested_form(depth + 1))?.backquoted(&mut self.backquoted_parts);
        } else if self.eat(b"\"") {
            let mut text = Vec::new();
            while !self.eat(b"\"") {
                self.eat(b"\\");
                text.push(self.byte()?);
            }
            return Ok(Sexp::Text(text.into()));
        }
        for (prefix, head) in [("'", "QUOTE"), (",@", ",@"), (",.", ",@"), (",", ",")] {
            if self.eat(prefix.as_bytes()) {
                return Ok(Sexp::call(head, [deep(|| self.nested_form(depth + 1))?]));
            }
        }
        let token = short(self.take_while(is_token_byte))?;
        if token.is_empty() {
            let next = String::from_utf8_lossy(self.rest).chars().next().unwrap_or_default();
            return Err(unreadable!("unexpected character {next:?} (U+{:04X})", u32::from(next)));
        }
        atom(&String::from_utf8_lossy(token).to_ascii_uppercase())
    }

    fn rest_of_list(&mut self, depth: usize) -> Result<Sexp> {
        // A list after a dot goes on with the same items, from `start`.
        let (mut items, mut tail, mut open, mut start) = (Vec::new(), None, 1, 0);
        while open > 0 {
            if self.has_more()? && self.eat(b")") {
                (open, tail) = (open - 1, tail.or_else(|| Some(nil())));
                continue;
            } else if tail.is_some() {
                return Err(unreadable!("more than one form follows a dot"));
            }
            let is_dot = matches!(self.rest, [b'.', next, ..] if !is_token_byte(*next));
            if !(is_dot && items.len() > start && self.eat(b".")) {
                items.push(self.nested_form(depth)?);
            } else if self.has_more()? && self.eat(b"(") {
                (open, start) = (open + 1, items.len());
            } else {
                tail = Some(self.nested_form(depth)?);
            }
        }
        Ok(Sexp::list(items, tail.unwrap_or_else(nil)))
    }
}

fn short(word: &[u8]) -> Result<&[u8]> {
    if word.len() > MAX_WORD_BYTES {
        return Err(unreadable!("a name or a number has more than {MAX_WORD_BYTES} characters"));
    }
    Ok(word)
}

fn is_token_byte(byte: u8) -> bool {
    byte.is_ascii_graphic() && !b"()'`,;\"".contains(&byte)
}

fn atom(token: &str) -> Result<Sexp> {
    let (radix, numeral) = match token.as_bytes() {
        [b'.'] => return Err(unreadable!("unexpected dot")),
        [b'#', b'B', ..] => (2, &token[2..]),
        [b'#', b'O', ..] => (8, &token[2..]),
        [b'#', b'X', ..] => (16, &token[2..]),
        _ => (10, token.strip_suffix('.').unwrap_or(token)),
    };
    let digits = numeral.strip_prefix(['+', '-']).unwrap_or(numeral);
    match IBig::from_str_radix(numeral, radix) {
        Ok(value) if digits.chars().all(|digit| digit.is_digit(radix)) => Ok(Sexp::Integer(value)),
        _ => Ok(Sexp::Symbol(token.into())),
    }
}
