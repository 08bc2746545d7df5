//! One proof. Its theorem's literals are assumed false, and its steps must reach a contradiction.

use crate::error::{Result, invalid, require, unreadable};
use crate::eval::Evaluator;
use crate::facts::Facts;
use crate::linear::Multiple;
use crate::operands::Operands;
use crate::rules::Rules;
use crate::theory::{Literal, Theorem, Theory};

/// Reads and checks the lines after `theorem`, through `qed`.
pub fn check(
    input: &mut Operands,
    theory: &mut Theory,
    evaluator: &mut Evaluator,
) -> Result<Theorem> {
    let literals: Vec<Literal> = input.rest(Operands::literal)?;
    let mut rules = Rules { theory, facts: &mut Facts::default() };
    rules.deny(&literals);
    // Every clause here follows from the theory, the hypothesis of induction and the denied literals.
    let mut clauses: Vec<Vec<Literal>> = Vec::new();
    let (mut gap, mut induction, mut claim) = (None, None, None);
    loop {
        match input.keyword(rules.theory)? {
            "use" => {
                let Theorem { literals, gap: inherited } =
                    input.numbered(&rules.theory.theorems)?;
                let (literals, (variables, values)) =
                    (literals.clone(), input.substitution(rules.theory)?);
                gap = gap.or(inherited.clone());
                clauses.push(rules.theory.instance(&literals, &variables, &values));
            }
            "induct" => {
                require!(induction.is_none(), "a proof has one measure");
                induction = Some((input.func()?, input.term()?));
            }
            "hypothesis" => {
                let order = induction.ok_or_else(|| invalid!("there is no induction"))?;
                let (variables, values) = input.substitution(rules.theory)?;
                clauses.push(rules.theory.hypothesis(&literals, order, (&variables, &values))?);
            }
            "trichotomy" => clauses.push(rules.trichotomy(input.term()?, input.term()?)),
            "have" => {
                require!(claim.is_none(), "claims do not nest");
                let (clause, mark): (Vec<Literal>, _) =
                    (input.rest(Operands::literal)?, rules.facts.mark());
                rules.deny(&clause);
                claim = Some((clause, mark));
            }
            "done" => {
                let (clause, mark) = claim.take().ok_or_else(|| invalid!("there is no claim"))?;
                require!(rules.facts.contradictory, "the claim's steps reach no contradiction");
                rules.facts.undo(mark);
                clauses.push(clause);
            }
            "qed" => {
                require!(claim.is_none(), "a claim is still open");
                require!(rules.facts.contradictory, "the steps reach no contradiction");
                return Ok(Theorem { literals, gap });
            }
            keyword => step(keyword, input, &mut rules, &clauses, evaluator)?,
        }
    }
}

fn step(
    keyword: &str,
    input: &mut Operands,
    rules: &mut Rules,
    clauses: &[Vec<Literal>],
    evaluator: &mut Evaluator,
) -> Result<()> {
    let is_settled = rules.facts.contradictory;
    let outcome = match keyword {
        "unit" => rules.unit(input.numbered(clauses)?),
        "congruence" => rules.congruence(input.term()?, input.term()?),
        "if" => rules.conditional(input.term()?),
        "equal" => rules.equation(input.term()?),
        "recognize" => rules.recognize(input.term()?),
        "returns" => rules.returns(input.term()?),
        "open" => rules.open(input.term()?),
        "evaluate" => rules.evaluate(input.term()?, evaluator),
        "field" => rules.field(input.term()?, input.term()?),
        "inject" => rules.inject(input.term()?, input.term()?),
        "construct" => rules.construct(input.term()?),
        "count" => rules.count(input.term()?),
        "linear" => rules.linear(&input.rest::<Vec<Multiple>, _>(Operands::multiple)?),
        "interpret" => rules.interpret(input.term()?),
        "halts" => rules.halts(input.term()?),
        other => return Err(unreadable!("`{other}` is not a step")),
    };
    // Everything follows from a contradiction.
    if is_settled { Ok(()) } else { outcome }
}
