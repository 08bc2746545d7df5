//! Quotations of terms, and what the logic's interpreter is known to do with them.

use rustc_hash::FxHashMap;

use crate::error::{Result, invalid, require};
use crate::term::{Func, Node, Set, Term, deep};
use crate::theory::{Interpretation, Theory};

type Memo = FxHashMap<Term, Term>;

impl Theory {
    pub fn quotation(&mut self, term: Term) -> Term {
        self.quote_part(term, &mut Memo::default())
    }

    fn quote_part(&mut self, term: Term, done: &mut Memo) -> Term {
        let items = match self.node(term).clone() {
            _ if done.contains_key(&term) => return done[&term],
            Node::Variable(name) => return self.atom(&name),
            Node::Call(func, args) if !self.is_constant(term) => {
                let mut items = vec![self.atom(&self[func].name.clone())];
                deep(|| items.extend(args.iter().map(|&arg| self.quote_part(arg, done))));
                items
            }
            _ => vec![self.atom("QUOTE"), term],
        };
        let quotation = self.list(&items);
        done.insert(term, quotation);
        quotation
    }

    /// The term that a constant is the quotation of.
    pub fn unquote(&mut self, quotation: Term) -> Option<Term> {
        self.is_constant(quotation).then(|| self.unquote_part(quotation, &mut Memo::default()))?
    }

    fn unquote_part(&mut self, quotation: Term, done: &mut Memo) -> Option<Term> {
        if let Some(&term) = done.get(&quotation) {
            return Some(term);
        } else if let Some(name) = self.spelling(quotation) {
            return self.variable(&name).ok();
        }
        let items = self.proper_list(quotation)?;
        let term = match (self.spelling(*items.first()?)?.as_str(), &items[1..]) {
            ("QUOTE", &[constant]) => constant,
            (_, args) => {
                let func = self.quoted_function(items[0])?;
                let args = args.iter().map(|&arg| deep(|| self.unquote_part(arg, done)));
                let args: Vec<Term> = args.collect::<Option<_>>()?;
                self.checked_call(func, &args).ok()?
            }
        };
        done.insert(quotation, term);
        Some(term)
    }

    fn proper_list(&self, list: Term) -> Option<Vec<Term>> {
        let (items, end) = self.elements(list);
        self.spells(end, "NIL").then_some(items)
    }

    pub fn spells(&self, term: Term, name: &str) -> bool {
        self.spelling(term).is_some_and(|spelling| spelling == name)
    }

    /// The function whose name this literal atom spells.
    pub fn quoted_function(&mut self, term: Term) -> Option<Func> {
        let func = self.function(&self.spelling(term)?).ok()?;
        self.is_quotable(func).then_some(func)
    }

    /// Functions of different scopes may share a name, but only one is the interpreter's.
    pub fn is_quotable(&mut self, func: Func) -> bool {
        let name = self[func].name.clone();
        *self.quoted.entry(name).or_insert(func) == func
    }

    pub fn standard_alist(&mut self, variables: &[Term]) -> Term {
        let pair = |&variable: &Term| {
            let name = self.quotation(variable);
            self.build("CONS", &[name, variable])
        };
        let pairs: Vec<Term> = variables.iter().map(pair).collect();
        self.list(&pairs)
    }

    /// Whether the interpreter terminates on the term, if it does on direct calls of `granted`.
    pub fn is_tame(&mut self, term: Term, granted: Option<Func>) -> bool {
        let Some(first) = self.interpreted_in(term, granted) else { return false };
        let (mut quotations, mut next) = (Set::from_iter(first), 0);
        while let Some(&quotation) = quotations.get_index(next) {
            match self.unquote(quotation).and_then(|term| self.interpreted_in(term, None)) {
                Some(more) => quotations.extend(more),
                None => return false,
            }
            next += 1;
        }
        true
    }

    /// The quotations that the term interprets, if its other calls are total or of `granted`.
    fn interpreted_in(&self, term: Term, granted: Option<Func>) -> Option<Vec<Term>> {
        let mut quotations = Vec::new();
        for part in self.parts(term) {
            let Node::Call(func, args) = self.node(part) else { continue };
            match (self.built_in_name(*func), &args[..]) {
                _ if self[*func].total || Some(*func) == granted => {}
                ("V&C$" | "EVAL$", &[flag, x, _]) if self.spells(flag, "LIST") => {
                    quotations.extend(self.proper_list(x)?)
                }
                ("V&C$" | "EVAL$", &[flag, x, _]) if self.is_constant(flag) => quotations.push(x),
                ("FOR", &[_, _, test, _, body, _]) => quotations.extend([test, body]),
                _ => return None,
            }
        }
        Some(quotations)
    }

    fn tame(&mut self, quotation: Term) -> Result<Term> {
        let term = self.unquote(quotation).filter(|&term| self.is_tame(term, None));
        term.ok_or_else(|| invalid!("{} is not the quotation of a tame term", self.show(quotation)))
    }

    pub fn is_opaque(&self, term: Term) -> bool {
        self.callees(term).iter().any(|&func| self[func].opaque)
    }

    pub fn is_term_flag(&self, flag: Term) -> bool {
        self.is_constant(flag) && !self.spells(flag, "LIST")
    }

    /// The term with each variable replaced by its first value in the alist, or else by 0.
    fn under(&mut self, term: Term, flag: Term, alist: Term) -> Result<Term> {
        require!(self.is_term_flag(flag), "the flag must be a constant other than 'list");
        let pair =
            |&pair: &Term| self.args_of(pair, "CONS").filter(|[key, _]| self.is_constant(*key));
        let pairs = self.proper_list(alist).and_then(|list| list.iter().map(pair).collect());
        let pairs: Vec<[Term; 2]> = pairs.ok_or_else(|| invalid!("the alist is not visible"))?;
        let (variables, zero) = (self.variables(term), self.natural(0u8));
        let value = |&variable: &Term| {
            let key = self.quotation(variable);
            pairs.iter().find(|pair| pair[0] == key).map_or(zero, |pair| pair[1])
        };
        let values: Vec<Term> = variables.iter().map(value).collect();
        Ok(self.substitute(term, &variables, &values))
    }

    /// Calls the total function `name` on the part at `path` of each element of `list`. The
    /// interpreter takes a constant that is not a literal atom for a function that returns `f`.
    fn spread(&mut self, name: Term, list: Term, path: &str) -> Result<Term> {
        if self.is_constant(name) && self.args_of::<1>(name, "PACK").is_none() {
            return Ok(Term::F);
        }
        let func = self.quoted_function(name).filter(|&func| self[func].total);
        let func = func.ok_or_else(|| invalid!("{} is not a total function", self.show(name)))?;
        let (mut args, mut rest) = (Vec::new(), list);
        for _ in 0..self[func].arity {
            args.push(self.follow(&format!("{path}A"), rest));
            rest = self.follow("D", rest);
        }
        Ok(self.call(func, &args))
    }

    /// A term with the same value as this call of the interpreter.
    pub fn interpreted_value(&mut self, call: Term) -> Result<Term> {
        require!(self.has_interpreter, "this logic has no interpreter");
        if let Some([flag, quotation, alist]) = self.args_of(call, "EVAL$") {
            let term = self.tame(quotation)?;
            return self.under(term, flag, alist);
        } else if let Some([name, list]) = self.args_of(call, "APPLY$") {
            return self.spread(name, list, "");
        } else if let Some([name, list]) = self.args_of(call, "APPLY-SUBR") {
            let is_primitive = self.is_primitive(name)?;
            return if is_primitive { self.spread(name, list, "") } else { Ok(Term::F) };
        }
        let [run] = self.args_of(call, "CAR").ok_or_else(|| invalid!("not an interpreter call"))?;
        let value = if let Some([flag, quotation, alist]) = self.args_of(run, "V&C$") {
            let term = self.unquote(quotation).filter(|&term| !self.is_opaque(term));
            self.under(
                term.ok_or_else(|| invalid!("the term is opaque or malformed"))?,
                flag,
                alist,
            )?
        } else {
            self.strict_application(run)?.0
        };
        let zero = self.natural(0u8);
        Ok(self.build("IF", &[run, value, zero]))
    }

    /// A term that is true exactly when this call of the interpreter terminates.
    pub fn interpreted_truth(&mut self, call: Term) -> Result<Term> {
        require!(self.has_interpreter, "this logic has no interpreter");
        if let Some([_, quotation, _]) = self.args_of(call, "V&C$") {
            return self.tame(quotation).map(|_| Term::T);
        }
        Ok(self.strict_application(call)?.1)
    }

    /// The value of a call of `v&c-apply$` if it terminates, and the test for that.
    fn strict_application(&mut self, call: Term) -> Result<(Term, Term)> {
        let args = self.args_of(call, "V&C-APPLY$");
        let [name, list] = args.ok_or_else(|| invalid!("not an interpreter call"))?;
        require!(!self.spells(name, "IF"), "`if` is not strict");
        let diverges = self.build("MEMBER", &[Term::F, list]);
        Ok((self.spread(name, list, "A")?, self.build("NOT", &[diverges])))
    }

    pub fn is_primitive(&mut self, name: Term) -> Result<bool> {
        Ok(!self.spells(name, "QUOTE")
            && self.interpretation(name)? == Some(Interpretation::Primitive))
    }

    /// What is known of the function that a constant names; `None` if it is no literal atom.
    pub fn interpretation(&mut self, name: Term) -> Result<Option<Interpretation>> {
        match self.quoted_function(name).map(|func| self[func].interpretation) {
            Some(known) if known != Interpretation::Unknown => Ok(Some(known)),
            None if self.is_constant(name) && self.args_of::<1>(name, "PACK").is_none() => Ok(None),
            _ => Err(invalid!("nothing is known of the name {}", self.show(name))),
        }
    }
}
