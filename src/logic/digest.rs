//! Collision-resistant digests of terms, the same on every machine and in every run.

use std::ops::BitXorAssign;

use rustc_hash::FxHashMap;

use super::intern::Head;
use super::{Field, Func, Name, Role, Term, deep};

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Debug)]
pub struct Digest(pub u128);

/// Combines digests as a set, in which a second copy cancels the first.
impl BitXorAssign for Digest {
    fn bitxor_assign(&mut self, other: Digest) {
        self.0 ^= other.0;
    }
}

/// Writes values unambiguously, so that equal digests mean equal sequences of values.
#[derive(Default)]
pub struct Digester {
    bytes: Vec<u8>,
    written: FxHashMap<Term, u64>,
}

impl Digester {
    pub fn new(label: &str) -> Digester {
        let mut digester = Digester::default();
        digester.text(label);
        digester
    }

    pub fn finish(&self) -> Digest {
        let mut bytes = [0; 16];
        bytes.copy_from_slice(&blake3::hash(&self.bytes).as_bytes()[..16]);
        Digest(u128::from_le_bytes(bytes))
    }

    pub fn number(&mut self, mut number: u64) -> &mut Self {
        while number >= 0x80 {
            self.bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.bytes.push(number as u8);
        self
    }

    pub fn flag(&mut self, flag: bool) -> &mut Self {
        self.number(flag.into())
    }

    pub fn text(&mut self, text: &str) -> &mut Self {
        self.number(text.len() as u64).bytes.extend(text.as_bytes());
        self
    }

    pub fn name(&mut self, name: Name) -> &mut Self {
        self.text(name.text())
    }

    pub fn digest(&mut self, digest: Digest) -> &mut Self {
        self.bytes.extend(digest.0.to_le_bytes());
        self
    }

    pub fn func(&mut self, func: Func) -> &mut Self {
        self.name(func.name()).number(func.arity() as u64).flag(func.builtin().is_some());
        match *func.role() {
            _ if func.builtin().is_some() => self,
            Role::Plain => self.number(0),
            Role::Bottom(shell) => self.number(1).number(shell.index() as u64),
            Role::Recognizer(shell) => self.number(2).number(shell.index() as u64),
            Role::Constructor(shell, fields) => {
                fields.iter().fold(self.number(3).number(shell.index() as u64), Self::field)
            }
            Role::Accessor { shell, position, field } => {
                self.number(4).number(shell.index() as u64).number(position as u64).field(&field)
            }
        }
    }

    fn field(&mut self, field: &Field) -> &mut Self {
        self.number(field.admits.bits()).func(field.default)
    }

    pub fn terms(&mut self, terms: &[Term]) -> &mut Self {
        terms.iter().fold(self.number(terms.len() as u64), |digester, &term| digester.term(term))
    }

    pub fn term(&mut self, term: Term) -> &mut Self {
        if let Some(&earlier) = self.written.get(&term) {
            return self.number(0).number(earlier);
        }
        self.written.insert(term, self.written.len() as u64);
        match term.0.head {
            Head::Var(name) => self.number(1).name(name),
            Head::Atom(name) => self.number(2).name(name),
            Head::Int(value) => self.number(3).text(&format!("{value:x}")),
            Head::Object(func) => deep(|| self.number(4).func(func).terms(term.0.args)),
            Head::Call(func) => deep(|| self.number(5).func(func).terms(term.0.args)),
        }
    }
}
