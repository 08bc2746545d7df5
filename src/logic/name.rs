//! Interned names of variables, functions, events and literal atoms.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{LazyLock, Mutex, PoisonError};

use rustc_hash::FxHashMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::builtin;
use crate::syntax;

/// An upper-case name. Names order byte-wise by their text.
#[derive(Clone, Copy)]
pub struct Name(pub(super) &'static Spelling);

pub(super) struct Spelling {
    text: &'static str,
    hash: u32,
    is_legal: bool,
}

impl Spelling {
    pub(super) const fn new(text: &'static str) -> Self {
        let (mut hash, mut i) = (0x811c_9dc5_u32, 0);
        while i < text.len() {
            hash = (hash ^ text.as_bytes()[i] as u32).wrapping_mul(0x0100_0193);
            i += 1;
        }
        Spelling { text, hash, is_legal: Name::is_legal(text) }
    }
}

pub(super) static NIL: Spelling = Spelling::new("NIL");

static TABLE: LazyLock<Mutex<FxHashMap<&'static str, Name>>> = LazyLock::new(|| {
    let known = builtin::SPELLINGS.iter().chain([&NIL]);
    Mutex::new(known.map(|s| (s.text, Name(s))).collect())
});

impl Name {
    /// The name spelt exactly `text`. Takes a lock, so keep it out of inner loops.
    pub fn new(text: &str) -> Name {
        let mut table = TABLE.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&name) = table.get(text) {
            return name;
        }
        let text = String::leak(text.to_owned());
        let name = Name(Box::leak(Box::new(Spelling::new(text))));
        table.insert(text, name);
        name
    }

    pub fn text(self) -> &'static str {
        self.0.text
    }

    pub(super) const fn content_hash(self) -> u32 {
        self.0.hash
    }

    /// Whether `text` may name a variable, a function or an event, or stand as a literal atom.
    pub const fn is_legal(text: &str) -> bool {
        let [b'A'..=b'Z', rest @ ..] = text.as_bytes() else { return false };
        let mut rest = rest;
        while let [byte, later @ ..] = rest {
            if !is_legal_byte(*byte) {
                return false;
            }
            rest = later;
        }
        true
    }

    /// Whether a user could have written this name.
    #[inline]
    pub fn is_writable(self) -> bool {
        self.0.is_legal
    }

    /// Whether a library keeps this name to itself.
    pub fn is_hidden(self) -> bool {
        self.text().contains('@')
    }

    /// The candidate that this name is most likely a misspelling of.
    pub fn closest(self, candidates: impl IntoIterator<Item = Name>) -> Option<Name> {
        let visible = candidates.into_iter().filter(|candidate| !candidate.is_hidden());
        syntax::closest(self.text(), visible.map(Name::text)).map(Name::new)
    }

    /// The first of `spell(0)`, `spell(1)`, ... that is `available`.
    pub fn first(spell: impl Fn(usize) -> String, available: impl Fn(Name) -> bool) -> Name {
        let mut names = (0..).map(|k| Name::new(&spell(k)));
        names.find(|&name| available(name)).expect("only finitely many names are taken")
    }

    /// The name that switches evaluation of this function on and off.
    pub fn executable(self) -> Name {
        Name::new(&format!("*1*{}", self.text()))
    }
}

#[rustfmt::skip]
const fn is_legal_byte(byte: u8) -> bool {
    matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b'$' | b'^' | b'&' | b'*' | b'_' | b'-' | b'+' | b'='
        | b'~' | b'{' | b'}' | b'?' | b'<' | b'>')
}

impl PartialEq for Name {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Name {}

impl Hash for Name {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u32(self.0.hash);
    }
}

impl Ord for Name {
    fn cmp(&self, other: &Self) -> Ordering {
        self.text().cmp(other.text())
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Names are shown in lower case.
impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text().to_ascii_lowercase())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Serialize for Name {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.text())
    }
}

impl<'de> Deserialize<'de> for Name {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Name, D::Error> {
        String::deserialize(deserializer).map(|text| Name::new(&text))
    }
}
