//! The ground-zero functions that the prover refers to by name.

use super::func::{Symbol, summary_bit};
use super::name::Spelling;
use super::{Field, Func, Name, Role, Type, TypeSet};

macro_rules! builtins {
    ($($variant:ident $(/ $constant:ident)? $text:literal $arity:literal $role:expr;)*) => {
        #[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
        pub enum Builtin { $($variant),* }

        impl Builtin {
            pub const ALL: &[Builtin] = &[$(Builtin::$variant),*];
        }

        impl Func {
            $($(pub const $constant: Func = Builtin::$variant.func();)?)*
        }

        pub(super) static SPELLINGS: [Spelling; Builtin::ALL.len()] = [$(Spelling::new($text)),*];

        static SYMBOLS: [Symbol; Builtin::ALL.len()] = [$(symbol(Builtin::$variant, $arity, $role)),*];
    };
}

builtins! {
    If/IF "IF" 3 Role::Plain;
    Equal/EQUAL "EQUAL" 2 Role::Plain;
    Count/COUNT "COUNT" 1 Role::Plain;
    False/FALSE "FALSE" 0 Role::Constructor(Type::FALSE, &[]);
    Falsep/FALSEP "FALSEP" 1 Role::Recognizer(Type::FALSE);
    True/TRUE "TRUE" 0 Role::Constructor(Type::TRUE, &[]);
    Truep/TRUEP "TRUEP" 1 Role::Recognizer(Type::TRUE);
    Not/NOT "NOT" 1 Role::Plain;
    And/AND "AND" 2 Role::Plain;
    Or/OR "OR" 2 Role::Plain;
    Implies/IMPLIES "IMPLIES" 2 Role::Plain;
    Add1/ADD1 "ADD1" 1 Role::Constructor(Type::NUMBER, &ONE_NUMBER);
    Zero/ZERO "ZERO" 0 Role::Bottom(Type::NUMBER);
    Numberp/NUMBERP "NUMBERP" 1 Role::Recognizer(Type::NUMBER);
    Sub1/SUB1 "SUB1" 1 accessor(Type::NUMBER, 0, TypeSet::NUMBER);
    Lessp/LESSP "LESSP" 2 Role::Plain;
    Greaterp "GREATERP" 2 Role::Plain;
    Leq "LEQ" 2 Role::Plain;
    Geq "GEQ" 2 Role::Plain;
    Zerop/ZEROP "ZEROP" 1 Role::Plain;
    Fix/FIX "FIX" 1 Role::Plain;
    Plus/PLUS "PLUS" 2 Role::Plain;
    Pack/PACK "PACK" 1 Role::Constructor(Type::ATOM, &ONE_OBJECT);
    Litatom "LITATOM" 1 Role::Recognizer(Type::ATOM);
    Unpack "UNPACK" 1 accessor(Type::ATOM, 0, TypeSet::ANY);
    Cons/CONS "CONS" 2 Role::Constructor(Type::PAIR, &TWO_OBJECTS);
    Listp/LISTP "LISTP" 1 Role::Recognizer(Type::PAIR);
    Car/CAR "CAR" 1 accessor(Type::PAIR, 0, TypeSet::ANY);
    Cdr/CDR "CDR" 1 accessor(Type::PAIR, 1, TypeSet::ANY);
    Nlistp/NLISTP "NLISTP" 1 Role::Plain;
    Minus/MINUS "MINUS" 1 Role::Constructor(Type::NEGATIVE, &ONE_NUMBER);
    Negativep "NEGATIVEP" 1 Role::Recognizer(Type::NEGATIVE);
    NegativeGuts/NEGATIVE_GUTS "NEGATIVE-GUTS" 1 accessor(Type::NEGATIVE, 0, TypeSet::NUMBER);
    Difference/DIFFERENCE "DIFFERENCE" 2 Role::Plain;
    Times/TIMES "TIMES" 2 Role::Plain;
    Quotient/QUOTIENT "QUOTIENT" 2 Role::Plain;
    Remainder/REMAINDER "REMAINDER" 2 Role::Plain;
    Member/MEMBER "MEMBER" 2 Role::Plain;
    Iff/IFF "IFF" 2 Role::Plain;
    Identity/IDENTITY "IDENTITY" 1 Role::Plain;
    Lex2/LEX2 "LEX2" 2 Role::Plain;
    Lex3/LEX3 "LEX3" 2 Role::Plain;
    OrdLessp/ORD_LESSP "ORD-LESSP" 2 Role::Plain;
    Ordinalp/ORDINALP "ORDINALP" 1 Role::Plain;
    Assoc "ASSOC" 2 Role::Plain;
    Append/APPEND "APPEND" 2 Role::Plain;
    Subrp/SUBRP "SUBRP" 1 Role::Plain;
    ApplySubr/APPLY_SUBR "APPLY-SUBR" 2 Role::Plain;
    Formals/FORMALS "FORMALS" 1 Role::Plain;
    Body/BODY "BODY" 1 Role::Plain;
    ValueAndCost/VALUE_AND_COST "V&C$" 3 Role::Plain;
    ValueAndCostApply/VALUE_AND_COST_APPLY "V&C-APPLY$" 2 Role::Plain;
    Apply/APPLY "APPLY$" 2 Role::Plain;
    Eval/EVAL "EVAL$" 3 Role::Plain;
    QuantifierInitialValue/QUANTIFIER_INITIAL_VALUE "QUANTIFIER-INITIAL-VALUE" 1 Role::Plain;
    For/FOR "FOR" 6 Role::Plain;
}

static ONE_NUMBER: [Field; 1] = [field(TypeSet::NUMBER)];
static ONE_OBJECT: [Field; 1] = [field(TypeSet::ANY)];
static TWO_OBJECTS: [Field; 2] = [field(TypeSet::ANY); 2];

const fn field(admits: TypeSet) -> Field {
    Field { admits, default: Builtin::Zero.func() }
}

const fn accessor(shell: Type, position: usize, admits: TypeSet) -> Role {
    Role::Accessor { shell, position, field: field(admits) }
}

const fn symbol(builtin: Builtin, arity: usize, role: Role) -> Symbol {
    let index = builtin as usize;
    let name = Name(&SPELLINGS[index]);
    let summary_bit = if matches!(builtin, Builtin::If) { 1 } else { summary_bit(name) };
    Symbol { name, arity, role, builtin: Some(builtin), index, summary_bit }
}

impl Builtin {
    pub const fn func(self) -> Func {
        Func(&SYMBOLS[self as usize])
    }

    /// The symbol that ground zero must use when it introduces `name`.
    pub fn named(name: Name) -> Option<Func> {
        Self::ALL.iter().map(|builtin| builtin.func()).find(|func| func.name() == name)
    }
}
