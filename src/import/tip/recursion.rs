//! Puts instances in an order in which they can be defined one at a time.
//!
//! Among functions that call one another, one that does not call itself is written out in the
//! others. Those that remain become the cases of one function, chosen by its first argument.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::govern::governed;
use super::instances::{Instance, Meaning};
use super::lowering::Lowered;
use super::measure;
use super::names::plain_formals;
use super::tidy::{self, replace_calls};
use super::work::Work;
use crate::logic::{Func, Name, Role, Subst, Term};
use crate::syntax::Diagnostic;

type Funcs = IndexSet<Func, FxBuildHasher>;

/// The instances that `roots` need, each after all that it calls but itself.
pub fn in_order(
    instances: impl Iterator<Item = Instance>,
    roots: &[Term],
    guarded: &[Func],
    work: &mut Work,
) -> Lowered<Vec<Instance>> {
    let mut all: IndexMap<Func, Instance, FxBuildHasher> = instances.map(|i| (i.func, i)).collect();
    let calls_in = |term: Term| term.funcs().into_iter().filter(|func| all.contains_key(func));
    let callees: IndexMap<Func, Vec<Func>, FxBuildHasher> = all
        .values()
        .map(|i| (i.func, i.meaning.term().into_iter().flat_map(calls_in).collect()))
        .collect();
    let reach = |mut found: Funcs| {
        let mut next = 0;
        while let Some(func) = found.get_index(next) {
            found.extend(callees[func].clone());
            next += 1;
        }
        found
    };
    let needed = reach(roots.iter().flat_map(|&root| calls_in(root)).collect());
    let mut reaches: IndexMap<Func, Funcs, FxBuildHasher> =
        needed.iter().map(|&func| (func, reach([func].into_iter().collect()))).collect();
    // A function reaches more than any that it calls, unless that one calls it back.
    reaches.sort_by_cached_key(|func, reached| (reached.len(), all[func].span.start));
    let mut ordered = Vec::new();
    for (func, reached) in &reaches {
        let members = reached.iter().filter(|&other| reaches[other].contains(func));
        let group: Vec<Instance> = members.filter_map(|member| all.swap_remove(member)).collect();
        ordered.extend(untangled(group, guarded, work)?);
    }
    Ok(ordered)
}

fn body(instance: &Instance) -> Term {
    instance.meaning.term().unwrap_or(Term::T)
}

fn untangled(
    mut group: Vec<Instance>,
    guarded: &[Func],
    work: &mut Work,
) -> Lowered<Vec<Instance>> {
    if let Some(quantified) =
        group.iter().find(|i| group.len() > 1 && matches!(i.meaning, Meaning::Quantified(_)))
    {
        return Err(Diagnostic::new(
            quantified.span,
            "recursion through a quantifier is not supported",
        ));
    }
    let mut later = Vec::new();
    while group.len() > 1 {
        let plain = (0..group.len()).filter(|&i| !body(&group[i]).calls(group[i].func));
        let Some(position) = plain.min_by_key(|&i| body(&group[i]).size()) else { break };
        let inlined = group.remove(position);
        for member in &mut group {
            for _ in body(member).subterms().filter(|part| part.is_call_of(inlined.func)) {
                work.spend_on(body(&inlined), member.span)?;
            }
            let open = |args: &[Term]| Subst::zip(&inlined.formals, args).apply(body(&inlined));
            let written_out = replace_calls(body(member), &|func, args| {
                (func == inlined.func).then(|| open(args))
            });
            member.meaning = Meaning::Defined(tidy::pruned(written_out, member.span, work)?);
        }
        later.push(inlined);
    }
    if group.len() > 1 {
        let merged = merge(&mut group, guarded);
        group.insert(0, merged);
    }
    if let Some(Instance {
        func,
        span,
        meaning: Meaning::Defined(body) | Meaning::Measured(body, _),
        ..
    }) = group.first_mut()
    {
        *body = governed(*body, *func, *span, work)?;
    }
    group.extend(later.into_iter().rev());
    Ok(group)
}

/// One function that does the work of the whole group, whose members are left calling it.
fn merge(group: &mut [Instance], guarded: &[Func]) -> Instance {
    let width = group.iter().map(|member| member.formals.len()).max().unwrap_or(0);
    let which = Term::var(Name::new("WHICH"));
    let arguments = plain_formals(width);
    let formals: Vec<Term> = [which].into_iter().chain(arguments.iter().copied()).collect();
    let func = Func::new(
        Name::new(&format!("{}+", group[0].func.name().text())),
        formals.len(),
        Role::Plain,
    );
    let members: Vec<Func> = group.iter().map(|member| member.func).collect();
    let redirect = |called: Func, args: &[Term]| {
        let mut padded = vec![Term::int(members.iter().position(|&member| member == called)?)];
        padded.extend(args);
        padded.resize(formals.len(), Term::ZERO);
        Some(Term::call(func, &padded))
    };
    let bodies: Vec<Term> =
        group.iter().map(|m| Subst::zip(&m.formals, &arguments).apply(body(m))).collect();
    let merged = replace_calls(measure::by_case(which, &bodies), &redirect);
    let meaning = match measure::lexicographic(which, &arguments, &members, &bodies, guarded) {
        Some(measure) => Meaning::Measured(merged, measure),
        None => Meaning::Defined(merged),
    };
    for member in group.iter_mut() {
        member.meaning =
            Meaning::Defined(replace_calls(Term::call(member.func, &member.formals), &redirect));
    }
    let name = format!("{}-and-{}", group[0].name, group[1].name);
    Instance { func, name, formals, meaning, ..group[0].clone() }
}
