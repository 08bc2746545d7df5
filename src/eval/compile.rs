//! From terms to instructions.
//!
//! `let` leaves no trace in a term, so a body may repeat a costly subterm many times. Each such
//! subterm is compiled once, and is run at most once in a call.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::code::{Code, Instruction, Primitive, Route, is_interpreted};
use super::scan::Scan;
use super::value::Value;
use crate::logic::{Builtin, Func, Kind, Term, TypeSet, deep};
use crate::world::View;

/// Up to this many nodes, a body is searched for subterms that repeat along one path.
const SMALL_BODY: usize = 400;
/// A subterm of primitives with no more nodes than this costs less to repeat than to remember.
const CHEAP_SUBTERM: usize = 6;

/// Appends the code of `term`, whose locals are `vars`, and returns its address.
/// `owner` is the function whose body it is, if any.
pub(super) fn body(
    view: &View,
    code: &mut Code,
    owner: Option<Func>,
    term: Term,
    vars: &[Term],
) -> u32 {
    let entry = code.next_address();
    let total = owner.filter(|&func| view.function(func).is_total());
    let scan = total.and_then(|func| Scan::of(func, view.function(func).definition()?));
    code.instructions.extend(scan.map(Instruction::Skip));
    let always_has_value = |func: Func| {
        Primitive::of(func).is_some() || {
            let visible = view.function(func);
            func == Func::IF || visible.is_total() && !visible.is_opaque()
        }
    };
    let short_circuits = term.funcs().into_iter().all(always_has_value);
    let locals = vars.iter().copied().zip(0..).collect();
    let mut compiler =
        Compiler { code, owner, locals, short_circuits, repeated: repeated_subterms(term) };
    if !compiler.repeated.is_empty() {
        compiler.emit(Instruction::Reserve(compiler.repeated.len() as u32));
    }
    compiler.result(term);
    compiler.slots();
    entry
}

/// The addresses of jumps whose target is still to come.
type Holes = SmallVec<[u32; 4]>;

struct Compiler<'a> {
    code: &'a mut Code,
    owner: Option<Func>,
    locals: FxHashMap<Term, u32>,
    /// Whether skipping an operand of a connective cannot hide a reason to give up.
    short_circuits: bool,
    /// The subterms that have slots, each with the instructions that force it.
    repeated: IndexMap<Term, Holes, FxBuildHasher>,
}

impl Compiler<'_> {
    fn emit(&mut self, instruction: Instruction) -> u32 {
        self.code.instructions.push(instruction);
        self.code.next_address() - 1
    }

    /// Makes the jumps lead to the next instruction.
    fn land(&mut self, holes: Holes) {
        self.direct(holes, self.code.next_address());
    }

    fn direct(&mut self, holes: Holes, address: u32) {
        for hole in holes {
            match &mut self.code.instructions[hole as usize] {
                Instruction::Jump(target)
                | Instruction::JumpIf { target, .. }
                | Instruction::JumpIfEqual { target, .. }
                | Instruction::JumpIfLocalZerop { target, .. }
                | Instruction::JumpIfLocalIs { target, .. }
                | Instruction::Force { target, .. } => *target = address,
                _ => unreachable!("only jumps leave holes"),
            }
        }
    }

    fn local(&self, term: Term) -> Option<u32> {
        self.locals.get(&term).copied()
    }

    /// The call, unless it has a slot.
    fn open_call(&self, term: Term) -> Option<(Func, &'static [Term])> {
        term.func().filter(|_| !self.repeated.contains_key(&term)).map(|func| (func, term.args()))
    }

    /// Code that returns the value of `term`.
    fn result(&mut self, term: Term) {
        let mut tail_call = None;
        match self.open_call(term) {
            Some((func, &[test, then, otherwise])) if func == Func::IF => {
                return deep(|| {
                    let failed = self.branch(test, false);
                    self.result(then);
                    self.land(failed);
                    self.result(otherwise);
                });
            }
            Some((func, _)) if let Some(conditional) = self.as_conditional(func, term) => {
                return self.result(conditional);
            }
            Some((func, args)) if self.owner == Some(func) && !is_interpreted(func) => {
                args.iter().for_each(|&arg| self.value(arg));
                tail_call = Some(Instruction::TailCall(self.code.routine(func)));
            }
            _ => self.value(term),
        }
        if !self.repeated.is_empty() {
            self.emit(Instruction::Release(self.repeated.len() as u32));
        }
        self.code.instructions.extend(tail_call);
        self.emit(Instruction::Return);
    }

    /// An `if` with the value of a call of a connective.
    fn as_conditional(&self, func: Func, term: Term) -> Option<Term> {
        let (&[first, second], true) = (term.args(), self.short_circuits) else { return None };
        let truth = || Term::if_(second, Term::T, Term::F);
        match func.builtin()? {
            Builtin::And => Some(Term::if_(first, truth(), Term::F)),
            Builtin::Or => Some(Term::if_(first, Term::T, truth())),
            Builtin::Implies => Some(Term::if_(first, truth(), Term::T)),
            _ => None,
        }
    }

    /// Code that pushes the value of `term`.
    fn value(&mut self, term: Term) {
        match self.repeated.get_index_of(&term) {
            Some(slot) => {
                let hole = self.emit(Instruction::Force { slot: slot as u32, target: 0 });
                self.repeated[slot].push(hole);
            }
            None => deep(|| self.compute(term)),
        }
    }

    fn compute(&mut self, term: Term) {
        let instruction = match term.kind() {
            Kind::Var(name) => {
                self.local(term).map_or(Instruction::Unbound(name), Instruction::Local)
            }
            Kind::Const => {
                self.code.constants.push(Value::from(term));
                Instruction::Constant(self.code.constants.len() as u32 - 1)
            }
            Kind::Call(func, &[test, then, otherwise]) if func == Func::IF => {
                let failed = self.branch(test, false);
                self.value(then);
                let done = self.emit(Instruction::Jump(0));
                self.land(failed);
                self.value(otherwise);
                return self.land(Holes::from_slice(&[done]));
            }
            Kind::Call(func, _) if let Some(conditional) = self.as_conditional(func, term) => {
                return self.compute(conditional);
            }
            Kind::Call(..) if let Some((local, route)) = self.route(term) => {
                Instruction::Follow { local, route }
            }
            Kind::Call(func, args) => {
                args.iter().for_each(|&arg| self.value(arg));
                match Primitive::of(func) {
                    Some(primitive) => Instruction::Primitive(primitive),
                    None if is_interpreted(func) => Instruction::Interpret(func),
                    None if self.owner.is_none_or(|owner| owner == func) => {
                        Instruction::Call(self.code.routine(func))
                    }
                    None => {
                        let (site, routine) = (self.code.memo.new_site(), self.code.routine(func));
                        self.emit(Instruction::Recall { site, routine });
                        Instruction::Call(routine)
                    }
                }
            }
        };
        self.emit(instruction);
    }

    /// The way to `term` from a local, if it is a run of `car`s and `cdr`s.
    fn route(&self, mut term: Term) -> Option<(u32, Route)> {
        let mut route: Route = 1;
        while let Some(func) = term.func().filter(|&func| func == Func::CAR || func == Func::CDR) {
            route = route.checked_mul(2)? + Route::from(func == Func::CDR);
            term = term.args()[0];
        }
        Some((self.local(term)?, route))
    }

    /// Code that jumps if `test` has the given truth, and otherwise goes on.
    fn branch(&mut self, test: Term, truth: bool) -> Holes {
        let call = self.open_call(test).map(|(func, args)| (func, Primitive::of(func), args));
        let instruction = match call {
            Some((func, _, &[operand])) if func == Func::NOT => {
                return deep(|| self.branch(operand, !truth));
            }
            Some((func, _, &[first, second]))
                if self.short_circuits && (func == Func::AND || func == Func::OR) =>
            {
                return deep(|| self.branch_on_either([first, second], func == Func::OR, truth));
            }
            Some((_, Some(Primitive::Is(types)), &[operand]))
                if let Some(local) = self.local(operand) =>
            {
                let types: TypeSet = if truth { types } else { !types };
                Instruction::JumpIfLocalIs { types, local, target: 0 }
            }
            Some((_, Some(Primitive::Zerop), &[operand]))
                if let Some(local) = self.local(operand) =>
            {
                Instruction::JumpIfLocalZerop { truth, local, target: 0 }
            }
            Some((_, Some(Primitive::Equal), operands)) => {
                operands.iter().for_each(|&operand| self.value(operand));
                Instruction::JumpIfEqual { truth, target: 0 }
            }
            _ => {
                self.value(test);
                Instruction::JumpIf { truth, target: 0 }
            }
        };
        Holes::from_slice(&[self.emit(instruction)])
    }

    /// Branches on a connective that has the truth `decisive` if either operand has.
    fn branch_on_either(&mut self, operands: [Term; 2], decisive: bool, truth: bool) -> Holes {
        let decided = self.branch(operands[0], decisive);
        let mut holes = self.branch(operands[1], truth);
        if truth == decisive {
            holes.extend(decided);
        } else {
            self.land(decided);
        }
        holes
    }

    /// The code that fills each slot.
    fn slots(&mut self) {
        let terms: Vec<Term> = self.repeated.keys().copied().collect();
        let mut entries = Vec::new();
        for (slot, term) in terms.into_iter().enumerate() {
            entries.push(self.code.next_address());
            self.compute(term);
            self.emit(Instruction::Settle(slot as u32));
        }
        for (holes, entry) in std::mem::take(&mut self.repeated).into_values().zip(entries) {
            self.direct(holes, entry);
        }
    }
}

/// The subterms worth a slot.
fn repeated_subterms(term: Term) -> IndexMap<Term, Holes, FxBuildHasher> {
    let mut parts = indexmap::IndexSet::default();
    term.collect_subterms(&mut parts);
    let (mut seen, mut shared) = (FxHashSet::default(), FxHashSet::default());
    for &arg in parts.iter().flat_map(|part| part.args()) {
        if arg.is_call() && !seen.insert(arg) {
            shared.insert(arg);
        }
    }
    let is_small = term.subterms().nth(SMALL_BODY).is_none();
    let is_costly = |part: Term| {
        part.subterms().nth(CHEAP_SUBTERM).is_some()
            || part.subterms().filter_map(Term::func).any(|func| {
                use Primitive::{Append, Assoc, Count, Member};
                matches!(Primitive::of(func), None | Some(Count | Member | Assoc | Append))
            })
    };
    let worthwhile = |&part: &Term| {
        shared.contains(&part) && is_costly(part) && (!is_small || most_runs(term, part) > 1)
    };
    parts.into_iter().filter(worthwhile).map(|part| (part, Holes::new())).collect()
}

/// How often one evaluation of the small term `whole` can reach `part`.
fn most_runs(whole: Term, part: Term) -> u32 {
    match whole.as_if() {
        _ if whole == part => 1,
        _ if !whole.may_contain(part) => 0,
        Some([test, then, otherwise]) => {
            most_runs(test, part) + most_runs(then, part).max(most_runs(otherwise, part))
        }
        None => whole.args().iter().map(|&arg| most_runs(arg, part)).sum(),
    }
}
