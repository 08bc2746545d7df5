//! The rules of inference. Each adds to the facts something that follows from them.

use crate::error::{Result, invalid, require};
use crate::eval::Evaluator;
use crate::facts::Facts;
use crate::term::{Args, Term};
use crate::theory::{BOOLEAN, FALSE, Literal, NUMBER, Role, TRUE, Theory, Types};

pub struct Rules<'a> {
    pub theory: &'a mut Theory,
    pub facts: &'a mut Facts,
}

impl Rules<'_> {
    pub fn types(&self, term: Term) -> Types {
        self.facts.types(self.theory, term)
    }

    pub fn truth(&self, term: Term) -> Option<bool> {
        self.facts.truth(self.theory, term)
    }

    fn same(&self, a: Term, b: Term) -> bool {
        self.facts.representative(self.theory, a) == self.facts.representative(self.theory, b)
    }

    fn narrow(&mut self, term: Term, types: Types) {
        self.facts.narrow(self.theory, term, types);
    }

    fn merge(&mut self, a: Term, b: Term) -> Result<()> {
        self.facts.merge(self.theory, a, b);
        Ok(())
    }

    fn args<const N: usize>(&self, term: Term, name: &str) -> Result<[Term; N]> {
        let args = self.theory.args_of(term, name);
        args.ok_or_else(|| invalid!("{} is not a call of {name}", self.theory.show(term)))
    }

    /// Whether the equation between these terms, written this way round, is known to be false.
    pub fn known_unequal(&mut self, a: Term, b: Term) -> bool {
        let equation = self.theory.build("EQUAL", &[a, b]);
        self.truth(equation) == Some(false)
    }

    pub fn deny(&mut self, literals: &[Literal]) {
        literals.iter().for_each(|&Literal(term, types)| self.narrow(term, !types));
    }

    fn assume(&mut self, Literal(term, types): Literal) {
        self.narrow(term, types);
        if let (Some([a, b]), Some(true)) = (self.theory.args_of(term, "EQUAL"), self.truth(term)) {
            self.facts.merge(self.theory, a, b);
        }
    }

    /// A clause whose other literals are false gives its last one.
    pub fn unit(&mut self, clause: &[Literal]) -> Result<()> {
        let mut open = clause.iter().filter(|&&Literal(term, types)| self.types(term) & types != 0);
        let first = open.next();
        require!(open.all(|other| Some(other) == first), "two literals of the clause may hold");
        match first {
            Some(&literal) => self.assume(literal),
            None => self.facts.contradictory = true,
        }
        Ok(())
    }

    /// Calls of one function on equal arguments are equal.
    pub fn congruence(&mut self, a: Term, b: Term) -> Result<()> {
        let ((f, xs), (g, ys)) = (self.theory.unfolded(a)?, self.theory.unfolded(b)?);
        require!(f == g, "the functions differ");
        let straight = xs.iter().zip(&ys).all(|(&x, &y)| self.same(x, y));
        let is_equation = self.theory.built_in_name(f) == "EQUAL";
        let crossed = is_equation && self.same(xs[0], ys[1]) && self.same(xs[1], ys[0]);
        require!(straight || crossed, "the arguments are not known to be equal");
        self.merge(a, b)
    }

    /// An `if` is one of its branches, and its test says which.
    pub fn conditional(&mut self, term: Term) -> Result<()> {
        let [test, then, otherwise] = self.args(term, "IF")?;
        for (branch, other_outcome) in [(then, FALSE), (otherwise, !FALSE)] {
            if self.types(term) & self.types(branch) == 0 {
                self.narrow(test, other_outcome);
            }
        }
        self.narrow(term, self.types(then) | self.types(otherwise));
        match self.truth(test) {
            Some(truth) => self.merge(term, if truth { then } else { otherwise }),
            None if self.same(then, otherwise) => self.merge(term, then),
            None => Ok(()),
        }
    }

    /// An equation is true exactly when its sides are equal.
    pub fn equation(&mut self, term: Term) -> Result<()> {
        let [a, b] = self.args(term, "EQUAL")?;
        let constants = [a, b].map(|side| self.facts.constant(self.theory, side));
        if self.same(a, b) {
            self.narrow(term, TRUE);
        } else if self.types(a) & self.types(b) == 0 || constants.iter().all(Option::is_some) {
            self.narrow(term, FALSE);
        }
        match self.truth(term) {
            Some(true) => return self.merge(a, b),
            None => return Ok(()),
            Some(false) => {}
        }
        // What differs from the only value of a shell lies outside that shell.
        for (constant, other) in constants.into_iter().zip([b, a]) {
            let shell = self.theory.shells.iter().position(|shell| shell.only == constant);
            if let (Some(shell), Some(_)) = (shell, constant) {
                self.narrow(other, !(1 << shell));
            }
        }
        Ok(())
    }

    /// A recognizer is true exactly on its shell.
    pub fn recognize(&mut self, term: Term) -> Result<()> {
        let (func, args) = self.theory.as_call(term)?;
        let Role::Recognizer(shell) = self.theory[func].role else {
            return Err(invalid!("{} is not a recognizer", self.theory[func].name));
        };
        for (types, value) in [(1 << shell, TRUE), (!(1 << shell), FALSE)] {
            if self.types(args[0]) & !types == 0 {
                self.narrow(term, value);
            } else if self.types(term) == value {
                self.narrow(args[0], types);
            }
        }
        Ok(())
    }

    /// A call has a prescribed type, or that of an argument that its function may return.
    pub fn returns(&mut self, term: Term) -> Result<()> {
        let (func, args) = self.theory.as_call(term)?;
        let types = self.theory[func].prescriptions.iter().fold(!0, |all, prescription| {
            let returned = prescription.returned.iter().map(|&i| self.types(args[i]));
            all & returned.fold(prescription.types, |some, types| some | types)
        });
        self.narrow(term, types);
        Ok(())
    }

    /// A call equals the instance of its function's body.
    pub fn open(&mut self, term: Term) -> Result<()> {
        let (func, args) = self.theory.as_call(term)?;
        let definition = self.theory[func].definition.clone();
        let definition = definition.ok_or_else(|| invalid!("the function has no definition"))?;
        let body = self.theory.substitute(definition.body, &definition.formals, &args);
        self.merge(term, body)
    }

    /// A call whose arguments equal constants equals its value.
    pub fn evaluate(&mut self, term: Term, evaluator: &mut Evaluator) -> Result<()> {
        let (func, args) = self.theory.unfolded(term)?;
        let constants = args.iter().map(|&arg| self.facts.constant(self.theory, arg));
        let constants: Option<Args> = constants.collect();
        let constants = constants.ok_or_else(|| invalid!("an argument has no known value"))?;
        let value = evaluator.run(self.theory, func, &constants)?;
        self.merge(term, value)
    }

    /// What a constructor stores for `arg`, if the argument's type settles that.
    fn stored(&self, shell: usize, position: usize, arg: Term) -> Option<Term> {
        let field = self.theory.shells[shell].fields[position];
        let types = self.types(arg);
        if types & !field.admits == 0 {
            Some(arg)
        } else {
            (types & field.admits == 0).then_some(field.default)
        }
    }

    /// An accessor gives a stored component of its own shell's objects, and a default elsewhere.
    pub fn field(&mut self, term: Term, object: Term) -> Result<()> {
        let (func, args) = self.theory.as_call(term)?;
        let Role::Accessor(shell, position) = self.theory[func].role else {
            return Err(invalid!("{} is not an accessor", self.theory[func].name));
        };
        require!(self.same(args[0], object), "the accessor is not applied to that object");
        if self.types(object) & 1 << shell == 0 {
            return self.merge(term, self.theory.shells[shell].fields[position].default);
        }
        let (head, parts) = self.theory.unfolded(object)?;
        require!(head == self.theory.shells[shell].constructor, "the object is not constructed");
        let stored = self.stored(shell, position, parts[position]);
        self.merge(term, stored.ok_or_else(|| invalid!("the component's type is not settled"))?)
    }

    /// Equal constructed objects store equal components, and none is a bottom object.
    pub fn inject(&mut self, a: Term, b: Term) -> Result<()> {
        require!(self.same(a, b), "the objects are not known to be equal");
        let ((f, xs), (g, ys)) = (self.theory.unfolded(a)?, self.theory.unfolded(b)?);
        match (self.theory[f].role, self.theory[g].role) {
            (Role::Constructor(_), Role::Bottom(_)) => self.facts.contradictory = true,
            (Role::Constructor(shell), _) if f == g => {
                for (i, (x, y)) in xs.into_iter().zip(ys).enumerate() {
                    if let (Some(x), Some(y)) = (self.stored(shell, i, x), self.stored(shell, i, y))
                    {
                        self.merge(x, y)?;
                    }
                }
            }
            _ => return Err(invalid!("the objects are not made by one constructor")),
        }
        Ok(())
    }

    /// A member of a shell, other than its bottom object, is constructed from its components.
    pub fn construct(&mut self, term: Term) -> Result<()> {
        let types = self.types(term);
        let shell = self.theory.shells.get(types.trailing_zeros() as usize);
        let shell = shell.filter(|_| types.is_power_of_two());
        let shell = shell.ok_or_else(|| invalid!("the term's shell is not known"))?;
        let (constructor, fields) = (shell.constructor, shell.fields.clone());
        if let Some(bottom) = shell.bottom {
            require!(self.known_unequal(term, bottom), "the term may be the bottom object");
        }
        let parts: Args =
            fields.iter().map(|field| self.theory.call(field.accessor, &[term])).collect();
        let constructed = self.theory.call(constructor, &parts);
        self.merge(term, constructed)
    }

    /// A number is its own count. Another constructed object counts one more than its components.
    pub fn count(&mut self, term: Term) -> Result<()> {
        let [object] = self.args(term, "COUNT")?;
        if self.types(object) == NUMBER {
            return self.merge(term, object);
        }
        let role = self.theory[self.theory.as_call(object)?.0].role;
        let shell = match role {
            Role::Constructor(shell) if BOOLEAN & 1 << shell == 0 => shell,
            _ => return Err(invalid!("the object is neither a number nor constructed")),
        };
        let mut sum = self.theory.natural(1u8);
        for field in self.theory.shells[shell].fields.clone() {
            let component = self.theory.call(field.accessor, &[object]);
            let count = self.theory.build("COUNT", &[component]);
            sum = self.theory.build("PLUS", &[count, sum]);
        }
        self.merge(term, sum)
    }

    /// Two numbers are equal unless one is less than the other.
    pub fn trichotomy(&mut self, a: Term, b: Term) -> Vec<Literal> {
        let relations = [("LESSP", [a, b]), ("LESSP", [b, a]), ("EQUAL", [a, b])];
        let cases =
            relations.map(|(name, args)| Literal::truth(self.theory.build(name, &args), true));
        [Literal(a, !NUMBER), Literal(b, !NUMBER)].into_iter().chain(cases).collect()
    }

    /// A call of the interpreter on a known quotation has the value of what is quoted.
    pub fn interpret(&mut self, term: Term) -> Result<()> {
        let value = self.theory.interpreted_value(term)?;
        self.merge(term, value)
    }

    /// A call of the interpreter on a known quotation terminates when its arguments do.
    pub fn halts(&mut self, term: Term) -> Result<()> {
        let test = self.theory.interpreted_truth(term)?;
        let truth = self.theory.build("IF", &[term, Term::T, Term::F]);
        self.merge(truth, test)
    }
}
