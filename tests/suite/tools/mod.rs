//! The REPL, the language server, `explain`, `doc`, and the examples of the tutorial.

mod doc;
mod explain;
mod lsp;
#[cfg(unix)]
mod repl;

/// Events whose last proof would run for minutes.
const ENDLESS: &str = "\
(defn spin (i x) (if (zerop i) x (spin (sub1 i) (remainder (times x x 3) 1000003))))
(prove-lemma endless () (lessp (spin 100000000000 2) 0))";
