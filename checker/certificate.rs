//! A whole certificate: its files, their events, and the theorems between them.

use std::rc::Rc;

use crate::error::{Result, invalid, require, unreadable};
use crate::eval::Evaluator;
use crate::events::Pending;
use crate::operands::Operands;
use crate::proof;
use crate::reader::Sexp;
use crate::scope::{Named, Scope};
use crate::theory::{Effect, FALSE, Gap, Literal, Theorem, Theory};

const HEADER: [&str; 2] = ["nqrs-certificate", "1"];
/// Each has its own copy of the names of ground zero.
const MAX_FILES: usize = 10_000;

/// A source file as the certificate has it. Each library comes before the files that include it.
#[derive(Default)]
pub struct File {
    pub name: String,
    /// Each with the number of the file that it includes, if it does.
    pub forms: Vec<(Sexp, Option<usize>)>,
    pub findings: Vec<Finding>,
    scope: Scope,
}

pub enum Finding {
    Theorem(Rc<str>),
    Axiom(Rc<str>),
    /// The event, and the step without a proof that it rests on.
    Incomplete(Rc<str>, Rc<str>),
}

pub fn check(bytes: &[u8]) -> Result<Vec<File>> {
    let mut input = Operands::new(bytes);
    let header = [(); 3].map(|()| input.reader.word().unwrap_or_default());
    if header[..2] != HEADER || !["nqthm", "thm"].contains(&header[2]) {
        return Err(unreadable!("this is not a certificate of version {}", HEADER[1]));
    }
    let theory = Theory::ground_zero(header[2] == "nqthm")?;
    let mut checker = Checker {
        input,
        ground_zero: theory.scope.clone(),
        theory,
        evaluator: Evaluator::default(),
        files: Vec::new(),
        pending: None,
        event: "GROUND-ZERO".into(),
        pervasive: None,
    };
    match checker.lines() {
        Ok(()) => Ok(checker.files),
        Err(error) => {
            let event = checker.event.to_ascii_lowercase();
            Err(error.at(&format!("line {}, in {event}", checker.input.reader.line_number())))
        }
    }
}

struct Checker<'a> {
    input: Operands<'a>,
    theory: Theory,
    ground_zero: Scope,
    evaluator: Evaluator,
    files: Vec<File>,
    pending: Option<Pending>,
    /// The latest event's name.
    event: Rc<str>,
    /// A gap in a definition or a prescription. Any later step may rest on those.
    pervasive: Gap,
}

impl Checker<'_> {
    fn lines(&mut self) -> Result<()> {
        loop {
            let keyword = self.input.keyword(&mut self.theory)?;
            let is_between_events = ["file", "event", "include", "end"].contains(&keyword);
            require!(!is_between_events || self.pending.is_none(), "the event is not admitted");
            match keyword {
                "file" => self.start_file()?,
                "include" => self.include()?,
                "event" => self.begin()?,
                "measure" => {
                    let pending =
                        self.pending.as_mut().ok_or_else(|| invalid!("no event is open"))?;
                    self.theory.measure(pending, self.input.func()?, self.input.term()?)?;
                }
                "admit" => self.admit()?,
                "theorem" => {
                    let theorem =
                        proof::check(&mut self.input, &mut self.theory, &mut self.evaluator)?;
                    self.record(theorem);
                }
                "axiom" => {
                    let formula = self.input.term()?;
                    let gap = self.theory.established.get(&formula).cloned();
                    let gap =
                        gap.ok_or_else(|| invalid!("{} is no axiom", self.theory.show(formula)))?;
                    self.record(Theorem { literals: vec![Literal::truth(formula, true)], gap });
                }
                "hole" => {
                    let gap = format!(
                        "{} in {}",
                        self.input.reader.word()?,
                        self.event.to_ascii_lowercase()
                    );
                    let literals = self.input.rest(Operands::literal)?;
                    self.record(Theorem { literals, gap: Some(gap.into()) });
                }
                "prescribe" => {
                    let Theorem { literals, gap } = self.input.numbered(&self.theory.theorems)?;
                    self.pervasive = self.pervasive.take().or(gap.clone());
                    self.theory.prescribe(&literals.clone())?;
                }
                "end" if !self.files.is_empty() && !self.input.reader.has_more()? => return Ok(()),
                other => return Err(unreadable!("`{other}` is out of place")),
            }
        }
    }

    fn record(&mut self, theorem: Theorem) {
        if let [Literal(formula, types)] = theorem.literals[..]
            && types & FALSE == 0
        {
            self.theory.establish(formula, &theorem.gap);
        }
        self.theory.theorems.push(theorem);
    }

    fn file(&mut self) -> Result<&mut File> {
        self.files.last_mut().ok_or_else(|| unreadable!("no file has been started"))
    }

    fn start_file(&mut self) -> Result<()> {
        require!(self.files.len() < MAX_FILES, "there are more than {MAX_FILES} files");
        let scope = std::mem::replace(&mut self.theory.scope, self.ground_zero.clone());
        if let Some(file) = self.files.last_mut() {
            file.scope = scope;
        }
        self.files.push(File { name: self.input.reader.word()?.to_owned(), ..File::default() });
        Ok(())
    }

    fn include(&mut self) -> Result<()> {
        let earlier: Vec<usize> = (0..self.files.len().saturating_sub(1)).collect();
        let (number, form) = (*self.input.numbered(&earlier)?, self.input.reader.form()?);
        require!(
            matches!(form.as_call(), Some(("INCLUDE" | "NOTE-LIB", _))),
            "the form includes nothing"
        );
        self.file()?.forms.push((form, Some(number)));
        self.theory.scope.include(&self.files[number].scope)
    }

    fn begin(&mut self) -> Result<()> {
        let form = self.input.reader.form()?;
        let (command, args, _) = command_of(&form)?;
        // A file that names no logic, and starts with no library, is in that of the interpreter.
        let wants_interpreter =
            command != "BOOT-STRAP" || args.first().is_some_and(|mode| mode.is("NQTHM"));
        let is_first = self.file()?.forms.is_empty();
        require!(
            !is_first || wants_interpreter == self.theory.has_interpreter,
            "the logic is the wrong one"
        );
        match command {
            "BOOT-STRAP" => {
                require!(is_first, "boot-strap is not the first form");
            }
            "COMMENT" | "SETQ" | "COMPILE-UNCOMPILED-DEFNS" | "MAKE-LIB" => {}
            "UBT" => self.theory.scope.undo(args.first())?,
            _ => {
                self.event =
                    args.first().and_then(|name| name.symbol().ok()).unwrap_or(command).into();
                self.pending = Some(self.theory.begin(command, args)?);
            }
        }
        self.file()?.forms.push((form, None));
        Ok(())
    }

    fn admit(&mut self) -> Result<()> {
        let pending = self.pending.take().ok_or_else(|| invalid!("no event is open"))?;
        let (form, _) =
            self.file()?.forms.last().cloned().ok_or_else(|| invalid!("no event is open"))?;
        let ((command, _, local), name) = (command_of(&form)?, pending.name.clone());
        let finding = match pending.effect {
            Effect::Assume(_) => Some(Finding::Axiom(name.clone())),
            Effect::Prove(..) if !pending.obligations.is_empty() => {
                Some(Finding::Theorem(name.clone()))
            }
            _ => None,
        };
        let has_obligations = !pending.obligations.is_empty();
        let gap = self.theory.conclude(pending)?;
        if command == "DEFN" {
            self.pervasive = self.pervasive.take().or(gap.clone());
        }
        let gap = gap.or(self.pervasive.clone()).filter(|_| has_obligations);
        self.file()?
            .findings
            .extend(gap.map(|gap| Finding::Incomplete(name.clone(), gap)).or(finding));
        self.theory.scope.end_event(local);
        if command == "DEFN-SK+" { self.name_directions(&name, local) } else { Ok(()) }
    }

    /// `defn-sk+` goes on with a switch, and a name for each conjunct of its axiom.
    fn name_directions(&mut self, name: &str, local: bool) -> Result<()> {
        let axiom = self.theory.scope.get(name).and_then(|named| named.formula);
        let directions = axiom.and_then(|axiom| self.theory.args_of::<2>(axiom, "AND"));
        self.theory.name_switch(name, false);
        self.theory.scope.end_event(local);
        for (suffix, direction) in
            ["SUFF", "NECC"].into_iter().zip(directions.into_iter().flatten())
        {
            self.theory.introduce(
                &format!("{name}-{suffix}"),
                Named { func: None, formula: Some(direction) },
            )?;
            self.theory.scope.end_event(local);
        }
        Ok(())
    }
}

/// A form's command and arguments, and whether it is local.
fn command_of(form: &Sexp) -> Result<(&str, &[Sexp], bool)> {
    let (event, local) = match form.as_call() {
        Some(("LOCAL", [event])) => (event, true),
        _ => (form, false),
    };
    let (command, args) = event.as_call().ok_or_else(|| invalid!("an event is expected"))?;
    Ok((command, args, local))
}
