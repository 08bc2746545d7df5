//! `add-shell`: a new type, with its constructor, recognizer and accessors.

use crate::error::{Result, invalid, require};
use crate::reader::Sexp;
use crate::term::Func;
use crate::theory::{BOOLEAN, Field, Role, Shell, Theory, Types};

const MAX_SHELLS: usize = 63;

impl Theory {
    pub fn add_shell(
        &mut self,
        name: &str,
        bottom: &Sexp,
        recognizer: &str,
        specs: &[Sexp],
    ) -> Result<()> {
        let shell = self.shells.len();
        require!(shell < MAX_SHELLS, "there are too many shells");
        let constructor =
            self.shell_function(name, specs.len(), Role::Constructor(shell), 1 << shell)?;
        self.shell_function(recognizer, 1, Role::Recognizer(shell), BOOLEAN)?;
        self.shells.push(Shell { constructor, bottom: None, fields: Vec::new(), only: None });
        if !bottom.is("NIL") {
            let bottom =
                self.shell_function(bottom.symbol()?, 0, Role::Bottom(shell), 1 << shell)?;
            self.shells[shell].bottom = Some(self.call(bottom, &[]));
        } else if specs.is_empty() {
            self.shells[shell].only = Some(self.call(constructor, &[]));
        }
        for (position, spec) in specs.iter().enumerate() {
            let [accessor, restriction, default] = spec.tuple()?;
            let admits = self.restriction(restriction)?;
            let default = self.checked_call(self.function(default.symbol()?)?, &[])?;
            let is_admitted = self.is_constant(default) && self.own_types(default) & admits != 0;
            require!(is_admitted, "a default does not meet its restriction");
            let accessor = self.shell_function(
                accessor.symbol()?,
                1,
                Role::Accessor(shell, position),
                admits,
            )?;
            self.shells[shell].fields.push(Field { accessor, admits, default });
        }
        Ok(())
    }

    fn shell_function(
        &mut self,
        name: &str,
        arity: usize,
        role: Role,
        types: Types,
    ) -> Result<Func> {
        let func = self.declare(name, arity)?;
        (self[func].role, self[func].types) = (role, types);
        self.make_primitive(func);
        Ok(func)
    }

    fn restriction(&self, form: &Sexp) -> Result<Types> {
        let Some((kind @ ("ONE-OF" | "NONE-OF"), recognizers)) = form.as_call() else {
            return Err(invalid!("a restriction is expected"));
        };
        let listed = recognizers.iter().try_fold(0, |listed: Types, name| {
            match self[self.function(name.symbol()?)?].role {
                Role::Recognizer(shell) => Ok(listed | 1 << shell),
                _ => Err(invalid!("a recognizer is expected")),
            }
        })?;
        Ok(if kind == "ONE-OF" { listed } else { !listed })
    }
}
