//! What the events so far have established: functions, shells, axioms and theorems.

use std::rc::Rc;

use crate::error::{Result, invalid, require};
use crate::scope::{Named, Scope};
use crate::term::{Func, Map, Node, Term, is_legal, path_of};

/// A set of shells, one bit each. The last bit is for objects of no shell.
pub type Types = u64;
pub const FALSE: Types = 1;
pub const TRUE: Types = 2;
pub const BOOLEAN: Types = FALSE | TRUE;
pub const NUMBER: Types = 1 << NUMBER_SHELL;
const ANY: Types = !0;
pub const NUMBER_SHELL: usize = 2;

/// The part that a function plays in the shell of the given number.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Plain,
    Constructor(usize),
    Bottom(usize),
    Recognizer(usize),
    Accessor(usize, usize),
}

pub struct Function {
    pub name: Rc<str>,
    pub arity: usize,
    pub role: Role,
    pub built_in: bool,
    /// The types that its axioms give it outright.
    pub types: Types,
    pub prescriptions: Vec<Prescription>,
    pub definition: Option<Rc<Definition>>,
    /// The formula that introduced it: its defining equation, or its constraint.
    pub axiom: Option<Term>,
    pub interpretation: Interpretation,
    /// The interpreter terminates on its calls, and agrees with it.
    pub total: bool,
    /// Nothing ties it to the interpreter.
    pub opaque: bool,
}

pub struct Definition {
    pub formals: Vec<Term>,
    pub body: Term,
}

/// What the interpreter makes of a function's name.
#[derive(Clone, Copy, PartialEq)]
pub enum Interpretation {
    Unknown,
    Primitive,
    Body(Term),
}

/// A theorem that a function returns one of `types`, or an argument at one of the positions.
pub struct Prescription {
    pub types: Types,
    pub returned: Vec<usize>,
}

pub struct Shell {
    pub constructor: Func,
    pub bottom: Option<Term>,
    pub fields: Vec<Field>,
    /// Its value, if it has just one.
    pub only: Option<Term>,
}

#[derive(Clone, Copy)]
pub struct Field {
    pub accessor: Func,
    pub admits: Types,
    pub default: Term,
}

/// The claim that a term has one of these types. To be true is not to be `f`.
#[derive(Clone, Copy, PartialEq)]
pub struct Literal(pub Term, pub Types);

impl Literal {
    pub fn truth(term: Term, truth: bool) -> Literal {
        Literal(term, if truth { !FALSE } else { FALSE })
    }
}

/// The first step without a proof that something rests on, if there is one.
pub type Gap = Option<Rc<str>>;

/// A disjunction that holds for all values of its variables.
pub struct Theorem {
    pub literals: Vec<Literal>,
    pub gap: Gap,
}

/// What an event adds to the theory, once its obligations are proved.
#[derive(Default)]
pub enum Effect {
    #[default]
    Nothing,
    Define(Func, Rc<Definition>),
    /// The formula holds. It is all that is known of these new functions.
    Prove(Term, Vec<Func>),
    Assume(Term),
}

/// One theory holds the events of all the files, and only grows. Libraries, `local` and `ubt`
/// decide no more than which of its functions a name stands for.
#[derive(Default)]
pub struct Theory {
    pub has_interpreter: bool,
    /// Set once ground zero is complete.
    pub booted: bool,
    /// Each term, and whether it is a constant.
    pub terms: Map<Node, bool>,
    /// The bits of all the numbers among them.
    pub number_bits: u64,
    pub functions: Vec<Function>,
    pub shells: Vec<Shell>,
    pub scope: Scope,
    /// The function that the interpreter knows by each name, fixed when that is first relied on.
    pub quoted: Map<Rc<str>, Func>,
    /// The formulas known to hold: axioms, and theorems of one literal.
    pub established: Map<Term, Gap>,
    pub assumed: Vec<Term>,
    pub theorems: Vec<Theorem>,
}

impl std::ops::Index<Func> for Theory {
    type Output = Function;
    fn index(&self, func: Func) -> &Function {
        &self.functions[func.0 as usize]
    }
}

impl std::ops::IndexMut<Func> for Theory {
    fn index_mut(&mut self, func: Func) -> &mut Function {
        &mut self.functions[func.0 as usize]
    }
}

impl Theory {
    pub fn function(&self, name: &str) -> Result<Func> {
        self.scope
            .get(name)
            .and_then(|named| named.func)
            .ok_or_else(|| invalid!("no function {name}"))
    }

    /// The name of a function of ground zero, and nothing for any other.
    pub fn built_in_name(&self, func: Func) -> &str {
        if self[func].built_in { &self[func].name } else { "" }
    }

    pub fn is_new(&self, name: &str) -> bool {
        let reserved = ["T", "F", "NIL", "QUOTE", "LIST", "LIST*", "LET", "CASE", "COND"];
        let is_free = is_legal(name) && !reserved.contains(&name) && path_of(name).is_none();
        (is_free || !self.booted) && !self.scope.is_taken(name)
    }

    pub fn introduce(&mut self, name: &str, meaning: Named) -> Result<()> {
        require!(self.is_new(name), "the name {name} is not new");
        self.scope.bind(name, meaning);
        Ok(())
    }

    /// A new function about which nothing is known.
    pub fn declare(&mut self, name: &str, arity: usize) -> Result<Func> {
        let func = Func(self.functions.len() as u32);
        self.introduce(name, Named { func: Some(func), formula: None })?;
        self.functions.push(Function {
            name: name.into(),
            arity,
            role: Role::Plain,
            built_in: !self.booted,
            types: ANY,
            prescriptions: Vec::new(),
            definition: None,
            axiom: None,
            interpretation: Interpretation::Unknown,
            total: false,
            opaque: true,
        });
        Ok(func)
    }

    pub fn make_primitive(&mut self, func: Func) {
        let function = &mut self[func];
        (function.total, function.opaque) = (true, false);
        function.interpretation = Interpretation::Primitive;
    }

    /// Records that a formula holds, and so its conjuncts too.
    pub fn establish(&mut self, formula: Term, gap: &Gap) {
        let mut pending = vec![formula];
        while let Some(formula) = pending.pop() {
            if !self.established.contains_key(&formula) {
                self.established.insert(formula, gap.clone());
                pending.extend(self.args_of::<2>(formula, "AND").into_iter().flatten());
            }
        }
    }

    /// The types that a term has whatever its arguments are.
    pub fn own_types(&self, term: Term) -> Types {
        match self.node(term) {
            Node::Variable(_) => ANY,
            Node::Natural(_) => NUMBER,
            Node::Call(func, _) => {
                let outright = self[*func].prescriptions.iter().filter(|p| p.returned.is_empty());
                outright.fold(self[*func].types, |types, prescription| types & prescription.types)
            }
        }
    }

    /// Files a theorem `call:types ∨ (equal call x) ∨ …` under the function of `call`.
    pub fn prescribe(&mut self, literals: &[Literal]) -> Result<()> {
        let [Literal(call, types), others @ ..] = literals else {
            return Err(invalid!("a prescription has at least one literal"));
        };
        let (func, args) = self.as_call(*call)?;
        require!(self[func].role == Role::Plain, "the types of a shell's functions are fixed");
        require!(self.are_distinct_variables(&args), "its call is not on distinct variables");
        let position = |&Literal(term, types): &Literal| {
            let [left, right] = self.args_of(term, "EQUAL").filter(|_| types == !FALSE)?;
            args.iter().position(|&arg| left == *call && right == arg)
        };
        let returned = others.iter().map(position).collect::<Option<_>>();
        let returned = returned.ok_or_else(|| invalid!("a literal does not return an argument"))?;
        let types = *types;
        self[func].prescriptions.push(Prescription { types, returned });
        Ok(())
    }
}
