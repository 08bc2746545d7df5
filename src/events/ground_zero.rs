//! The world that every file starts from, built from the event files in `lib/ground-zero`.
//!
//! Their forms are admitted as a user's would be, but into one event and without proofs: each
//! listed or guessed measure is taken to decrease. The test suite proves that they do.

use std::sync::{Arc, OnceLock};

use super::admission::Admission;
use super::{Dialect, carry_out};
use crate::eval::list_flag;
use crate::logic::{Func, Name, Prescription, Term, TypeSet};
use crate::syntax;
use crate::world::{Change, Definition, EventKind, Mode, Status, Theory, World};

const COMMON: &str = include_str!("../../lib/ground-zero/common.boot");
const NQTHM: &str = include_str!("../../lib/ground-zero/nqthm.boot");
const THM: &str = include_str!("../../lib/ground-zero/thm.boot");

pub fn ground_zero(mode: Mode) -> World {
    built(mode).0.clone()
}

/// All the names that ground zero owns.
pub(super) fn theory(mode: Mode) -> Arc<Theory> {
    built(mode).1.clone()
}

fn built(mode: Mode) -> &'static (World, Arc<Theory>) {
    static BUILT: [OnceLock<(World, Arc<Theory>)>; 2] = [const { OnceLock::new() }; 2];
    BUILT[mode as usize].get_or_init(|| {
        let world = build(mode);
        let names: indexmap::IndexSet<_, _> = world.events()[0].names().skip(1).collect();
        (world, Arc::new(Theory::new(names.iter().copied().collect(), names)))
    })
}

fn build(mode: Mode) -> World {
    let mut world = World::empty(mode);
    world.begin(Name::new("GROUND-ZERO"), EventKind::BootStrap, None);
    let mut admission = Admission::new(&world, Dialect::Nqthm, None);
    let primitives = [
        (Func::IF, Prescription { types: TypeSet::EMPTY, returned_args: 0b110 }),
        (Func::EQUAL, Prescription::of(TypeSet::BOOLEAN)),
        (Func::COUNT, Prescription::of(TypeSet::NUMBER)),
    ];
    for (func, prescription) in primitives {
        admission.declare(func);
        admission.prescribe(func, prescription);
    }
    for text in [COMMON, if mode == Mode::Nqthm { NQTHM } else { THM }] {
        for form in &syntax::read(text).forms {
            let name = |form: &syntax::Sexp| Name::new(form.as_symbol().unwrap_or_default());
            match form.as_call() {
                Some(("SWITCH", [switch])) => admission.world.apply(Change::Own(name(switch))),
                Some(("DISABLE", [old])) => {
                    admission.world.apply(Change::SetStatus(name(old), Status::Disabled));
                }
                _ => carry_out(&mut admission, form).expect("ground zero is admissible"),
            }
        }
    }
    admission.world
}

/// The two built-in definitions that are not stored as a user's would be.
pub(super) fn adjust(func: Func, definition: &mut Definition) {
    if func == Func::LESSP {
        definition.level = 0;
    }
    if func == Func::VALUE_AND_COST
        && let [_, x, alist] = definition.formals[..]
        && let Some(recursion) = &mut definition.recursion
    {
        // Its equation is an axiom: the interpreter need not terminate, so it gives no induction.
        recursion.justifications.clear();
        recursion.pockets = vec![vec![1]];
        // Proofs see the case of a call, which is the fifth, folded into `v&c-apply$`.
        let call_case = (0..4).fold(definition.body, |case, _| case.args()[2]);
        let args = Term::call(func, &[list_flag(), Term::call(Func::CDR, &[x]), alist]);
        let folded = Term::call(Func::VALUE_AND_COST_APPLY, &[Term::call(Func::CAR, &[x]), args]);
        definition.stored_body = definition.body.replace(call_case, folded);
    }
}
