//! Symbolic execution, step for step as the library's `simp-conditions` does it.

use indexmap::{IndexMap, IndexSet};

use super::assertion::{Reading, Role};
use super::expression::Expression;
use super::program::{Loop, Program, Statement};
use super::size::{self, Total};
use super::template::{connected, fill, implication, quoted};
use crate::syntax::{Diagnostic, Sexp, Span};

const MAX_PATHS: usize = 256;
const MAX_CONDITIONS: usize = 1_000;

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
        let is_goal = |step: &Step| matches!(step, Step::Check(here, _) if *here == site);
        for stretch in self.steps.split_inclusive(is_goal).rev() {
            if let Some(last @ Step::Check(_, goal)) = stretch.last()
                && is_goal(last)
            {
                let goals = [goal.clone()].into_iter().chain(formula);
                formula = Some(connected("AND", goals.collect(), goal.span));
            }
            let facts = stretch.iter().filter_map(|step| match step {
                Step::Assume(fact) => Some(fact.clone()),
                Step::Check(..) => None,
            });
            formula = formula.map(|rest| implication(facts.collect(), rest));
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
        total: Total::default(),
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
    explorer.assume(&program.with_role(Role::Requires), &state, &mut root)?;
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
    total: Total,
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
                    let output = fill("(append ?0 (list ?1))", &holes, value.span);
                    state.output = self.counted(output, value.span)?;
                }
                Statement::Assert(id) => {
                    self.check(Duty::Assert, &[*id], &state, path)?;
                    self.assume(&[*id], &state, path)?;
                }
                Statement::If(test, branches) => {
                    let paths = self.fork(test, &state, path)?;
                    return branches.iter().zip(paths).try_for_each(|(branch, path)| {
                        let todo = todo.iter().copied().chain([branch]).collect();
                        self.follow(todo, ending, state.clone(), path)
                    });
                }
                Statement::While(repetition) => {
                    self.check(Duty::Enters, &repetition.invariants, &state, path)?;
                    self.forget_assigned(&repetition.body, &mut state);
                    self.assume(&repetition.invariants, &state, path)?;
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
        self.end(ending, &state, path)
    }

    fn end(&mut self, ending: &Ending, state: &State, path: &mut Path) -> Result<(), Diagnostic> {
        let Ending::Round(repetition, earlier) = ending else {
            return self.check(Duty::Ensures, &self.program.with_role(Role::Ensures), state, path);
        };
        self.check(Duty::Keeps, &repetition.invariants, state, path)?;
        if let Some(id) = repetition.measure {
            let holes = [&self.call(id, earlier), &self.call(id, state)];
            let goal = fill("(and (ileq 0 ?0) (ilessp ?1 ?0))", &holes, holes[0].span);
            self.record(Duty::Falls, id, goal, path)?;
        }
        Ok(())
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
        // The value goes first, since its limit keeps the work on safety small.
        let value = self.counted(expression.value(&state.values), span)?;
        if let Some(safety) = expression.safety(&state.values) {
            let (site, safety) = (Site::Division(span), self.counted(safety, span)?);
            let datum = expression.datum(&self.program.variables);
            self.add_site(site, fill("(divides ?0)", &[&datum], span))?;
            path.steps.extend([Step::Check(site, safety.clone()), Step::Assume(safety)]);
        }
        Ok(value)
    }

    fn counted(&mut self, term: Sexp, span: Span) -> Result<Sexp, Diagnostic> {
        let term = size::value(term, span)?;
        self.total.add(&term, span).map(|()| term)
    }

    fn add_site(&mut self, site: Site, label: Sexp) -> Result<(), Diagnostic> {
        let span = label.span;
        self.paths.sites.insert(site, label);
        if self.paths.sites.len() <= MAX_CONDITIONS {
            return Ok(());
        }
        let message = format!("the program has more than the limit of {MAX_CONDITIONS} conditions");
        Err(Diagnostic::new(span, message))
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

    fn assume(&mut self, ids: &[usize], state: &State, path: &mut Path) -> Result<(), Diagnostic> {
        for &id in ids {
            let fact = self.call(id, state);
            self.total.add(&fact, fact.span)?;
            path.steps.push(Step::Assume(fact));
        }
        Ok(())
    }

    fn check(
        &mut self,
        duty: Duty,
        ids: &[usize],
        state: &State,
        path: &mut Path,
    ) -> Result<(), Diagnostic> {
        ids.iter().try_for_each(|&id| self.record(duty, id, self.call(id, state), path))
    }

    fn record(
        &mut self,
        duty: Duty,
        id: usize,
        goal: Sexp,
        path: &mut Path,
    ) -> Result<(), Diagnostic> {
        let kind = match duty {
            Duty::Enters => "enters",
            Duty::Keeps => "keeps",
            Duty::Falls => "falls",
            Duty::Assert => "assert",
            Duty::Ensures => "ensures",
        };
        let site = Site::Annotation(duty, id);
        self.add_site(site, Sexp::call(kind, [Sexp::int(id, goal.span)], goal.span))?;
        self.total.add(&goal, goal.span)?;
        path.steps.push(Step::Check(site, goal));
        Ok(())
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
