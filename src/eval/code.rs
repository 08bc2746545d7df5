//! The instructions of the stack machine, and the code compiled so far.

use rustc_hash::FxHashMap;

use super::memo::Memo;
use super::numbers::Arithmetic;
use super::scan::Scan;
use super::value::Value;
use crate::logic::{Builtin, Func, Name, Role, Type, TypeSet};

/// A function that the machine computes without a body.
#[derive(Clone, Copy)]
pub(super) enum Primitive {
    Car,
    Cdr,
    Cons,
    Add1,
    Sub1,
    Equal,
    Lessp,
    Zerop,
    /// Whether the operand is of one of these types.
    Is(TypeSet),
    Arithmetic(Arithmetic),
    Build(Func),
    Access(Func),
    Count,
    Member,
    Assoc,
    Append,
}

impl Primitive {
    pub fn of(func: Func) -> Option<Primitive> {
        Some(match (func.builtin(), func.role()) {
            (Some(Builtin::Car), _) => Primitive::Car,
            (Some(Builtin::Cdr), _) => Primitive::Cdr,
            (Some(Builtin::Cons), _) => Primitive::Cons,
            (Some(Builtin::Add1), _) => Primitive::Add1,
            (Some(Builtin::Sub1), _) => Primitive::Sub1,
            (Some(Builtin::Equal), _) => Primitive::Equal,
            (Some(Builtin::Lessp), _) => Primitive::Lessp,
            (Some(Builtin::Zerop), _) => Primitive::Zerop,
            (Some(Builtin::Not), _) => Primitive::Is(TypeSet::FALSE),
            (Some(Builtin::Nlistp), _) => Primitive::Is(!Type::PAIR.set()),
            (Some(Builtin::Plus), _) => Primitive::Arithmetic(Arithmetic::Plus),
            (Some(Builtin::Difference), _) => Primitive::Arithmetic(Arithmetic::Difference),
            (Some(Builtin::Times), _) => Primitive::Arithmetic(Arithmetic::Times),
            (Some(Builtin::Quotient), _) => Primitive::Arithmetic(Arithmetic::Quotient),
            (Some(Builtin::Remainder), _) => Primitive::Arithmetic(Arithmetic::Remainder),
            (Some(Builtin::Count), _) => Primitive::Count,
            (Some(Builtin::Member), _) => Primitive::Member,
            (Some(Builtin::Assoc), _) => Primitive::Assoc,
            (Some(Builtin::Append), _) => Primitive::Append,
            (_, Role::Recognizer(shell)) => Primitive::Is(shell.set()),
            (_, Role::Constructor(..) | Role::Bottom(_)) => Primitive::Build(func),
            (_, Role::Accessor { .. }) => Primitive::Access(func),
            (_, Role::Plain) => return None,
        })
    }
}

/// Whether `func` is a part of the interpreter that does not run as its body does.
pub(super) fn is_interpreted(func: Func) -> bool {
    use Builtin::{Apply, ApplySubr, Body, Eval, Formals, Subrp};
    matches!(func.builtin(), Some(Subrp | ApplySubr | Formals | Body | Apply | Eval))
}

/// A run of `car`s (0) and `cdr`s (1), first step lowest, under a leading 1.
pub(super) type Route = u32;

/// Operands are popped, and results pushed. A local is an argument of the current call.
#[derive(Clone, Copy)]
pub(super) enum Instruction {
    Local(u32),
    Follow {
        local: u32,
        route: Route,
    },
    Constant(u32),
    Unbound(Name),
    Primitive(Primitive),
    Interpret(Func),
    /// Moves a local past the elements that the body would only pass over.
    Skip(Scan),
    /// Pushes the result of the call that follows and skips that call, if it is remembered.
    Recall {
        site: u32,
        routine: u32,
    },
    /// The whole body of a function that has no definition.
    Undefined(Func),
    Call(u32),
    /// A call that may take over the current frame. A `Return` follows, in case it does not.
    TailCall(u32),
    Return,
    Jump(u32),
    JumpIf {
        truth: bool,
        target: u32,
    },
    JumpIfEqual {
        truth: bool,
        target: u32,
    },
    JumpIfLocalZerop {
        truth: bool,
        local: u32,
        target: u32,
    },
    JumpIfLocalIs {
        types: TypeSet,
        local: u32,
        target: u32,
    },
    /// Makes this many empty slots for the repeated subterms of a body.
    Reserve(u32),
    Release(u32),
    /// Pushes the value in a slot, after running the code at `target` if the slot is empty.
    Force {
        slot: u32,
        target: u32,
    },
    /// Ends that code: fills the slot and goes back.
    Settle(u32),
}

/// A defined function that some code calls.
#[derive(Clone, Copy)]
pub(super) struct Routine {
    pub func: Func,
    pub compiled: Option<Compiled>,
}

#[derive(Clone, Copy)]
pub(super) struct Compiled {
    pub entry: u32,
    pub arity: u32,
    pub steps: u32,
    /// Whether its calls count towards the evaluation depth.
    pub partial: bool,
}

#[derive(Default)]
pub(super) struct Code {
    pub instructions: Vec<Instruction>,
    pub constants: Vec<Value>,
    pub routines: Vec<Routine>,
    pub memo: Memo,
    numbers: FxHashMap<Func, u32>,
}

impl Code {
    /// What it costs to run the code from `entry` on: one step, unless it is very long.
    pub fn steps_from(&self, entry: u32) -> u32 {
        const USUAL_LENGTH: u32 = 2048;
        const INSTRUCTIONS_PER_STEP: u32 = 16;
        1 + (self.next_address() - entry).saturating_sub(USUAL_LENGTH) / INSTRUCTIONS_PER_STEP
    }

    pub fn routine(&mut self, func: Func) -> u32 {
        *self.numbers.entry(func).or_insert_with(|| {
            self.routines.push(Routine { func, compiled: None });
            self.routines.len() as u32 - 1
        })
    }

    pub fn next_address(&self) -> u32 {
        self.instructions.len() as u32
    }
}
