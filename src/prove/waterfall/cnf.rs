//! The clauses of a conjecture as it was written, for starting afresh with induction.

use crate::logic::{Builtin, Clause, Func, Term, TooManyCases, clause, deep};

const CLAUSE_LIMIT: usize = 5_000;

pub(super) fn clauses(conjecture: Term) -> Result<Vec<Clause>, TooManyCases> {
    normal_form(conjecture, Builtin::And)
}

/// Lists of literals, joined by `outer` and within a list by the other connective.
fn normal_form(term: Term, outer: Builtin) -> Result<Vec<Clause>, TooManyCases> {
    let mut lists = Vec::new();
    gather(term, outer, &mut lists).map(|()| lists)
}

fn gather(term: Term, outer: Builtin, lists: &mut Vec<Clause>) -> Result<(), TooManyCases> {
    let args = term.args();
    let (connective, left, right) = match term.func().and_then(Func::builtin) {
        Some(connective @ (Builtin::And | Builtin::Or)) => (connective, args[0], args[1]),
        Some(Builtin::Implies) => (Builtin::Or, args[0].negate(), args[1]),
        Some(Builtin::Not) => {
            let dual = if outer == Builtin::And { Builtin::Or } else { Builtin::And };
            let denied = deep(|| normal_form(args[0], dual))?;
            lists.extend(denied.iter().map(|list| list.iter().map(|it| it.negate()).collect()));
            return Ok(());
        }
        _ => {
            lists.push(vec![term]);
            return Ok(());
        }
    };
    if connective == outer {
        return deep(|| gather(left, outer, lists).and_then(|()| gather(right, outer, lists)));
    }
    let (left, right) = deep(|| (normal_form(left, outer), normal_form(right, outer)));
    let (left, right) = (left?, right?);
    if left.len() * right.len() > CLAUSE_LIMIT {
        return Err(TooManyCases);
    }
    lists.extend(left.iter().fold(Vec::new(), |product, a| {
        let row: Vec<Clause> = right.iter().map(|b| clause::union(a, b)).collect();
        clause::union(&row, &product)
    }));
    Ok(())
}
