//! Symbolic execution, step for step as the library's `simp-conditions` does it.

use indexmap::{IndexMap, IndexSet};

use super::assertion::{Reading, Role};
use super::expression::Expression;
use super::program::{Loop, Program, Statement};
use super::template::{connected, fill, implication, quoted};
use crate::syntax::{Diagnostic, Sexp, Span};

const MAX_PATHS: usize = 256;
/// Of one term, written out in full.
const MAX_TERM_PARTS: usize = 10_000;

/// A place where something has to be shown.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Site {
    Annotation(Duty, usize),
    /// The expression that stands here does not divide by zero.
    Division(Span),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Duty {
    Enters,
    Keeps,
    Falls,
    Assert,
    Ensures,
}

pub struct Paths {
    root: Path,
    /// Each with the label under which the library reports its failure.
    pub sites: IndexMap<Site, Sexp>,
    /// The variables of the conditions, by name.
    pub unknowns: IndexMap<String, Unknown>,
}

pub struct Unknown {
    pub variable: Sexp,
    /// What it stands for, in terms of the library's `inputs` and `choices`.
    pub term: Sexp,
    pub is_integer: bool,
}

#[derive(Default)]
struct Path {
    steps: Vec<Step>,
    /// A test, and the paths on which it is true and false.
    fork: Option<(Sexp, Box<[Path; 2]>)>,
}

enum Step {
    Assume(Sexp),
    Check(Site, Sexp),
}

impl Paths {
    /// That the check at `site` succeeds on every path that comes to it.
    pub fn condition(&self, site: Site) -> Option<Sexp> {
        self.root.condition(site)
    }
}

impl Path {
    fn condition(&self, site: Site) -> Option<Sexp> {
        let mut formula = self.fork.as_ref().and_then(|(test, paths)| {
            Some(match (paths[0].condition(site), paths[1].condition(site)) {
                (Some(yes), Some(no)) => fill("(if ?0 ?1 ?2)", &[test, &yes, &no], test.span),
                (Some(yes), None) => implication(vec![test.clone()], yes),
                (None, no) => implication(vec![fill("(not ?0)", &[test], test.span)], no?),
            })
        });
        for step in self.steps.iter().rev() {
            formula = match step {
                Step::Assume(fact) => formula.map(|rest| implication(vec![fact.clone()], rest)),
                Step::Check(here, goal) if *here == site => {
                    let goals = [goal.clone()].into_iter().chain(formula);
                    Some(connected("AND", goals.collect(), goal.span))
                }
                Step::Check(..) => formula,
            };
        }
        formula
    }
}

/// `names` holds the function of each annotation.
pub fn explore(program: &Program, names: &[Sexp]) -> Result<Paths, Diagnostic> {
    let mut explorer = Explorer {
        program,
        names,
        initial: Vec::new(),
        paths: Paths { root: Path::default(), sites: IndexMap::new(), unknowns: IndexMap::new() },
        count: 1,
    };
    for (index, variable) in program.variables.iter().enumerate() {
        let value = match variable.is_input {
            true => explorer.unknown(Reading::Initial(index), 1, fill("inputs", &[], program.span)),
            false => variable.declared.clone(),
        };
        explorer.initial.push(value);
    }
    let output = fill("nil", &[], program.span);
    let state = State { values: explorer.initial.clone(), output, loops: 0 };
    let mut root = Path::default();
    explorer.assume(&program.with_role(Role::Requires), &state, &mut root);
    let todo = program.body.iter().rev().collect();
    explorer.follow(todo, &Ending::Program, state, &mut root)?;
    Ok(Paths { root, ..explorer.paths })
}

#[derive(Clone)]
struct State {
    values: Vec<Sexp>,
    output: Sexp,
    /// How many loops the path has come to.
    loops: usize,
}

enum Ending<'a> {
    Program,
    /// With the state in which the round began.
    Round(&'a Loop, State),
}

/// The statements that are left, the next one last.
type Todo<'a> = Vec<&'a Statement>;

struct Explorer<'a> {
    program: &'a Program,
    names: &'a [Sexp],
    initial: Vec<Sexp>,
    paths: Paths,
    count: usize,
}

impl<'a> Explorer<'a> {
    fn follow(
        &mut self,
        mut todo: Todo<'a>,
        ending: &Ending<'a>,
        mut state: State,
        path: &mut Path,
    ) -> Result<(), Diagnostic> {
        while let Some(statement) = todo.pop() {
            match statement {
                Statement::Skip => {}
                Statement::Seq(body) => todo.extend(body.iter().rev()),
                Statement::Set(index, value) => {
                    state.values[*index] = self.evaluate(value, &state, path)?;
                }
                Statement::Print(value) => {
                    let holes = [&state.output, &self.evaluate(value, &state, path)?];
                    state.output =
                        bounded(fill("(append ?0 (list ?1))", &holes, value.span), value.span)?;
                }
                Statement::Assert(id) => {
                    self.check(Duty::Assert, &[*id], &state, path);
                    self.assume(&[*id], &state, path);
                }
                Statement::If(test, branches) => {
                    let paths = self.fork(test, &state, path)?;
                    return branches.iter().zip(paths).try_for_each(|(branch, path)| {
                        let todo = todo.iter().copied().chain([branch]).collect();
                        self.follow(todo, ending, state.clone(), path)
                    });
                }
                Statement::While(repetition) => {
                    self.check(Duty::Enters, &repetition.invariants, &state, path);
                    self.forget_assigned(&repetition.body, &mut state);
                    self.assume(&repetition.invariants, &state, path);
                    let [round, exit] = self.fork(&repetition.test, &state, path)?;
                    let body = repetition.body.iter().rev().collect();
                    self.follow(
                        body,
                        &Ending::Round(repetition, state.clone()),
                        state.clone(),
                        round,
                    )?;
                    return self.follow(todo, ending, state, exit);
                }
            }
        }
        self.end(ending, &state, path);
        Ok(())
    }

    fn end(&mut self, ending: &Ending, state: &State, path: &mut Path) {
        let Ending::Round(repetition, earlier) = ending else {
            return self.check(Duty::Ensures, &self.program.with_role(Role::Ensures), state, path);
        };
        self.check(Duty::Keeps, &repetition.invariants, state, path);
        if let Some(id) = repetition.measure {
            let holes = [&self.call(id, earlier), &self.call(id, state)];
            let goal = fill("(and (ileq 0 ?0) (ilessp ?1 ?0))", &holes, holes[0].span);
            self.record(Duty::Falls, id, goal, path);
        }
    }

    fn fork<'p>(
        &mut self,
        test: &Expression,
        state: &State,
        path: &'p mut Path,
    ) -> Result<&'p mut [Path; 2], Diagnostic> {
        self.count += 1;
        if self.count > MAX_PATHS {
            let message = format!("the program has more than the limit of {MAX_PATHS} paths");
            return Err(Diagnostic::new(test.span, message));
        }
        let test = self.evaluate(test, state, path)?;
        Ok(&mut path.fork.insert((test, Box::default())).1)
    }

    fn evaluate(
        &mut self,
        expression: &Expression,
        state: &State,
        path: &mut Path,
    ) -> Result<Sexp, Diagnostic> {
        let span = expression.span;
        if let Some(safety) = expression.safety(&state.values) {
            let (site, safety) = (Site::Division(span), bounded(safety, span)?);
            let datum = expression.datum(&self.program.variables);
            self.paths.sites.insert(site, fill("(divides ?0)", &[&datum], span));
            path.steps.extend([Step::Check(site, safety.clone()), Step::Assume(safety)]);
        }
        bounded(expression.value(&state.values), span)
    }

    fn call(&self, id: usize, state: &State) -> Sexp {
        let annotation = &self.program.annotations[id];
        let args = annotation.readings.iter().map(|reading| match *reading {
            Reading::Current(index) => &state.values[index],
            Reading::Initial(index) => &self.initial[index],
            Reading::Output => &state.output,
        });
        Sexp::list([&self.names[id]].into_iter().chain(args).cloned(), annotation.span)
    }

    fn assume(&self, ids: &[usize], state: &State, path: &mut Path) {
        path.steps.extend(ids.iter().map(|&id| Step::Assume(self.call(id, state))));
    }

    fn check(&mut self, duty: Duty, ids: &[usize], state: &State, path: &mut Path) {
        for &id in ids {
            self.record(duty, id, self.call(id, state), path);
        }
    }

    fn record(&mut self, duty: Duty, id: usize, goal: Sexp, path: &mut Path) {
        let kind = match duty {
            Duty::Enters => "enters",
            Duty::Keeps => "keeps",
            Duty::Falls => "falls",
            Duty::Assert => "assert",
            Duty::Ensures => "ensures",
        };
        let site = Site::Annotation(duty, id);
        self.paths.sites.insert(site, Sexp::call(kind, [Sexp::int(id, goal.span)], goal.span));
        path.steps.push(Step::Check(site, goal));
    }

    fn forget_assigned(&mut self, body: &[Statement], state: &mut State) {
        let span = self.program.span;
        let choice = fill(&format!("(ca{}r choices)", "d".repeat(state.loops)), &[], span);
        state.loops += 1;
        let mut written = IndexSet::new();
        assigned(body, &mut written);
        for reading in written {
            let value = self.unknown(reading, state.loops, choice.clone());
            match reading {
                Reading::Current(index) | Reading::Initial(index) => state.values[index] = value,
                Reading::Output => state.output = value,
            }
        }
    }

    /// A variable for what `reading` finds in `state`, which is that of the `nth` loop of a path.
    fn unknown(&mut self, reading: Reading, nth: usize, state: Sexp) -> Sexp {
        let formal = reading.formal(&self.program.variables, state.span);
        let name = if nth == 1 { formal.to_string() } else { format!("{formal}~{nth}") };
        let variable = Sexp::symbol(&name, state.span);
        let term = read(self.program, reading, &state);
        let is_integer = reading != Reading::Output;
        self.paths.unknowns.insert(name, Unknown { variable: variable.clone(), term, is_integer });
        variable
    }
}

/// The term for what `reading` finds in `state`.
pub fn read(program: &Program, reading: Reading, state: &Sexp) -> Sexp {
    match reading {
        Reading::Current(index) | Reading::Initial(index) => {
            let name = quoted(program.variables[index].name.clone());
            fill("(simp-variable ?0 ?1)", &[&name, state], state.span)
        }
        Reading::Output => fill("(simp-output ?0)", &[state], state.span),
    }
}

fn assigned(statements: &[Statement], written: &mut IndexSet<Reading>) {
    for statement in statements {
        match statement {
            Statement::Skip | Statement::Assert(_) => {}
            Statement::Set(index, _) => _ = written.insert(Reading::Current(*index)),
            Statement::Print(_) => _ = written.insert(Reading::Output),
            Statement::Seq(body) | Statement::While(Loop { body, .. }) => assigned(body, written),
            Statement::If(_, branches) => assigned(&branches[..], written),
        }
    }
}

/// Every part of `term`, once for each place where it stands.
pub fn parts(term: &Sexp) -> impl Iterator<Item = &Sexp> {
    let mut pending = vec![term];
    std::iter::from_fn(move || {
        let part = pending.pop()?;
        pending.extend(part.parts().0.iter().rev());
        Some(part)
    })
}

/// A row of assignments can double the size of a term at each step.
fn bounded(term: Sexp, span: Span) -> Result<Sexp, Diagnostic> {
    if parts(&term).nth(MAX_TERM_PARTS).is_none() {
        return Ok(term);
    }
    let message = format!(
        "in terms of earlier values, this has more than the limit of {MAX_TERM_PARTS} parts"
    );
    Err(Diagnostic::new(span, message))
}
