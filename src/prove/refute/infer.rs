//! Guesses what the variables of a formula are meant to hold, from how functions use them.
//!
//! It is type inference by unification, except that nothing ever clashes: two uses of one value
//! just pool their evidence. Each call gets a fresh copy of its function's signature, so
//! `append` can serve lists of numbers and lists of lists in one formula.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::logic::{Builtin, Func, Kind, Role, Term, Type, TypeSet, clause, deep};
use crate::world::View;

/// Bounds on the size of a signature, and on the work for one body. Past them evidence is lost.
const MAX_SIGNATURE_NODES: usize = 96;
const MAX_GRAPH_NODES: usize = 20_000;
const MAX_CONSTANTS: usize = 24;

/// What is known of one class of values.
#[derive(Clone)]
pub(super) struct Evidence {
    pub shells: TypeSet,
    /// The class of each component, by shell and position.
    pub parts: Vec<((Type, usize), usize)>,
    pub constants: Vec<Term>,
    /// Whether it is used as a truth value.
    pub tested: bool,
}

/// Classes that refer to one another by position, and the classes of some terms.
pub(super) struct Signature {
    pub classes: Vec<Evidence>,
    pub roots: Vec<usize>,
}

pub(super) struct Inference<'v> {
    view: &'v View,
    /// The roots of each are its function's arguments, then its result.
    signatures: FxHashMap<Func, Rc<Signature>>,
}

#[derive(Default)]
struct Graph {
    parents: Vec<usize>,
    classes: Vec<Evidence>,
    terms: IndexMap<Term, usize, FxBuildHasher>,
    /// The function whose body this is, with the classes of its arguments and result.
    defining: Option<(Func, Vec<usize>)>,
}

impl<'v> Inference<'v> {
    pub fn new(view: &'v View) -> Self {
        Inference { view, signatures: FxHashMap::default() }
    }

    /// The distinct subterms of `terms`, and a signature with a root for each.
    pub fn of_terms(&mut self, terms: &[Term]) -> (Vec<Term>, Signature) {
        let mut graph = Graph::default();
        for &term in terms {
            let class = self.class_of(term, &mut graph);
            graph.evidence(class).tested = true;
        }
        let (subterms, roots): (Vec<Term>, Vec<usize>) = graph.terms.clone().into_iter().unzip();
        (subterms, graph.extract(&roots, 8 * MAX_SIGNATURE_NODES))
    }

    fn class_of(&mut self, term: Term, graph: &mut Graph) -> usize {
        if let Some(&class) = graph.terms.get(&term) {
            return class;
        }
        let class = match term.kind() {
            Kind::Var(_) => graph.fresh(),
            // Each occurrence of a constant stands alone: two uses of `nil` are unrelated.
            Kind::Const => return self.class_of_constant(term, graph),
            Kind::Call(func, args) => {
                let classes: Vec<usize> =
                    deep(|| args.iter().map(|&arg| self.class_of(arg, graph)).collect());
                self.class_of_call(func, args, &classes, graph)
            }
        };
        graph.terms.insert(term, class);
        class
    }

    fn class_of_constant(&mut self, value: Term, graph: &mut Graph) -> usize {
        const SMALL: u32 = 16;
        let class = graph.fresh();
        match (value.constant_type(), value.head()) {
            (Some(Type::TRUE | Type::FALSE), _) => graph.evidence(class).shells = TypeSet::BOOLEAN,
            (Some(Type::ATOM), _) => graph.evidence(class).constants.push(value),
            (Some(shell @ (Type::NUMBER | Type::NEGATIVE)), _) => {
                graph.evidence(class).shells = shell.set() | TypeSet::NUMBER;
            }
            (Some(shell), Some(head)) => {
                self.add_shell(class, shell, graph);
                if head.arity() > 0 {
                    graph.evidence(class).constants.push(value);
                }
                if value.weight() <= SMALL {
                    for (position, &part) in value.components().iter().enumerate() {
                        let part = deep(|| self.class_of_constant(part, graph));
                        let slot = graph.part(class, shell, position);
                        graph.unify(slot, part);
                    }
                }
            }
            _ => {}
        }
        class
    }

    fn class_of_call(
        &mut self,
        func: Func,
        args: &[Term],
        of: &[usize],
        graph: &mut Graph,
    ) -> usize {
        use Builtin::*;
        match func.builtin() {
            Some(If) => {
                graph.evidence(of[0]).tested = true;
                // A lookup that fails with `f` says nothing of what it finds otherwise.
                match (args[1] == Term::F, args[2] == Term::F) {
                    (true, _) => of[2],
                    (_, true) => of[1],
                    _ => graph.unify(of[1], of[2]),
                }
            }
            Some(Equal) => {
                graph.unify(of[0], of[1]);
                graph.of_shells(TypeSet::BOOLEAN)
            }
            Some(Count) => graph.of_shells(TypeSet::NUMBER),
            Some(
                builtin @ (Add1 | Sub1 | Fix | Plus | Difference | Times | Quotient | Remainder
                | Lessp | Zerop),
            ) => {
                of.iter().for_each(|&arg| self.add_shell(arg, Type::NUMBER, graph));
                let is_test = matches!(builtin, Lessp | Zerop);
                graph.of_shells(if is_test { TypeSet::BOOLEAN } else { TypeSet::NUMBER })
            }
            _ => self.class_by_role(func, of, graph),
        }
    }

    fn class_by_role(&mut self, func: Func, of: &[usize], graph: &mut Graph) -> usize {
        match *func.role() {
            Role::Recognizer(shell) => {
                self.add_shell(of[0], shell, graph);
                graph.of_shells(TypeSet::BOOLEAN)
            }
            Role::Accessor { shell, position, .. } => {
                self.add_shell(of[0], shell, graph);
                graph.part(of[0], shell, position)
            }
            Role::Constructor(shell, _) | Role::Bottom(shell) => {
                let class = graph.fresh();
                self.add_shell(class, shell, graph);
                for (position, &arg) in of.iter().enumerate() {
                    let slot = graph.part(class, shell, position);
                    graph.unify(slot, arg);
                }
                class
            }
            Role::Plain => {
                let roots = match &graph.defining {
                    Some((defined, roots)) if *defined == func => roots.clone(),
                    _ if graph.classes.len() > MAX_GRAPH_NODES => return graph.fresh(),
                    _ => graph.copy(&self.signature(func)),
                };
                for (&formal, &arg) in roots.iter().zip(of) {
                    graph.unify(formal, arg);
                }
                roots[of.len()]
            }
        }
    }

    /// Notes that `class` has members in `shell`, and what the shell's restrictions say of them.
    fn add_shell(&self, class: usize, shell: Type, graph: &mut Graph) {
        let evidence = graph.evidence(class);
        if evidence.shells.meets(shell.set()) {
            return;
        }
        evidence.shells = evidence.shells | shell.set();
        let Some(declared) = self.view.shell(shell).filter(|_| shell != Type::NUMBER) else {
            return;
        };
        let Role::Constructor(_, fields) = declared.constructor.role() else { return };
        for (position, field) in fields.iter().enumerate() {
            if field.admits.meets(TypeSet::OTHER) || graph.classes.len() > MAX_GRAPH_NODES {
                continue;
            }
            let part = graph.part(class, shell, position);
            if field.admits.meets(shell.set()) {
                graph.unify(class, part);
            }
            for admitted in self.view.shells().iter().map(|admitted| admitted.number) {
                if field.admits.meets(admitted.set()) {
                    self.add_shell(part, admitted, graph);
                }
            }
        }
    }

    fn signature(&mut self, func: Func) -> Rc<Signature> {
        if let Some(known) = self.signatures.get(&func) {
            return known.clone();
        }
        let mut graph = Graph::default();
        let roots: Vec<usize> = (0..=func.arity()).map(|_| graph.fresh()).collect();
        if let Some(definition) = self.view.function(func).definition() {
            graph.terms.extend(definition.formals.iter().copied().zip(roots.iter().copied()));
            graph.defining = Some((func, roots.clone()));
            let body = deep(|| self.class_of(definition.body, &mut graph));
            graph.unify(roots[func.arity()], body);
        }
        let signature = Rc::new(graph.extract(&roots, MAX_SIGNATURE_NODES));
        self.signatures.insert(func, signature.clone());
        signature
    }
}

impl Graph {
    fn fresh(&mut self) -> usize {
        self.of_shells(TypeSet::EMPTY)
    }

    fn of_shells(&mut self, shells: TypeSet) -> usize {
        self.add(Evidence { shells, parts: Vec::new(), constants: Vec::new(), tested: false })
    }

    fn add(&mut self, evidence: Evidence) -> usize {
        self.parents.push(self.classes.len());
        self.classes.push(evidence);
        self.classes.len() - 1
    }

    fn find(&mut self, mut class: usize) -> usize {
        while self.parents[class] != class {
            self.parents[class] = self.parents[self.parents[class]];
            class = self.parents[class];
        }
        class
    }

    fn evidence(&mut self, class: usize) -> &mut Evidence {
        let class = self.find(class);
        &mut self.classes[class]
    }

    fn part(&mut self, class: usize, shell: Type, position: usize) -> usize {
        let key = (shell, position);
        if let Some(&(_, part)) = self.evidence(class).parts.iter().find(|part| part.0 == key) {
            return part;
        }
        let part = self.fresh();
        self.evidence(class).parts.push((key, part));
        part
    }

    fn unify(&mut self, first: usize, second: usize) -> usize {
        let mut pending = vec![(first, second)];
        while let Some((kept, merged)) = pending.pop() {
            let (kept, merged) = (self.find(kept), self.find(merged));
            if kept == merged {
                continue;
            }
            self.parents[merged] = kept;
            let Evidence { shells, parts, constants, tested } = self.classes[merged].clone();
            let into = &mut self.classes[kept];
            into.shells = into.shells | shells;
            into.tested |= tested;
            constants.into_iter().for_each(|value| clause::adjoin(value, &mut into.constants));
            into.constants.truncate(MAX_CONSTANTS);
            for (key, part) in parts {
                match into.parts.iter().find(|known| known.0 == key) {
                    Some(&(_, known)) => pending.push((known, part)),
                    None => into.parts.push((key, part)),
                }
            }
        }
        first
    }

    /// Adds a copy of `signature`, and gives the classes of its roots.
    fn copy(&mut self, signature: &Signature) -> Vec<usize> {
        let offset = self.classes.len();
        for mut evidence in signature.classes.iter().cloned() {
            evidence.parts.iter_mut().for_each(|part| part.1 += offset);
            self.add(evidence);
        }
        signature.roots.iter().map(|root| root + offset).collect()
    }

    /// The classes of `roots`, and the nearest `limit` of the others that they lead to.
    fn extract(&mut self, roots: &[usize], limit: usize) -> Signature {
        let mut kept = indexmap::IndexSet::<usize, FxBuildHasher>::default();
        let roots = roots.iter().map(|&root| kept.insert_full(self.find(root)).0).collect();
        let limit = limit + kept.len();
        let mut classes = Vec::new();
        while let Some(&class) = kept.get_index(classes.len()) {
            let mut evidence = self.classes[class].clone();
            evidence.parts.retain_mut(|(_, part)| {
                let class = self.find(*part);
                let has_room = kept.len() < limit || kept.contains(&class);
                if has_room {
                    *part = kept.insert_full(class).0;
                }
                has_room
            });
            classes.push(evidence);
        }
        Signature { classes, roots }
    }
}
