//! Where names are introduced and mentioned, read from the forms alone, so that it also works on
//! a file that does not prove.

use crate::events;
use crate::replay::{EventReport, FileReport};
use crate::syntax::{self, Sexp, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Function,
    /// A lemma, an axiom, a theory, or another event that is not a function.
    Fact,
}

/// The symbols that a form introduces, its own name first.
pub fn introduced(form: &Sexp) -> Vec<(&Sexp, Kind)> {
    fn heads(list: Option<&Sexp>) -> impl Iterator<Item = &Sexp> {
        list.into_iter().flat_map(|list| list.parts().0).filter_map(|entry| entry.parts().0.first())
    }
    let Some((command, args @ [name, ..])) = events::without_local(form).as_call() else {
        return Vec::new();
    };
    let function = |symbol| (symbol, Kind::Function);
    let mut symbols = match command {
        "DEFN" | "DCL" | "DEFN-SK" | "DEFN-SK+" => vec![function(name)],
        "ADD-SHELL" => args.iter().take(3).chain(heads(args.get(3))).map(function).collect(),
        "CONSTRAIN" => {
            [(name, Kind::Fact)].into_iter().chain(heads(args.get(3)).map(function)).collect()
        }
        "DISABLE" | "ENABLE" | "DISABLE-THEORY" | "ENABLE-THEORY" | "UBT" | "COMMENT" | "SETQ" => {
            Vec::new()
        }
        _ if events::commands().any(|known| known == command) => vec![(name, Kind::Fact)],
        _ => Vec::new(),
    };
    symbols.retain(|(symbol, _)| symbol.as_symbol().is_some() && !symbol.is_nil());
    symbols
}

/// The place where a name is introduced.
pub struct Site {
    pub form: Span,
    pub symbol: Span,
    pub kind: Kind,
}

/// The last of the forms that introduces `name`, which is in upper case.
pub fn site<'a>(forms: impl DoubleEndedIterator<Item = &'a Sexp>, name: &str) -> Option<Site> {
    forms.rev().find_map(|form| {
        let (symbol, kind) = introduced(form).into_iter().find(|(symbol, _)| symbol.is(name))?;
        Some(Site { form: form.span, symbol: symbol.span, kind })
    })
}

/// Where `file`, or a library below it, introduces `name` for `file` to see.
pub fn site_in_libraries<'f>(file: &'f FileReport, name: &str) -> Option<(&'f FileReport, Site)> {
    file.with_libraries().into_iter().rev().find_map(|library| {
        let sees = |form: &Sexp| std::ptr::eq(library, file) || !events::is_local(form);
        let suspects = library.events.iter().rev().filter(|event| may_introduce(event, name));
        let mut forms = suspects.filter_map(|event| written_form(event)).filter(sees);
        Some((library, forms.find_map(|form| site([&form].into_iter(), name))?))
    })
}

fn may_introduce(event: &EventReport, name: &str) -> bool {
    event.name.as_ref().is_some_and(|own| own.eq_ignore_ascii_case(name))
        || matches!(&*event.command, "add-shell" | "constrain")
}

/// The event's form, read again from its source.
pub fn written_form(event: &EventReport) -> Option<Sexp> {
    syntax::read_at(event.source.text(), event.span)
}

/// Every mention of the name. A variable or a quoted atom of the same spelling is none.
pub fn mentions(forms: &[Sexp], name: &str, kind: Kind) -> Vec<Span> {
    let mut found: Vec<Span> = forms
        .iter()
        .flat_map(introduced)
        .filter(|(s, _)| s.is(name))
        .map(|(s, _)| s.span)
        .collect();
    let mut pending: Vec<&Sexp> = forms.iter().collect();
    while let Some(list) = pending.pop() {
        let (items, head) = (list.parts().0, list.as_call().map_or("", |call| call.0));
        let lists_names =
            kind == Kind::Fact || ["ENABLE", "DISABLE", "HANDS-OFF", "TOGGLE"].contains(&head);
        for (position, item) in items.iter().enumerate() {
            let binds_variables =
                matches!((head, position), ("DEFN" | "DCL" | "DEFN-SK", 2) | ("LAMBDA", 1));
            if item.is(name) && (position == 0 || lists_names) {
                found.push(item.span);
            } else if head != "QUOTE" && !binds_variables {
                pending.push(item);
            }
        }
    }
    found.sort_by_key(|span| span.start);
    found.dedup();
    found
}
