//! Taking the interpreter's short cuts while rewriting.

use super::{Mode, Rewriter, Rewritten};
use crate::eval::list_flag;
use crate::logic::{Equivalence, Func, Term, TypeSet};
use crate::prove::Fact;
use crate::prove::interpreter::{Kind, is_interpreter_call};
use crate::world;

impl Rewriter<'_> {
    #[inline]
    pub(super) fn shortcut_interpreter(&mut self, call: Term, mode: Mode) -> Rewritten {
        if is_interpreter_call(call) && self.view.mode() == world::Mode::Nqthm {
            self.take_shortcuts(call, mode)
        } else {
            Ok(call)
        }
    }

    fn take_shortcuts(&mut self, mut term: Term, mode: Mode) -> Rewritten {
        for kind in Kind::ALL {
            if kind == Kind::ApplySubr {
                term = self.normalize_flag(term);
                term = self.simplify_quantifier(term)?;
            }
            let allowed = kind.preserves() == Equivalence::Equal || mode.iff();
            let Some(shortcut) = kind.apply(self.view, term).filter(|_| allowed) else { continue };
            self.trace
                .used(shortcut.switch, || Fact::Interpreter { from: term, to: shortcut.term() });
            let inner = Mode { tail: false, ..mode };
            let value =
                self.nested(|this| this.rewrite(shortcut.result, &shortcut.pieces, inner))?;
            term = shortcut.guard(if kind == Kind::CallTerminates {
                value
            } else {
                self.normalize(value, mode.preserve)?
            });
        }
        Ok(term)
    }

    /// Every flag but `'list` means the same.
    fn normalize_flag(&mut self, call: Term) -> Term {
        let Some(func) =
            call.func().filter(|func| [Func::EVAL, Func::VALUE_AND_COST].contains(func))
        else {
            return call;
        };
        let args = call.args();
        let is_single =
            self.context.entry(Term::equal(args[0], list_flag())) == Some(TypeSet::FALSE);
        if !is_single || args[0] == Term::T {
            return call;
        }
        let normal = Term::call(func, &[Term::T, args[1], args[2]]);
        self.trace.used(func.name(), || Fact::Interpreter { from: call, to: normal });
        normal
    }
}
