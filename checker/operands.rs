//! The operands of a certificate's lines, and the tables of terms and functions that they refer to.

use std::str::FromStr;

use dashu_int::{IBig, UBig};

use crate::error::{Result, invalid, require, unreadable};
use crate::linear::Multiple;
use crate::reader::Reader;
use crate::term::{Args, Func, Node, Term};
use crate::theory::{Literal, Theory, Types};

pub struct Operands<'a> {
    pub reader: Reader<'a>,
    terms: Vec<Term>,
    functions: Vec<Func>,
}

fn parse<T: FromStr>(word: &str) -> Result<T> {
    word.parse().map_err(|_| unreadable!("{word} is not a number"))
}

fn entry<'t, T>(table: &'t [T], word: &str) -> Result<&'t T> {
    table.get(parse::<usize>(word)?).ok_or_else(|| invalid!("nothing has the number {word}"))
}

impl<'a> Operands<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Operands { reader: Reader::new(bytes), terms: Vec::new(), functions: Vec::new() }
    }

    /// The first word of the next line that does more than add to the tables.
    pub fn keyword(&mut self, theory: &mut Theory) -> Result<&'a str> {
        loop {
            if self.reader.has_word() || !self.reader.has_more()? {
                return Err(unreadable!("a line is too long, or the certificate is cut short"));
            }
            let term = match self.reader.word()? {
                "function" => {
                    self.functions.push(theory.function(self.reader.word()?)?);
                    continue;
                }
                "var" => theory.intern(Node::Variable(self.reader.word()?.into()), false),
                "nat" => theory.natural(parse::<UBig>(self.reader.word()?)?),
                "atom" => theory.atom(self.reader.word()?),
                "call" => {
                    let (func, args) = (self.func()?, self.rest::<Args, _>(Self::term)?);
                    theory.checked_call(func, &args)?
                }
                keyword => return Ok(keyword),
            };
            self.terms.push(term);
        }
    }

    /// The operands up to the end of the line.
    pub fn rest<C: FromIterator<T>, T>(
        &mut self,
        one: impl Fn(&mut Self) -> Result<T>,
    ) -> Result<C> {
        std::iter::from_fn(|| self.reader.has_word().then(|| one(self))).collect()
    }

    pub fn numbered<'t, T>(&mut self, table: &'t [T]) -> Result<&'t T> {
        entry(table, self.reader.word()?)
    }

    pub fn term(&mut self) -> Result<Term> {
        entry(&self.terms, self.reader.word()?).copied()
    }

    pub fn func(&mut self) -> Result<Func> {
        entry(&self.functions, self.reader.word()?).copied()
    }

    /// `7` is true, `-7` is false, and `7:1c` has one of these types, given in hexadecimal.
    pub fn literal(&mut self) -> Result<Literal> {
        let word = self.reader.word()?;
        let term = |number| entry(&self.terms, number).copied();
        Ok(match (word.strip_prefix('-'), word.split_once(':')) {
            (Some(number), _) => Literal::truth(term(number)?, false),
            (None, None) => Literal::truth(term(word)?, true),
            (None, Some((number, types))) => {
                let types = Types::from_str_radix(types, 16);
                Literal(term(number)?, types.map_err(|_| unreadable!("{word} is not a literal"))?)
            }
        })
    }

    /// Variables, each followed by its value.
    pub fn substitution(&mut self, theory: &Theory) -> Result<(Vec<Term>, Vec<Term>)> {
        let pairs: (Vec<Term>, Vec<Term>) = self.rest(|this| Ok((this.term()?, this.term()?)))?;
        require!(
            theory.are_distinct_variables(&pairs.0),
            "a substitution binds distinct variables"
        );
        Ok(pairs)
    }

    /// `-2*7` is -2 times what is known of term 7, and `1*7*8` is that times term 8.
    pub fn multiple(&mut self) -> Result<Multiple> {
        let word = self.reader.word()?;
        let (multiplier, terms) =
            word.split_once('*').ok_or_else(|| unreadable!("{word} lacks a `*`"))?;
        let terms = terms.split('*').map(|number| entry(&self.terms, number).copied());
        let mut factors: Args = terms.collect::<Result<_>>()?;
        Ok(Multiple { multiplier: parse::<IBig>(multiplier)?, call: factors.remove(0), factors })
    }
}
