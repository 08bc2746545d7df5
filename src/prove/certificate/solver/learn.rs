//! From a contradiction to a clause, and from the last contradiction to the lines of a proof.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::graph::Need;
use super::{Role, Solver, Task};
use crate::logic::Term;
use crate::prove::certificate::derivation::{Line, Literal};

const ACTIVITY_GROWTH: f64 = 1.05;
const ACTIVITY_LIMIT: f64 = 1e100;

pub enum Origin {
    /// This line of a proof adds the clause.
    Given(Line),
    Learnt(Refutation),
}

/// Steps that end in a contradiction.
pub struct Refutation {
    lines: Vec<Line>,
    /// The entries outside every case that they rest on.
    grounds: Vec<usize>,
    /// How many such entries there were at the time.
    position: usize,
}

/// A part of the proof. The order is that of derivation.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Part {
    /// The number of entries outside every case that precede it.
    position: usize,
    kind: PartKind,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum PartKind {
    Claim(usize),
    Entry,
}

impl Solver<'_> {
    fn explained(&self, needs: &[Need]) -> Vec<usize> {
        let mut entries = Vec::new();
        needs.iter().for_each(|&need| self.explain(need, &mut entries));
        entries
    }

    /// Learns a clause from the conflict and leaves the cases that led to it. If it rests on no
    /// case, the statement is proved.
    pub fn learn(&mut self) -> Option<Refutation> {
        let position = self.levels.first().map_or(self.entries.len(), |level| level.entries);
        let mut open = BTreeSet::from_iter(self.explained(&self.conflict));
        let (mut lines, mut literals, mut depth) = (Vec::new(), SmallVec::<[_; 4]>::new(), 0);
        let newest = self.entries.len() - 1;
        while let Some(&index) = open.last().filter(|&&index| index >= position) {
            open.pop_last();
            self.steps += 1;
            let entry = &self.entries[index];
            let is_alone = open.last().is_none_or(|&next| self.entries[next].level < entry.level);
            let is_decision = self.levels[entry.level - 1].entries == index;
            let literal = entry.literal;
            match literal {
                Some((node, types))
                    if is_decision || !literals.is_empty() || (is_alone && index != newest) =>
                {
                    depth = if literals.is_empty() { 0 } else { depth.max(entry.level) };
                    literals.push((node, !types));
                }
                _ => {
                    lines.extend(entry.line.clone());
                    open.extend(self.explained(&entry.needs));
                }
            }
            if let Some((node, _)) = literal {
                self[node].activity += self.bump;
            }
        }
        lines.reverse();
        let refutation = Refutation { lines, grounds: open.into_iter().collect(), position };
        self.backtrack(depth);
        let Some(&(asserted, _)) = literals.first() else { return Some(refutation) };
        let clause = self.add_clause(literals, Origin::Learnt(refutation), Role::About(Term::T));
        self.schedule(Task::Clause(clause));
        self.attend(asserted);
        self.decay();
        None
    }

    fn decay(&mut self) {
        self.bump *= ACTIVITY_GROWTH;
        if self.bump > ACTIVITY_LIMIT {
            self.nodes.iter_mut().for_each(|node| node.activity /= ACTIVITY_LIMIT);
            self.bump /= ACTIVITY_LIMIT;
        }
    }

    fn claim_of(&self, line: &Line) -> Option<Part> {
        let &Line::Unit(clause) = line else { return None };
        let Origin::Learnt(refutation) = &self.clauses[clause].origin else { return None };
        Some(Part { position: refutation.position, kind: PartKind::Claim(clause) })
    }

    /// The claims and entries that a refutation rests on.
    fn parts(&self, last: &Refutation) -> BTreeSet<Part> {
        let entry = |position| Part { position, kind: PartKind::Entry };
        let beneath = |refutation: &Refutation| -> Vec<Part> {
            let claims = refutation.lines.iter().filter_map(|line| self.claim_of(line));
            claims.chain(refutation.grounds.iter().copied().map(entry)).collect()
        };
        let (mut parts, mut pending) = (BTreeSet::new(), beneath(last));
        while let Some(part) = pending.pop() {
            match part.kind {
                _ if !parts.insert(part) => {}
                PartKind::Claim(clause) => {
                    if let Origin::Learnt(refutation) = &self.clauses[clause].origin {
                        pending.extend(beneath(refutation));
                    }
                }
                PartKind::Entry => {
                    let derived = &self.entries[part.position];
                    pending.extend(derived.line.iter().filter_map(|line| self.claim_of(line)));
                    pending.extend(self.explained(&derived.needs).into_iter().map(entry));
                }
            }
        }
        parts
    }

    pub fn lines(&self, last: &Refutation) -> Vec<Line> {
        let mut proof = Proof { solver: self, lines: Vec::new(), numbers: FxHashMap::default() };
        for part in self.parts(last) {
            match part.kind {
                PartKind::Entry => proof.extend(self.entries[part.position].line.as_slice()),
                PartKind::Claim(clause) => proof.claim(clause),
            }
        }
        proof.extend(&last.lines);
        proof.lines
    }
}

struct Proof<'s> {
    solver: &'s Solver<'s>,
    lines: Vec<Line>,
    /// The proof's number for each of the solver's clauses that it has so far.
    numbers: FxHashMap<usize, usize>,
}

impl Proof<'_> {
    fn extend(&mut self, lines: &[Line]) {
        for line in lines {
            let &Line::Unit(clause) = line else {
                self.lines.push(line.clone());
                continue;
            };
            let next = self.numbers.len();
            let number = *self.numbers.entry(clause).or_insert(next);
            if let (true, Origin::Given(source)) =
                (number == next, &self.solver.clauses[clause].origin)
            {
                self.lines.push(source.clone());
            }
            self.lines.push(Line::Unit(number));
        }
    }

    fn claim(&mut self, number: usize) {
        let clause = &self.solver.clauses[number];
        let Origin::Learnt(refutation) = &clause.origin else { return };
        let literals =
            clause.literals.iter().map(|&(node, types)| Literal(self.solver[node].term, types));
        self.lines.push(Line::Have(literals.collect()));
        self.extend(&refutation.lines);
        self.lines.push(Line::Done);
        self.numbers.insert(number, self.numbers.len());
    }
}
