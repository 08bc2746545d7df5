//! Destructor elimination: where a clause takes `x` apart, name the parts and let `x` be their
//! construction.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Supply, generalize, tidy};
use crate::logic::{Clause, Context, Subst, Term, clause};
use crate::prove::{Fact, Subgoal, Trace};
use crate::world::{Elimination, View};

/// The most eliminations in one call. Each may double the clauses.
const ELIMINATION_LIMIT: usize = 4000;

/// The nests of destructors around one innermost call.
#[derive(Clone)]
struct Group {
    root: Term,
    members: Vec<Term>,
}

struct Task {
    goal: Subgoal,
    eligible: Vec<Term>,
    groups: Vec<Group>,
}

/// An elimination rule applied to a root.
struct Instance<'v> {
    rule: &'v Elimination,
    formula: Term,
    var: Term,
    hypotheses: Vec<Term>,
    construction: Term,
    destructors: Vec<Term>,
}

/// Eliminates one variable that is not of the supply, and then those that this introduced.
/// `None` if there is nothing to eliminate.
pub fn eliminate_destructors(
    view: &View,
    literals: &[Term],
    supply: &Supply,
    trace: &mut Trace,
) -> Option<Vec<Subgoal>> {
    let context = &mut Context::new(view);
    let mut eligible = Term::vars_of(literals);
    eligible.retain(|&var| !supply.has(var));
    let groups = rank(view, groups_of(view, literals));
    let mut tasks = vec![Task { goal: literals.to_vec().into(), eligible, groups }];
    let (mut output, mut eliminations) = (Vec::new(), 0);
    while let Some(task) = tasks.pop() {
        let usable = task.groups.iter().enumerate().find_map(|(i, group)| {
            let instance = instantiate(view, group.root)?;
            let denied = instance.hypotheses.iter().any(|h| task.goal.clause.contains(h));
            (task.eligible.contains(&instance.var) && !denied).then_some((i, instance))
        });
        let Some((i, instance)) = usable.filter(|_| eliminations < ELIMINATION_LIMIT) else {
            output.push(task.goal);
            continue;
        };
        let later = if eliminations == 0 { &[] } else { &task.groups[i + 1..] };
        eliminations += 1;
        trace.used(instance.rule.name, || {
            Fact::Instance(instance.rule.name, task.goal.instance.apply(instance.formula))
        });
        for &hypothesis in instance.hypotheses.iter().rev() {
            let Some(clause) = clause::prefix(hypothesis, &task.goal.clause) else { continue };
            let groups =
                later.iter().filter(|g| !instance.destructors.contains(&g.root)).cloned().collect();
            let goal = Subgoal { clause, instance: task.goal.instance.clone() };
            tasks.push(Task { goal, eligible: task.eligible.clone(), groups });
        }
        let mut assumed = instance.hypotheses.iter().rev();
        if let Some(clause) =
            assumed.try_fold(task.goal.clause.clone(), |c, &h| clause::prefix(context.deny(h), &c))
        {
            tasks.push(main_task(view, &task, clause, &instance, later, supply, trace)?);
        }
    }
    output.reverse();
    (eliminations > 0).then(|| tidy(context, output, |goal| &mut goal.clause))
}

fn main_task(
    view: &View,
    task: &Task,
    literals: Clause,
    instance: &Instance,
    later: &[Group],
    supply: &Supply,
    trace: &mut Trace,
) -> Option<Task> {
    let start = trace.mark();
    let general = generalize(view, &literals, &instance.destructors, supply, trace)?;
    let meaning = &task.goal.instance;
    trace.instantiate_since(start, meaning);
    let renaming: Vec<(Term, Term)> =
        general.instance.pairs().iter().map(|&(var, term)| (term, var)).collect();
    let new_vars: Vec<Term> = renaming.iter().map(|pair| pair.1).collect();
    let construction = instance.construction.replace_all(&renaming);
    let clause: Clause =
        general.clause.iter().map(|l| l.replace(instance.var, construction)).collect();

    let mut groups = groups_of(view, &clause);
    groups.retain(|group| group.root.args().iter().any(|arg| new_vars.contains(arg)));
    for old in later.iter().rev().filter(|old| clause.iter().any(|l| l.contains(old.root))) {
        match groups.iter_mut().find(|group| group.root == old.root) {
            Some(group) => group.members = clause::union(&group.members, &old.members),
            None => groups.push(old.clone()),
        }
    }
    let eligible = task
        .eligible
        .iter()
        .filter(|&&var| var != instance.var)
        .chain(&new_vars)
        .copied()
        .collect();
    let new = renaming.iter().map(|&(term, var)| (var, meaning.apply(term)));
    let kept = meaning.pairs().iter().copied().filter(|pair| !new_vars.contains(&pair.0));
    let goal = Subgoal { clause, instance: new.chain(kept).collect() };
    Some(Task { goal, eligible, groups: rank(view, groups) })
}

fn own_destructor(view: &View, term: Term) -> Option<(&Elimination, Term)> {
    let rule = view.elimination(term.func()?)?;
    Some((rule, rule.destructor(term.func()?)?))
}

fn instantiate(view: &View, root: Term) -> Option<Instance<'_>> {
    let (rule, pattern) = own_destructor(view, root)?;
    let bindings = Subst::zip(pattern.args(), root.args());
    let others = rule.destructors.iter().rev().filter(|&&other| other != pattern);
    Some(Instance {
        rule,
        formula: bindings.apply(rule.formula()),
        var: bindings.apply(rule.var),
        hypotheses: rule.hypotheses.iter().map(|&h| bindings.apply(h)).collect(),
        construction: bindings.apply(rule.construction),
        destructors: [&pattern].into_iter().chain(others).map(|&d| bindings.apply(d)).collect(),
    })
}

/// The innermost call of a nest of destructors, if it takes a variable apart. `roots` has those
/// of the term's parts.
fn root_of(view: &View, term: Term, roots: &FxHashMap<Term, Term>) -> Option<Term> {
    let (rule, pattern) = own_destructor(view, term)?;
    let key = pattern.args().iter().position(|&arg| arg == rule.var)?;
    let arg = term.args()[key];
    if !arg.is_var() {
        return roots.get(&arg).copied();
    }
    let elsewhere =
        term.args().iter().enumerate().any(|(i, other)| i != key && other.contains(arg));
    (!elsewhere).then_some(term)
}

fn groups_of(view: &View, literals: &[Term]) -> Vec<Group> {
    let mut subterms = IndexSet::default();
    literals.iter().for_each(|literal| literal.collect_subterms(&mut subterms));
    let mut groups = IndexMap::<Term, Vec<Term>, FxBuildHasher>::default();
    let mut roots = FxHashMap::default();
    for term in subterms {
        if let Some(root) = root_of(view, term, &roots) {
            roots.insert(term, root);
            groups.entry(root).or_default().push(term);
        }
    }
    groups.into_iter().map(|(root, members)| Group { root, members }).collect()
}

/// Heaviest first, by the unstable merge sort that Nqthm's proofs were tuned to.
fn rank(view: &View, groups: Vec<Group>) -> Vec<Group> {
    if groups.len() < 2 {
        return groups;
    }
    let weight = |group: &Group| -> u32 {
        group
            .members
            .iter()
            .filter_map(|member| member.func())
            .map(|f| view.function(f).level())
            .sum()
    };
    let half = |skip| {
        rank(view, groups.iter().skip(skip).step_by(2).cloned().collect()).into_iter().peekable()
    };
    let (mut odd, mut even) = (half(0), half(1));
    std::iter::from_fn(|| match (odd.peek(), even.peek()) {
        (Some(a), Some(b)) if weight(a) < weight(b) => even.next(),
        _ => odd.next().or_else(|| even.next()),
    })
    .collect()
}
