//! Reading, libraries, conditional results, the cache and the scheduler.

mod cache;
mod conditional;
mod edits;
mod libraries;
mod printing;
mod reading;

/// A definition, and a lemma about it that takes an induction.
pub const DOUBLE: &str = "\
(defn double (n) (if (zerop n) 0 (add1 (add1 (double (sub1 n))))))
(prove-lemma double-is-sum (rewrite) (equal (double n) (plus n n)))
";

/// A lemma that can be neither proved nor refuted.
pub const UNPROVABLE: &str = "(dcl p (x))\n(prove-lemma p-holds (rewrite) (p x))\n";
