//! The events that verify a program: its annotations, its conditions, and the steps from those to
//! its theorem. Only the conditions need any arithmetic, so only they are expected to fail.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::assertion::{Reading, Role};
use super::paths::{self, Duty, Paths, Site};
use super::program::{Claim, Program, ids};
use super::size::{self, Total};
use super::template::{self, connected, implication, quoted};
use crate::syntax::{Diagnostic, Sexp, Source, Span};

/// As `simp-failure`, for the program's own annotations.
const FAILURE: &str = "
(defn $-failure (conditions inputs)
  (let ((kind (caar conditions)) (id (cadar conditions))
        (state (caddar conditions)) (earlier (cadddr (car conditions))))
    (cond ((nlistp conditions) f)
          ((case kind
             (divides f)
             (falls (and (ileq 0 ($-measure id earlier inputs))
                         (ilessp ($-measure id state inputs) ($-measure id earlier inputs))))
             (otherwise ($-holds id state inputs)))
           ($-failure (cdr conditions) inputs))
          ((equal kind 'assume) f)
          (t (list kind id)))))";

const OUTCOME: &str = "
(defn $-outcome (inputs choices)
  (if ?0
      ($-failure (simp-conditions (list ($-body)) (list 'ensures ?1 nil nil) (simp-start ?2) choices)
                 inputs)
      f))";

const INSTANCE: &str = "
(functionally-instantiate $-instance () *auto* ?0
  ((simp-holds $-holds) (simp-measure $-measure) (simp-failure $-failure) (simp-body $-body)
   (simp-requires (lambda (inputs) ?1))
   (simp-ensured (lambda () ?2))
   (simp-declarations (lambda (inputs) ?3)))
  ((use ($-never-fails)) (enable $-outcome) (expand ($-failure conditions inputs))
   (disable-theory t) (enable-theory ground-zero)))";

const TOTAL: &str = "
(lemma $-is-totally-correct ()
  (let ((start (simp-start ?0)))
    (let ((end (simp-final ($-body) start)))
      (implies ?1 (and (simp-haltsp ($-body) start) ?2))))
  ((use ($-instance (inputs ?3))) (enable-theory $-mechanics) (do-not-induct t)))";

const PARTIAL: &str = "
(lemma $-is-partially-correct ()
  (let ((end (simp-exec ($-body) (simp-start ?0) fuel)))
    (implies (and ?1 (not (equal end 'timeout))) (and (listp end) ?2)))
  ((use ($-instance (inputs ?3))) (enable-theory $-mechanics) (do-not-induct t)))";

/// `prefix` starts the name of each event.
pub fn of(program: &Program, source: &Source, prefix: &str) -> Result<Vec<Sexp>, Diagnostic> {
    let mut writer = Writer {
        program,
        source,
        prefix,
        names: Vec::new(),
        taken: FxHashSet::default(),
        events: Vec::new(),
    };
    writer.add(r#"(include "simp/conditions")"#, &[], program.span);
    writer.events.extend_from_slice(&program.preamble);
    writer.annotations();
    let paths = paths::explore(program, &writer.names)?;
    let conditions = writer.conditions(&paths)?;
    writer.generator();
    writer.link(&conditions);
    writer.theorem();
    let mut total = Total::default();
    writer.events.iter().try_for_each(|event| total.add(event, event.span))?;
    Ok(writer.events)
}

/// The instances of the lemmas that rule out one failure, and the label of that failure.
struct Cover {
    label: Sexp,
    instances: Vec<Sexp>,
}

struct Writer<'a> {
    program: &'a Program,
    source: &'a Source,
    prefix: &'a str,
    /// The function of each annotation.
    names: Vec<Sexp>,
    taken: FxHashSet<String>,
    events: Vec<Sexp>,
}

impl Writer<'_> {
    /// In a template, `$` is the prefix.
    fn fill(&self, text: &str, holes: &[&Sexp], span: Span) -> Sexp {
        template::fill(&text.replace('$', self.prefix), holes, span)
    }

    fn add(&mut self, text: &str, holes: &[&Sexp], span: Span) {
        self.events.push(self.fill(text, holes, span));
    }

    fn list(&self, items: impl IntoIterator<Item = Sexp>) -> Sexp {
        Sexp::list(items, self.program.span)
    }

    /// A name with the line of `span`, and with its column too if the line is not enough.
    fn name_at(&mut self, what: &str, span: Span) -> String {
        let position = self.source.position(span);
        let name = format!("{}-{what}-{}", self.prefix, position.line);
        if self.taken.insert(name.clone()) { name } else { format!("{name}-{}", position.column) }
    }

    /// The call of an annotation's function, on what `argument` gives for each thing that it reads.
    fn call(&self, id: usize, argument: impl Fn(Reading) -> Sexp) -> Sexp {
        let annotation = &self.program.annotations[id];
        let args = annotation.readings.iter().copied().map(argument);
        Sexp::list([self.names[id].clone()].into_iter().chain(args), annotation.span)
    }

    /// The term for `reading` in the state `state`, with the inputs as `given`.
    fn reading(&self, reading: Reading, state: &str, given: Inputs) -> Sexp {
        let (variables, span) = (&self.program.variables, self.program.span);
        let state = match (reading, given) {
            (Reading::Initial(index), _) if !variables[index].is_input => {
                return variables[index].declared.clone();
            }
            (Reading::Initial(index), Inputs::Declared) => {
                return variables[index].declared.clone();
            }
            (Reading::Initial(_), Inputs::Variables) => return reading.formal(variables, span),
            (Reading::Initial(_), Inputs::Map) => "inputs",
            (Reading::Current(_) | Reading::Output, _) => state,
        };
        paths::read(self.program, reading, &Sexp::symbol(state, span))
    }

    fn calls(&self, role: Role, state: &str, given: Inputs) -> Vec<Sexp> {
        let call = |id| self.call(id, |reading| self.reading(reading, state, given));
        self.program.with_role(role).into_iter().map(call).collect()
    }

    fn declarations(&self, given: Inputs) -> Sexp {
        let span = self.program.span;
        let pairs = self.program.variables.iter().enumerate().map(|(index, variable)| {
            let value = self.reading(Reading::Initial(index), "start", given);
            self.fill("(list '?0 ?1)", &[&variable.name, &value], span)
        });
        Sexp::call("LIST", pairs, span)
    }

    fn annotations(&mut self) {
        let program = self.program;
        for (id, annotation) in program.annotations.iter().enumerate() {
            let span = annotation.span;
            let name = Sexp::symbol(&self.name_at(annotation.role.keyword(), span), span);
            let formals =
                annotation.readings.iter().map(|read| read.formal(&program.variables, span));
            self.add("(defn ?0 ?1 ?2)", &[&name, &self.list(formals), &annotation.body], span);
            self.names.push(name.clone());
            if annotation.role == Role::Requires {
                // A precondition that nothing satisfies would make any program correct.
                let example = self.call(id, |read| self.reading(read, "start", Inputs::Declared));
                let name = Sexp::symbol(&format!("{name}-holds-as-declared"), span);
                self.add("(prove-lemma ?0 () ?1)", &[&name, &example], span);
            }
        }
    }

    fn conditions(&mut self, paths: &Paths) -> Result<Vec<Cover>, Diagnostic> {
        let mut total = Total::default();
        let mut covers: IndexMap<String, Cover> = IndexMap::new();
        for (&site, label) in &paths.sites {
            let Some(formula) = paths.condition(site) else { continue };
            let name = self.name_of(site);
            total.add(&formula, name.span)?;
            let symbols: FxHashSet<String> = size::parts(&formula)
                .filter_map(Sexp::as_symbol)
                .map(str::to_ascii_lowercase)
                .collect();
            let unknowns = || paths.unknowns.iter().filter(|(name, _)| symbols.contains(*name));
            let integers = unknowns().filter(|(_, unknown)| unknown.is_integer);
            let types = integers
                .map(|(_, unknown)| Sexp::call("INTEGERP", [unknown.variable.clone()], name.span));
            let statement = implication(types.collect(), formula.clone());
            self.add("(prove-lemma ?0 () ?1)", &[&name, &statement], name.span);

            let pairs = unknowns()
                .map(|(_, unknown)| self.list([unknown.variable.clone(), unknown.term.clone()]));
            let cover = Cover { label: label.clone(), instances: Vec::new() };
            let instance = self.list([name.clone()].into_iter().chain(pairs));
            covers.entry(label.to_string()).or_insert(cover).instances.push(instance);
        }
        Ok(covers.into_values().collect())
    }

    fn name_of(&mut self, site: Site) -> Sexp {
        let (subject, span, claim) = match site {
            Site::Division(span) => (self.name_at("divisor", span), span, "is-not-zero"),
            Site::Annotation(duty, id) => {
                let claim = match duty {
                    Duty::Enters => "holds-on-entry",
                    Duty::Keeps => "is-kept",
                    Duty::Falls => "falls",
                    Duty::Assert | Duty::Ensures => "holds",
                };
                (self.names[id].to_string(), self.names[id].span, claim)
            }
        };
        Sexp::symbol(&format!("{subject}-{claim}"), span)
    }

    /// The library's generator, applied to this program.
    fn generator(&mut self) {
        let span = self.program.span;
        let cases = |roles: &[Role]| {
            let ids = roles.iter().flat_map(|&role| self.program.with_role(role));
            let call = |id| self.call(id, |reading| self.reading(reading, "state", Inputs::Map));
            self.list(ids.map(|id| self.list([Sexp::int(id, span), call(id)])))
        };
        let assertions = cases(&[Role::Invariant, Role::Assert, Role::Ensures]);
        let measures = cases(&[Role::Decreases]);
        self.add("(defn $-body () '?0)", &[&self.program.datum()], span);
        self.add(
            "(defn $-holds (id state inputs) (case id ?@0 (otherwise f)))",
            &[&assertions],
            span,
        );
        self.add(
            "(defn $-measure (id state inputs) (case id ?@0 (otherwise 0)))",
            &[&measures],
            span,
        );
        self.add(FAILURE, &[], span);
        self.add(OUTCOME, &self.specification().each_ref(), span);
        self.add(
            "(deftheory $-mechanics (simp-generator $-body $-holds $-measure $-failure))",
            &[],
            span,
        );
    }

    /// The precondition, the ids of the postcondition, and the declarations.
    fn specification(&self) -> [Sexp; 3] {
        let span = self.program.span;
        [
            connected("AND", self.calls(Role::Requires, "start", Inputs::Map), span),
            quoted(ids(&self.program.with_role(Role::Ensures), span)),
            self.declarations(Inputs::Map),
        ]
    }

    /// The generator can report only these failures, and the conditions rule out each.
    fn link(&mut self, covers: &[Cover]) {
        let span = self.program.span;
        let mut rules = Vec::new();
        for (position, Cover { label, instances }) in covers.iter().enumerate() {
            let name = Sexp::symbol(&format!("{}-link-{}", self.prefix, position + 1), span);
            self.add(
                "(lemma ?0 (rewrite) (not (equal ($-outcome inputs choices) '?1))
                   ((use ?@2) (enable $-outcome) (enable-theory $-mechanics) (do-not-induct t)))",
                &[&name, label, &self.list(instances.iter().cloned())],
                span,
            );
            rules.push(name);
        }
        self.add(
            "(lemma $-outcomes () (member ($-outcome inputs choices) '(*1*false ?@0))
               ((enable $-outcome) (enable-theory $-mechanics) (do-not-induct t)))",
            &[&self.list(covers.iter().map(|cover| cover.label.clone()))],
            span,
        );
        self.add(
            "(lemma $-never-fails () (not ($-outcome inputs choices))
               ((use ($-outcomes)) (enable ?@0) (do-not-induct t)))",
            &[&self.list(rules)],
            span,
        );
    }

    fn theorem(&mut self) {
        let (variables, span) = (&self.program.variables, self.program.span);
        let (generic, theorem) = match self.program.claim {
            Claim::Total => ("simp-total-correctness", TOTAL),
            Claim::Partial => ("simp-partial-correctness", PARTIAL),
        };
        let [requires, ensured, declarations] = self.specification();
        self.add(
            INSTANCE,
            &[&Sexp::symbol(generic, span), &requires, &ensured, &declarations],
            span,
        );

        let (mut hypotheses, mut inputs) = (Vec::new(), Vec::new());
        for (index, variable) in variables.iter().enumerate().filter(|(_, it)| it.is_input) {
            let holes = [&variable.name, &Reading::Initial(index).formal(variables, span)];
            hypotheses.push(self.fill("(integerp ?1)", &holes, span));
            inputs.push(self.fill("(cons '?0 ?1)", &holes, span));
        }
        hypotheses.extend(self.calls(Role::Requires, "start", Inputs::Variables));
        let holes = [
            self.declarations(Inputs::Variables),
            connected("AND", hypotheses, span),
            connected("AND", self.calls(Role::Ensures, "end", Inputs::Variables), span),
            Sexp::call("LIST", inputs, span),
        ];
        self.add(theorem, &holes.each_ref(), span);
    }
}

/// Where the initial value of an input comes from.
#[derive(Clone, Copy)]
enum Inputs {
    /// The numbers in `vars`.
    Declared,
    /// A variable for each.
    Variables,
    /// The library's `inputs`.
    Map,
}
