//! One event as a definition, a theorem or a sentence, with what became of it.

use super::notation::{Notation, signed};
use super::{Links, anchor, escape, prose};
use crate::events;
use crate::replay::EventReport;
use crate::report::{Status, message, outline};
use crate::syntax::{Sexp, Source, Span};

pub(super) fn typeset(
    source: &Source,
    form: &Sexp,
    comments: &[Span],
    report: Option<&EventReport>,
    links: &Links,
) -> String {
    let (event, is_local) = (events::without_local(form), events::is_local(form));
    let statement = event
        .as_call()
        .and_then(|(command, args)| statement(&Notation::new(source, links), command, args));
    let verbatim = || Statement {
        kind: "Event",
        text: String::new(),
        formula: format!("<pre>{}</pre>", escape(source.slice(event.span))),
    };
    let Statement { kind, text, formula } = statement.unwrap_or_else(verbatim);
    let name = outline::introduced(form).first().and_then(|(symbol, _)| symbol.as_symbol());
    let id = name.map(|name| format!(" id=\"{}\"", anchor(name))).unwrap_or_default();
    let kind = if is_local { format!("Local {}", kind.to_lowercase()) } else { kind.to_owned() };

    // Data that is shown as written has its comments already.
    let notes = comments
        .iter()
        .map(|&comment| source.slice(comment))
        .filter(|text| !formula.contains(&escape(text.trim_end())));
    let notes: Vec<&str> = notes.flat_map(prose::lines).collect();
    let part = |tag: &str, class: &str, html: &str| {
        if html.is_empty() {
            String::new()
        } else {
            format!("<{tag} class=\"{class}\">{html}</{tag}>")
        }
    };
    format!(
        "<section{id}><p><span class=\"kind\">{kind}.</span> {text}</p>{}{}{}</section>\n",
        part("div", "formula", &formula),
        part("p", "status", &escape(&notes.join(" "))),
        part("p", "status", &status(report, links)),
    )
}

struct Statement {
    kind: &'static str,
    text: String,
    formula: String,
}

fn statement(notation: &Notation, command: &str, args: &[Sexp]) -> Option<Statement> {
    let name = |symbol: &Sexp| Some(notation.links.name(symbol.as_symbol()?));
    let title = |symbol: &Sexp, classes: &Sexp| {
        let classes: Vec<String> =
            classes.as_list()?.iter().map(|class| escape(&class.to_string())).collect();
        let classes = if classes.is_empty() {
            String::new()
        } else {
            format!(" <span class=\"note\">({})</span>", classes.join(", "))
        };
        Some(format!("<em>{}</em>{classes}", escape(&symbol.to_string())))
    };
    let call = |function: &Sexp, formals: &Sexp| {
        Some(notation.application(function.as_symbol()?, formals.as_list()?, ""))
    };
    let sentence = |text: String| ("Event", text, String::new());
    let (kind, text, formula) = match (command, args) {
        ("DEFN" | "DEFN-SK", [function, formals, body, ..]) => {
            let sign = if command == "DEFN" { "=" } else { "↔" };
            (
                "Definition",
                String::new(),
                format!("{} {}", call(function, formals)?, signed(sign, &notation.term(body))),
            )
        }
        ("DCL", [function, formals]) => (
            "Declaration",
            format!("{} is a function of which nothing is known.", call(function, formals)?),
            String::new(),
        ),
        ("PROVE-LEMMA" | "LEMMA", [symbol, classes, term, ..]) => {
            ("Theorem", title(symbol, classes)?, notation.term(term))
        }
        ("ADD-AXIOM" | "AXIOM", [symbol, classes, term, ..]) => {
            ("Axiom", title(symbol, classes)?, notation.term(term))
        }
        ("FUNCTIONALLY-INSTANTIATE", [symbol, classes, term, old, ..]) => (
            "Theorem",
            format!(
                "{}, an instance of {}",
                title(symbol, classes)?,
                name(old.parts().0.first().unwrap_or(old))?
            ),
            notation.term(term),
        ),
        ("CONSTRAIN", [symbol, classes, term, witnesses, ..]) => {
            let functions: Option<Vec<String>> =
                witnesses.as_list()?.iter().map(|pair| name(pair.as_list()?.first()?)).collect();
            (
                "Constraint",
                format!(
                    "{} introduces {}, such that",
                    title(symbol, classes)?,
                    functions?.join(", ")
                ),
                notation.term(term),
            )
        }
        ("ADD-SHELL", [constructor, bottom, recognizer, fields]) => {
            let fields: Option<Vec<String>> =
                fields.as_list()?.iter().map(|field| component(notation, field)).collect();
            let bottom = if bottom.is_nil() {
                String::new()
            } else {
                format!(", the bottom object {}", name(bottom)?)
            };
            let fields = Some(fields?.join(", ")).filter(|fields| !fields.is_empty());
            let fields = fields
                .map_or("no components".to_owned(), |fields| format!("the components {fields}"));
            let text = format!(
                "A new type with the constructor {}, the recognizer {}{bottom} and {fields}.",
                name(constructor)?,
                name(recognizer)?
            );
            ("Shell", text, String::new())
        }
        ("DISABLE", [symbol]) => sentence(format!("Disable {}.", name(symbol)?)),
        ("ENABLE", [symbol]) => sentence(format!("Enable {}.", name(symbol)?)),
        ("INCLUDE" | "NOTE-LIB", [library, ..]) => {
            sentence(format!("Include the library <code>{}</code>.", escape(library.as_string()?)))
        }
        _ => return None,
    };
    Some(Statement { kind, text, formula })
}

/// An accessor, with its restriction and default unless they are the plainest ones.
fn component(notation: &Notation, field: &Sexp) -> Option<String> {
    let [accessor, restriction, default] = field.as_list()? else { return None };
    let accessor = notation.links.name(accessor.as_symbol()?);
    if restriction.as_call() == Some(("NONE-OF", &[])) && default.is("ZERO") {
        return Some(accessor);
    }
    Some(format!(
        "{accessor} ({}, by default {})",
        notation.data(restriction),
        notation.data(default)
    ))
}

fn status(report: Option<&EventReport>, links: &Links) -> String {
    let doubtful = |text: &str| format!("<span class=\"doubtful\">{}</span>", escape(text));
    let Some(report) = report else { return doubtful("Not reached.") };
    if let Some(message) = message(report) {
        return doubtful(&format!("{}: {message}.", Status::of(report)));
    }
    if let Some(lemma) = report.rests_on {
        return doubtful(&format!("Conditional: it rests on {lemma}, which is not proved."));
    }
    if report.assumption.is_some() {
        return doubtful("Assumed without proof.");
    }
    let Some(proof) = report.proof().filter(|_| report.command != "defn") else {
        return String::new();
    };
    let world = report.record.as_ref().map(|record| &record.before);
    let is_users =
        |name| world.is_none_or(|world| world.known(name).is_some_and(|known| known.event > 0));
    let uses: Vec<String> = proof
        .uses
        .iter()
        .filter(|&&name| is_users(name))
        .map(|name| links.name(name.text()))
        .collect();
    let induction = proof.inductions.first().and_then(|call| call.func());
    let how = induction
        .map(|func| format!(" by induction on the recursion of {}", links.name(func.name().text())))
        .unwrap_or_default();
    let from = if uses.is_empty() { String::new() } else { format!(", using {}", uses.join(", ")) };
    format!("<span class=\"proved\">Proved</span>{how}{from}.")
}
