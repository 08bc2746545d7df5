//! The table that gives every term exactly one node.
//!
//! Each thread keeps its recent nodes in a small cache, so the shared table's locks are taken
//! only for terms that the thread has not built lately.

use std::cell::Cell;
use std::sync::{Mutex, PoisonError};

use hashbrown::HashTable;

use super::name::NIL;
use super::{Builtin, Func, Int, Name, Term};

#[derive(Clone, Copy)]
pub(super) enum Head {
    Call(Func),
    Var(Name),
    Int(&'static Int),
    Atom(Name),
    /// A constant built by a constructor or bottom object, other than an integer or a name.
    Object(Func),
}

/// A term and its measures. Counts saturate.
pub(super) struct Node {
    pub head: Head,
    pub args: &'static [Term],
    pub size: u64,
    /// The union of the summary bits of the functions called.
    pub funcs: u64,
    pub hash: u32,
    pub weight: u32,
    pub var_count: u32,
    /// One bit for each variable, chosen by its hash.
    pub vars: u32,
}

const fn leaf(head: Head, size: u64, hash: u32) -> Node {
    Node { head, args: &[], size, funcs: 0, hash, weight: 0, var_count: 0, vars: 0 }
}

static INT_ZERO: Int = Int::ZERO;
pub(super) static TRUE: Node = leaf(Head::Object(Builtin::True.func()), 1, 0x9e37_79b1);
pub(super) static FALSE: Node = leaf(Head::Object(Builtin::False.func()), 1, 0x85eb_ca6b);
pub(super) static ZERO: Node = leaf(Head::Int(&INT_ZERO), 1, 0xc2b2_ae35);
pub(super) static NIL_ATOM: Node = leaf(Head::Atom(Name(&NIL)), atom_size("NIL"), 0x27d4_eb2f);

const SHARDS: usize = 64;
const RECENT: usize = 1 << 14;

/// Entries carry their hash, so that growing a table reads no node.
type Shard = Mutex<HashTable<(u32, Term)>>;
static TABLE: [Shard; SHARDS] = [const { Mutex::new(HashTable::new()) }; SHARDS];

thread_local! {
    static RECENT_NODES: [Cell<(u32, Option<Term>)>; RECENT] = const { [const { Cell::new((0, None)) }; RECENT] };
}

#[inline]
fn mix(state: u32, word: u32) -> u32 {
    let product = (u64::from(state) << 32 | u64::from(word)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((product ^ product >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93) >> 32) as u32
}

#[inline]
fn intern(hash: u32, is_wanted: impl Fn(&Node) -> bool, build: impl FnOnce() -> Node) -> Term {
    let slot = hash as usize % RECENT;
    if let (recent_hash, Some(term)) = RECENT_NODES.with(|recent| recent[slot].get())
        && recent_hash == hash
        && is_wanted(term.0)
    {
        return term;
    }
    let term = intern_shared(hash, is_wanted, build);
    RECENT_NODES.with(|recent| recent[slot].set((hash, Some(term))));
    term
}

#[inline(never)]
fn intern_shared(
    hash: u32,
    is_wanted: impl Fn(&Node) -> bool,
    build: impl FnOnce() -> Node,
) -> Term {
    let spread = |hash: u32| u64::from(hash).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let shard = &TABLE[(hash >> 26) as usize % SHARDS];
    let mut shard = shard.lock().unwrap_or_else(PoisonError::into_inner);
    let entry = shard.entry(spread(hash), |e| e.0 == hash && is_wanted(e.1.0), |e| spread(e.0));
    entry.or_insert_with(|| (hash, Term(Box::leak(Box::new(build()))))).get().1
}

pub(super) fn var(name: Name) -> Term {
    let hash = mix(1, name.content_hash());
    intern(
        hash,
        |node| matches!(node.head, Head::Var(other) if other == name),
        || Node { var_count: 1, vars: 1 << (hash % 32), ..leaf(Head::Var(name), 0, hash) },
    )
}

const fn atom_size(text: &str) -> u64 {
    let (mut size, mut i) = (2, 0);
    while i < text.len() {
        size += 2 + text.as_bytes()[i] as u64;
        i += 1;
    }
    size
}

pub(super) fn atom(name: Name) -> Term {
    if name == Name(&NIL) {
        return Term::NIL;
    }
    let hash = mix(2, name.content_hash());
    intern(
        hash,
        |node| matches!(node.head, Head::Atom(other) if other == name),
        || leaf(Head::Atom(name), atom_size(name.text()), hash),
    )
}

pub(super) fn int(value: &Int) -> Term {
    if value.is_zero() {
        return Term::ZERO;
    }
    let negative = *value < Int::ZERO;
    let words = value.as_sign_words().1;
    let halves = words.iter().flat_map(|&word| [word as u32, (word >> 16 >> 16) as u32]);
    let hash = halves.fold(3 + u32::from(negative), mix);
    intern(
        hash,
        |node| matches!(node.head, Head::Int(other) if other == value),
        || {
            let size = if negative { 2 - value } else { 1 + value };
            let size = u64::try_from(size).unwrap_or(u64::MAX);
            leaf(Head::Int(Box::leak(Box::new(value.clone()))), size, hash)
        },
    )
}

/// A hash that is fed its own output soon runs in a circle, as it would along a long list of equal
/// elements. The weight breaks the circle.
#[inline]
fn application_hash(func: Func, args: &[Term]) -> u32 {
    let start = mix(5, func.name().content_hash());
    args.iter().fold(start, |hash, arg| mix(hash, arg.0.hash ^ (arg.0.weight >> 12)))
}

fn application(head: Head, args: &[Term], hash: u32) -> Node {
    let mut node = Node { args: Vec::leak(args.to_vec()), weight: 1, ..leaf(head, 1, hash) };
    for arg in args {
        node.size = node.size.saturating_add(arg.0.size);
        node.weight = node.weight.saturating_add(arg.0.weight);
        node.var_count = node.var_count.saturating_add(arg.0.var_count);
        node.funcs |= arg.0.funcs;
        node.vars |= arg.0.vars;
    }
    node
}

pub(super) fn object(func: Func, parts: &[Term]) -> Term {
    let hash = application_hash(func, parts);
    intern(
        hash,
        |node| matches!(node.head, Head::Object(other) if other == func) && node.args == parts,
        || {
            let mut node = application(Head::Object(func), parts, hash);
            if func != Func::CONS {
                node.weight = node.weight.saturating_add(parts.len() as u32 + 1);
            }
            node
        },
    )
}

pub(super) fn call(func: Func, args: &[Term]) -> Term {
    let hash = application_hash(func, args);
    intern(
        hash,
        |node| matches!(node.head, Head::Call(other) if other == func) && node.args == args,
        || {
            let mut node = application(Head::Call(func), args, hash);
            node.funcs |= func.0.summary_bit;
            if func == Func::IF {
                node.weight = args[1].0.weight.max(args[2].0.weight);
            }
            node
        },
    )
}

#[cfg(test)]
mod tests {
    use rustc_hash::FxHashSet;

    use super::Term;

    #[test]
    fn the_tails_of_a_list_of_equal_elements_hash_apart() {
        let longer = |&tail: &Term| Some(Term::cons(Term::T, tail));
        let tails = std::iter::successors(Some(Term::NIL), longer).take(400_000);
        let hashes: FxHashSet<u32> = tails.map(Term::content_hash).collect();
        assert!(hashes.len() > 390_000, "{}", hashes.len());
    }
}
