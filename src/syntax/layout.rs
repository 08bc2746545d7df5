//! S-expressions to lower-case text, on one line or laid out to a width.

use std::fmt::{self, Write};

use pretty::{Arena, DocAllocator, DocBuilder};

use super::{Node, Sexp, deep};

/// Below this depth there is no room left to indent, so forms stay on one line.
const MAX_INDENTED_DEPTH: usize = 60;
/// Arguments line up after a head of at most this length, and go under a longer one.
const MAX_HANGING_HEAD: usize = 12;

/// One line, which reads back as an equal form.
impl fmt::Display for Sexp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.node {
            Node::Int(value) => write!(f, "{value}"),
            Node::Symbol(text) => f.write_str(&text.to_ascii_lowercase()),
            Node::String(text) => {
                write!(f, "\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
            }
            Node::List(_) | Node::Dotted(..) => deep(|| {
                if let Some(("QUOTE", [datum])) = self.as_call() {
                    return write!(f, "'{datum}");
                }
                let (items, tail) = self.parts();
                for (position, item) in items.iter().enumerate() {
                    f.write_char(if position == 0 { '(' } else { ' ' })?;
                    item.fmt(f)?;
                }
                tail.iter().try_for_each(|tail| write!(f, " . {tail}"))?;
                f.write_char(')')
            }),
        }
    }
}

impl fmt::Debug for Sexp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Sexp {
    /// Indented as Lisp is, in lines of at most `width` columns where that is possible.
    pub fn layout(&self, width: usize) -> String {
        let arena = Arena::new();
        deep(|| document(&arena, self, Context::Code, 0).pretty(width).to_string())
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Context {
    Code,
    Data,
}

type Document<'a> = DocBuilder<'a, Arena<'a>>;

fn document<'a>(arena: &'a Arena<'a>, form: &Sexp, context: Context, depth: usize) -> Document<'a> {
    if form.is_atom() || depth > MAX_INDENTED_DEPTH {
        return arena.text(form.to_string());
    }
    let parts = |forms: &[Sexp], context| {
        let gap = if forms.iter().all(Sexp::is_atom) { arena.softline() } else { arena.line() };
        arena.intersperse(forms.iter().map(|part| document(arena, part, context, depth + 1)), gap)
    };
    let inside = match (form.as_call(), context) {
        (Some(("QUOTE", datum @ [_])), _) => return arena.text("'") + parts(datum, Context::Data),
        (Some((head, args @ [_, ..])), Context::Code) => {
            let title = arena.text(head.to_ascii_lowercase());
            match args.split_at_checked(heading_length(head)) {
                Some((heading @ [_, ..], body @ [_, ..])) => {
                    let heading = parts(heading, context).align().group();
                    title + " " + heading + (arena.line() + parts(body, context)).nest(2)
                }
                _ if head.len() <= MAX_HANGING_HEAD => title + " " + parts(args, context).align(),
                _ => title + (arena.line() + parts(args, context)).nest(1),
            }
        }
        _ => {
            let (items, tail) = form.parts();
            let tail = tail.map(|tail| arena.softline() + format!(". {tail}"));
            (parts(items, context) + tail).align()
        }
    };
    inside.parens().align().group()
}

/// How many arguments of a special form stay on its first line, above an indented body.
fn heading_length(head: &str) -> usize {
    match head {
        "CASE" | "LET" => 1,
        "DEFN" | "DEFN-SK" | "PROVE-LEMMA" | "LEMMA" | "ADD-AXIOM" => 2,
        _ => 0,
    }
}
