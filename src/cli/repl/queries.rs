//! Questions about what a session holds.

use super::session::Session;
use crate::cli::names;
use crate::logic::{Name, Term, print};
use crate::report::outline;
use crate::report::style::{FAINT, HEADING, WIDTH, did_you_mean, indented, paint};
use crate::world::{Change, Status, World};

fn known(world: &World, name: &str) -> Result<Name, String> {
    let wanted = Name::new(&name.to_uppercase());
    world.known(wanted).map(|_| wanted).ok_or_else(|| {
        format!("nothing is called {wanted}{}", did_you_mean(wanted.closest(world.names())))
    })
}

pub(super) fn show(session: &Session, name: &str) -> Result<String, String> {
    let (world, name) = (session.world(), known(session.world(), name)?);
    let site = session.reports().find_map(|report| outline::site_in_libraries(report, name.text()));
    let text = site
        .map(|(file, site)| file.source.slice(site.form).to_owned())
        .or_else(|| names::describe(world, name));
    let status = if world.status(name) == Status::Disabled { "; disabled\n" } else { "" };
    Ok(indented(&text.unwrap_or_default(), 0) + status)
}

/// The stored rules in whose conclusion the function occurs, oldest first.
pub(super) fn rules(world: &World, name: &str) -> Result<String, String> {
    let name = known(world, name)?;
    let func = world.function_named(name).ok_or_else(|| format!("{name} is not a function"))?.func;
    let conditional = |hypotheses: &[Term], conclusion: Term| {
        conclusion.calls(func).then(|| Term::implication(hypotheses.iter().copied(), conclusion))
    };
    let changes = world
        .events()
        .iter()
        .flat_map(|event| event.changes.iter().map(move |change| (event, change)));
    let rules = changes.filter_map(|(event, change)| {
        Some(match change {
            Change::AddRule(_, rule) => {
                (rule.name, "rewrite", conditional(&rule.hypotheses, rule.conclusion)?)
            }
            Change::AddLinearRule(_, rule) => {
                (rule.name, "linear", conditional(&rule.hypotheses, rule.conclusion)?)
            }
            Change::Eliminate(_, rule) => (
                rule.name,
                "elim",
                conditional(&rule.hypotheses, Term::equal(rule.construction, rule.var))?,
            ),
            Change::Generalize(lemma) => {
                (lemma.name, "generalize", conditional(&[], lemma.formula)?)
            }
            Change::Prescribe { func: subject, by: Some(lemma), .. } if *subject == func => {
                (*lemma, "type", event.formula?)
            }
            Change::Recognize { func: subject, recognition, .. } if *subject == func => {
                (recognition.name, "recognizer", event.formula?)
            }
            _ => return None,
        })
    });
    let rules: indexmap::IndexSet<_> = rules.filter(|rule| rule.0.is_writable()).collect();
    let describe = |(rule, kind, formula): (Name, &str, Term)| {
        let status = if world.status(rule) == Status::Disabled { ", disabled" } else { "" };
        format!(
            "{} {}\n{}",
            paint(HEADING, rule),
            paint(FAINT, format!("({kind}{status})")),
            indented(&print::layout(formula, WIDTH - 2), 2)
        )
    };
    Ok(if rules.is_empty() {
        format!("No rule is about {name}.\n")
    } else {
        rules.into_iter().map(describe).collect()
    })
}
