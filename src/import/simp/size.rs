//! The limits on what is written. Forms share their parts, so a small one can stand for a huge one.

use dashu_int::ops::BitTest;

use crate::syntax::{Diagnostic, Sexp, Span};

const MAX_VALUE_PARTS: usize = 10_000;
const MAX_ANNOTATION_PARTS: usize = 100_000;
/// For all the paths of a program, and again for its conditions and for its events.
const MAX_TOTAL_PARTS: usize = 4_000_000;

/// Every part of `term`, once for each place where it stands.
pub fn parts(term: &Sexp) -> impl Iterator<Item = &Sexp> {
    let mut pending = vec![term];
    std::iter::from_fn(move || {
        let part = pending.pop()?;
        pending.extend(part.parts().0.iter().rev());
        Some(part)
    })
}

/// A row of assignments can double the size of a value at each step.
pub fn value(term: Sexp, span: Span) -> Result<Sexp, Diagnostic> {
    bounded(term, MAX_VALUE_PARTS, "in terms of earlier values", span)
}

/// A comparison such as `(< a b c)` repeats its inner operands.
pub fn annotation(term: Sexp, span: Span) -> Result<Sexp, Diagnostic> {
    bounded(term, MAX_ANNOTATION_PARTS, "written out", span)
}

fn bounded(term: Sexp, limit: usize, how: &str, span: Span) -> Result<Sexp, Diagnostic> {
    if parts(&term).nth(limit).is_none() {
        return Ok(term);
    }
    Err(Diagnostic::new(span, format!("{how}, this has more than the limit of {limit} parts")))
}

/// The parts of some forms so far. A long number counts for one in each word.
#[derive(Default)]
pub struct Total(usize);

impl Total {
    pub fn add(&mut self, form: &Sexp, span: Span) -> Result<(), Diagnostic> {
        let size = |part: &Sexp| 1 + part.as_int().map_or(0, |number| number.bit_len() / 64);
        self.0 += parts(form).take(MAX_TOTAL_PARTS + 1).map(size).sum::<usize>();
        if self.0 <= MAX_TOTAL_PARTS {
            return Ok(());
        }
        let message =
            format!("verifying the program takes more than the limit of {MAX_TOTAL_PARTS} parts");
        Err(Diagnostic::new(span, message))
    }
}
