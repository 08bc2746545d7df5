//! Certificates written by hand. A script is a certificate's lines, ended by `;` or a line end,
//! with `{term}` for the number of a term and `[name]` for that of a function.

use std::iter::Peekable;

use super::checker;
use crate::support::{Output, Project};

#[derive(Default)]
struct Assembler {
    text: String,
    terms: usize,
    functions: usize,
}

impl Assembler {
    fn function(&mut self, name: &str) -> usize {
        self.text += &format!("function {}\n", name.to_uppercase());
        self.functions += 1;
        self.functions - 1
    }

    fn term<'a>(&mut self, tokens: &mut Peekable<impl Iterator<Item = &'a str>>) -> usize {
        let line = match tokens.next().unwrap() {
            "(" => {
                let mut line = format!("call {}", self.function(tokens.next().unwrap()));
                while tokens.next_if_eq(&")").is_none() {
                    line += &format!(" {}", self.term(tokens));
                }
                line
            }
            "t" => format!("call {}", self.function("true")),
            "f" => format!("call {}", self.function("false")),
            "nil" => "atom NIL".to_owned(),
            word if word.starts_with('\'') => format!("atom {}", word[1..].to_uppercase()),
            word if word.parse::<u128>().is_ok() => format!("nat {word}"),
            word => format!("var {}", word.to_uppercase()),
        };
        self.text += &format!("{line}\n");
        self.terms += 1;
        self.terms - 1
    }

    fn line(&mut self, line: &str) {
        let mut assembled = String::new();
        for piece in line.split_inclusive(['}', ']']) {
            let (before, inside) = piece.split_once(['{', '[']).unwrap_or((piece, ""));
            assembled += before;
            if let Some(name) = inside.strip_suffix(']') {
                assembled += &self.function(name).to_string();
            } else if let Some(term) = inside.strip_suffix('}') {
                let spaced = term.replace('(', " ( ").replace(')', " ) ");
                assembled += &self.term(&mut spaced.split_whitespace().peekable()).to_string();
            }
        }
        self.terms += usize::from(line.starts_with("nat "));
        self.text += &format!("{assembled}\n");
    }
}

pub fn check_in(logic: &str, script: &str) -> Output {
    let mut assembler = Assembler::default();
    let whole = format!("nqrs-certificate 1 {logic}; file main.ev; {script}; end");
    whole.split([';', '\n']).map(str::trim).for_each(|line| assembler.line(line));
    checker(&Project::new(&[("main.cert", &assembler.text)]), &["main.cert"])
}

#[track_caller]
pub fn valid(script: &str) -> Output {
    check_in("nqthm", script).exits(0)
}

#[track_caller]
pub fn invalid(script: &str, reason: &str) {
    check_in("nqthm", script).exits(1).says("invalid: ").says(reason);
}
