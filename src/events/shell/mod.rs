//! `add-shell`: a new type, with its constructor, recognizer, accessors and bottom object.

mod axioms;

use std::sync::Arc;

use super::admission::Admission;
use super::form::{self, Command};
use super::rules::{self, Classes};
use super::{Dialect, Error, Rejection};
use crate::logic::{Field, Func, Name, Prescription, Role, Type, TypeSet};
use crate::syntax::Sexp;
use crate::world::{Change, Declaration, EventKind, Piece, Shell};
use axioms::{Axiom, Storage};

const NQTHM_SHELL_LIMIT: usize = 31;
/// The rules of a shell grow with the square of this.
const COMPONENT_LIMIT: usize = 500;

/// The values that a component may hold.
struct Restriction {
    /// `one-of` the recognizers, or else `none-of` them.
    positive: bool,
    recognizers: Vec<Func>,
}

impl Restriction {
    fn admits(&self) -> TypeSet {
        let listed = self.recognizers.iter().filter_map(|recognizer| recognizer.recognizes());
        let listed = listed.fold(TypeSet::EMPTY, |all, shell| all | shell.set());
        if self.positive { listed } else { !listed }
    }
}

struct Component {
    accessor: Func,
    restriction: Restriction,
    field: Field,
}

pub fn add_shell(admission: &mut Admission, command: Command) -> Result<(), Rejection> {
    let usage = "(add-shell constructor bottom recognizer ((accessor restriction default) ...))";
    let [constructor, bottom, recognizer, components] = command.exactly(usage)?;
    let limit = if admission.dialect == Dialect::Nqthm { NQTHM_SHELL_LIMIT } else { Type::LIMIT };
    let number = Type::numbered(admission.world.shells().len()).filter(|new| new.index() < limit);
    let number = number.ok_or_else(|| Error::TooManyShells(limit).at(command.form))?;

    let mut names = Vec::new();
    let mut new_name = |form: &Sexp| match admission.further_name(form, &mut names)? {
        // The generated rules use `a-` as a second variable beside the accessor's name `a`.
        name if name.text().ends_with('-') => Err(Error::TrailingHyphen(name).at(form)),
        name => Ok(name),
    };
    let name = new_name(constructor)?;
    let bottom = if bottom.is_nil() { None } else { Some(new_name(bottom)?) };
    let bottom = bottom.map(|name| admission.symbol(name, 0, Role::Bottom(number)));
    let recognizer = admission.symbol(new_name(recognizer)?, 1, Role::Recognizer(number));
    if components.parts().0.len() > COMPONENT_LIMIT {
        return Err(Error::TooManyComponents(COMPONENT_LIMIT).at(components));
    }
    let mut parts = Vec::new();
    for (position, component) in form::list(components, "a list of components")?.iter().enumerate()
    {
        let [accessor, restriction, default] =
            form::tuple(component, "a component (accessor restriction default)")?;
        let accessor = new_name(accessor)?;
        let restriction = read_restriction(admission, recognizer, restriction)?;
        let field = read_field(admission, bottom, restriction.admits(), default)?;
        let accessor =
            admission.symbol(accessor, 1, Role::Accessor { shell: number, position, field });
        parts.push(Component { accessor, restriction, field });
    }
    let fields = Vec::leak(parts.iter().map(|part| part.field).collect());
    let constructor = admission.symbol(name, parts.len(), Role::Constructor(number, fields));
    let accessors = parts.iter().map(|part| part.accessor).collect();
    let shell = Shell { number, constructor, bottom, recognizer, accessors };

    let axioms = axioms::of(&shell, &parts);
    for axiom in &axioms {
        admission.check_new(axiom.name).map_err(|error| error.at(command.form))?;
        if names.contains(&axiom.name) {
            return Err(Error::Repeated(axiom.name).at(command.form));
        }
        names.push(axiom.name);
    }
    introduce(admission, name, shell, &parts);
    for Axiom { name, storage, formula } in axioms {
        admission.world.apply(Change::Own(name));
        match storage {
            Storage::Class(class) => {
                rules::add(admission, name, &Classes::only(class), formula, command.form)?;
            }
            Storage::Verbatim(func) => {
                let rule =
                    Piece { hypotheses: Vec::new(), conclusion: formula }.rule_as_written(name);
                admission.world.apply(Change::AddRule(func, Arc::new(rule)));
            }
        }
    }
    Ok(())
}

fn introduce(admission: &mut Admission, name: Name, shell: Shell, parts: &[Component]) {
    admission.begin(name, EventKind::AddShell, None);
    let built_in = admission.is_booting();
    let declaration =
        Declaration { definition: None, built_in, primitive: true, total: true, opaque: false };
    let builders = shell.bottom.into_iter().chain([shell.constructor]);
    let functions = (builders.map(|func| (func, shell.number.set())))
        .chain([(shell.recognizer, TypeSet::BOOLEAN)])
        .chain(parts.iter().map(|part| (part.accessor, part.field.admits)));
    for (func, types) in functions {
        admission.world.apply(Change::Declare(func, declaration.clone()));
        admission.prescribe(func, Prescription::of(types));
    }
    admission.world.apply(Change::AddShell(Arc::new(shell)));
}

/// The function that `form` names: one that exists, or the `new` one of this shell.
fn old_or_new(admission: &Admission, new: Option<Func>, form: &Sexp) -> Result<Func, Rejection> {
    super::translate::function(&admission.world, new.as_slice(), form)
}

fn read_restriction(
    admission: &Admission,
    new_recognizer: Func,
    form: &Sexp,
) -> Result<Restriction, Rejection> {
    let Some((head @ ("ONE-OF" | "NONE-OF"), listed)) = form.as_call() else {
        return Err(Error::Expected("(one-of recognizer ...) or (none-of recognizer ...)").at(form));
    };
    let recognizer = |form| match old_or_new(admission, Some(new_recognizer), form)? {
        func if func.recognizes().is_some() => Ok(func),
        _ => Err(Error::Expected("the recognizer of a shell").at(form)),
    };
    let recognizers = listed.iter().map(recognizer).collect::<Result<_, _>>()?;
    Ok(Restriction { positive: head == "ONE-OF", recognizers })
}

fn read_field(
    admission: &Admission,
    new_bottom: Option<Func>,
    admits: TypeSet,
    form: &Sexp,
) -> Result<Field, Rejection> {
    let default = old_or_new(admission, new_bottom, form)?;
    let is_bottom = matches!(default.role(), Role::Bottom(_));
    if !is_bottom && default != Func::TRUE && default != Func::FALSE {
        return Err(Error::Expected("true, false or a bottom object such as zero").at(form));
    }
    // The accessor returns the default on other objects, yet has the restriction as its type.
    if !default.builds().is_some_and(|shell| shell.set().within(admits)) {
        return Err(Error::DefaultNotAdmitted(default).at(form));
    }
    Ok(Field { admits, default })
}
