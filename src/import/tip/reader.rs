//! SMT-LIB text to trees. Case matters, and attributes are dropped.

use std::rc::Rc;

use crate::logic::Int;
use crate::syntax::{Diagnostic, MAX_DIGITS, Span};

const MAX_NESTING: usize = 2_000;

pub struct Tree {
    pub node: Node,
    pub span: Span,
}

pub enum Node {
    /// Without the bars that may have quoted it.
    Symbol(Rc<str>),
    Numeral(Int),
    Keyword,
    /// A string, a decimal or a bit string: no term of the format, but the value of an attribute.
    OtherLiteral,
    List(Vec<Tree>),
}

impl Tree {
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.span, message)
    }

    pub fn as_symbol(&self) -> Option<&str> {
        match &self.node {
            Node::Symbol(text) => Some(text),
            _ => None,
        }
    }

    /// The arguments, if this is a list that starts with the symbol `head`.
    pub fn args_of(&self, head: &str) -> Option<&[Tree]> {
        let Node::List(items) = &self.node else { return None };
        items
            .split_first()
            .filter(|(first, _)| first.as_symbol() == Some(head))
            .map(|(_, args)| args)
    }

    /// `what` describes the symbol for the error message.
    pub fn symbol(&self, what: &str) -> Result<Rc<str>, Diagnostic> {
        match &self.node {
            Node::Symbol(text) => Ok(text.clone()),
            _ => Err(self.error(format!("expected {what}"))),
        }
    }

    pub fn list(&self, what: &str) -> Result<&[Tree], Diagnostic> {
        match &self.node {
            Node::List(items) => Ok(items),
            _ => Err(self.error(format!("expected {what}"))),
        }
    }

    pub fn tuple<const N: usize>(&self, what: &str) -> Result<&[Tree; N], Diagnostic> {
        self.list(what)?.try_into().map_err(|_| self.error(format!("expected {what}")))
    }
}

pub fn read(text: &str) -> Result<Vec<Tree>, Diagnostic> {
    let mut open: Vec<(usize, Vec<Tree>)> = Vec::new();
    let mut items = Vec::new();
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        let (start, rest) = (at, &text[at..]);
        let here = |message: &str| Diagnostic::new(Span::new(start, start + 1), message);
        at += first.len_utf8();
        let node = match first {
            ' ' | '\t' | '\n' | '\r' | '\x0c' => continue,
            ';' => {
                at = start + rest.find('\n').unwrap_or(rest.len());
                continue;
            }
            '(' if open.len() == MAX_NESTING => {
                return Err(here(&format!("forms are nested more than {MAX_NESTING} deep")));
            }
            '(' => {
                open.push((start, std::mem::take(&mut items)));
                continue;
            }
            ')' => {
                let (start, outer) =
                    open.pop().ok_or_else(|| here("this parenthesis closes nothing"))?;
                let list = without_attributes(std::mem::replace(&mut items, outer));
                items.push(Tree { node: Node::List(list), span: Span::new(start, at) });
                continue;
            }
            '|' => {
                let length = rest[1..]
                    .find('|')
                    .ok_or_else(|| here("this quoted symbol is never closed"))?;
                at += length + 1;
                Node::Symbol(rest[1..=length].into())
            }
            '"' => {
                // A doubled quote stands for one, and reads here as the start of more string.
                at = start;
                while text[at..].starts_with('"') {
                    at += 2 + text[at + 1..]
                        .find('"')
                        .ok_or_else(|| here("this string is never closed"))?;
                }
                Node::OtherLiteral
            }
            _ if is_symbol_char(first) || first == ':' || first == '#' => {
                at += rest[1..].find(|c| !is_symbol_char(c)).unwrap_or(rest.len() - 1);
                word(&text[start..at])
                    .map_err(|message| Diagnostic::new(Span::new(start, at), message))?
            }
            _ => return Err(Diagnostic::unexpected_char(start, first)),
        };
        items.push(Tree { node, span: Span::new(start, at) });
    }
    match open.first() {
        Some(&(start, _)) => {
            Err(Diagnostic::new(Span::new(start, start + 1), "this parenthesis is never closed"))
        }
        None => Ok(items),
    }
}

fn is_symbol_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || "~!@$%^&*_-+=<>.?/".contains(c)
}

fn word(text: &str) -> Result<Node, String> {
    Ok(match text.as_bytes()[0] {
        b':' => Node::Keyword,
        b'#' => Node::OtherLiteral,
        b'0'..=b'9' if text.len() > MAX_DIGITS => {
            return Err(format!("this number has more than {MAX_DIGITS} digits"));
        }
        b'0'..=b'9' if text.bytes().all(|c| c.is_ascii_digit()) => {
            Node::Numeral(text.parse().map_err(|_| "this is not a number")?)
        }
        b'0'..=b'9' => Node::OtherLiteral,
        _ => Node::Symbol(text.into()),
    })
}

/// Drops each keyword, and the atom that is its value.
fn without_attributes(mut items: Vec<Tree>) -> Vec<Tree> {
    let mut after_keyword = false;
    items.retain(|item| {
        let is_keyword = matches!(item.node, Node::Keyword);
        let is_value = std::mem::replace(&mut after_keyword, is_keyword)
            && !matches!(item.node, Node::List(_));
        !is_keyword && !is_value
    });
    items
}
