//! The equalities inside one step of a proof, each with its reason.

use super::style::{FAINT, WIDTH, counted, indented, listed, paint};
use crate::logic::{Func, Term, print};
use crate::prove::egraph::{Chain, ClosedCase, Why};
use crate::prove::{Fact, Step};
use crate::world::Action;

const SHOWN_FACTS: usize = 40;
/// That these were opened goes without saying.
const CONNECTIVES: [Func; 4] = [Func::AND, Func::IMPLIES, Func::NOT, Func::OR];
const MARGIN: usize = 8;

/// Nothing unless the step was recorded with its facts.
pub(super) fn of(step: &Step) -> String {
    let cases: String = step.closed.iter().map(closed_case).collect();
    if !cases.is_empty() {
        return cases;
    }
    let facts: indexmap::IndexSet<String> = step.facts.iter().filter_map(fact).collect();
    let more = facts.len().checked_sub(SHOWN_FACTS).filter(|&more| more > 0);
    let more = more.map(|more| indented(&format!("and {}", counted(more, "more fact")), 4));
    facts.into_iter().take(SHOWN_FACTS).chain(more).collect()
}

fn term(lead: &str, term: Term) -> String {
    let laid_out = indented(&print::layout(term, WIDTH - MARGIN), MARGIN);
    format!("{lead:>0$} {1}", MARGIN - 1, &laid_out[MARGIN..])
}

fn reason(text: &str) -> String {
    format!("{}\n", paint(FAINT, indented(&format!("{{ {text} }}"), MARGIN + 2).trim_end()))
}

fn closed_case(case: &ClosedCase) -> String {
    let heading = (!case.assumptions.is_empty())
        .then(|| indented(&format!("Case {}:", listed(&case.assumptions)), 4));
    let chains: Vec<String> =
        case.chains.iter().filter(|c| !c.steps.is_empty()).map(chain).collect();
    let ending = match (case.by_arithmetic, chains.is_empty()) {
        (true, _) => "Linear arithmetic closes the case.",
        (false, true) => "The assumptions of the case contradict one another.",
        (false, false) => "That closes the case.",
    };
    heading.unwrap_or_default() + &chains.join("\n") + &indented(ending, 6)
}

fn chain(chain: &Chain) -> String {
    let mut text = term("", chain.first);
    let mut reasons = indexmap::IndexSet::new();
    for step in &chain.steps {
        let direction = if step.backwards && matches!(step.why, Why::Rule(..) | Why::Definition(_))
        {
            ", backwards"
        } else {
            ""
        };
        let why = match &step.why {
            Why::Rule(name, hypotheses) if hypotheses.is_empty() => name.to_string(),
            Why::Rule(name, hypotheses) => format!("{name}, since {}", listed(hypotheses)),
            Why::Definition(name) => format!("definition of {name}"),
            Why::Evaluation(name) => format!("evaluation of {name}"),
            Why::Assumption => "assumption".to_owned(),
            Why::Hypothesis => "induction hypothesis".to_owned(),
            Why::Arithmetic => "arithmetic".to_owned(),
            Why::Logic => "equality and shells".to_owned(),
        };
        reasons.insert(why + direction);
        // An opened body is shown once its tests are decided.
        if !step.whole.has_if() || chain.first.has_if() || step.whole == chain.last {
            let why = reasons.drain(..).collect::<Vec<_>>().join("; ");
            text += &(reason(&why) + &term("=", step.whole));
        }
    }
    if chain.steps.last().is_some_and(|step| step.whole != chain.last) {
        text += &(reason("further steps") + &term("=", chain.last));
    }
    text
}

/// One fact of a directed rewrite.
fn fact(fact: &Fact) -> Option<String> {
    let equation =
        |from: Term, why: String, to: Term| term("", from) + &reason(&why) + &term("=", to);
    let statement = |formula: Term, why: String| term("", formula) + &reason(&why);
    Some(match fact {
        Fact::Rule(rule, bindings) => match &rule.action {
            Action::Equal(sides) => equation(
                bindings.apply(sides.left),
                rule.name.to_string(),
                bindings.apply(sides.right),
            ),
            _ => statement(bindings.apply(rule.conclusion), rule.name.to_string()),
        },
        Fact::Linear(rule, bindings) => {
            statement(bindings.apply(rule.conclusion), rule.name.to_string())
        }
        Fact::Definition(call) if CONNECTIVES.contains(&call.func()?) => return None,
        Fact::Definition(call) => {
            statement(*call, format!("opened by the definition of {}", call.func()?))
        }
        Fact::Evaluation { call, value } => equation(*call, "evaluation".to_owned(), *value),
        Fact::Instance(name, formula) => statement(*formula, name.to_string()),
        Fact::Meta { rule, from, to } => equation(*from, rule.to_string(), *to),
        Fact::Interpreter { from, to } => equation(*from, "the interpreter".to_owned(), *to),
        Fact::Case(_) => return None,
    })
}
