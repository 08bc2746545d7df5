//! Chooses the layout of each type, and the shells that it needs.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::layout::{Layout, Restriction, Shell, Variant};
use super::names::Names;
use super::problem::{Datatype, Problem};
use super::types::{Type, TypeId, Types};
use crate::logic::{Func, Term, deep};
use crate::syntax::Diagnostic;

/// More constants than this in one datatype would use up the shells, and become atoms.
const MAX_CONSTANT_SHELLS: usize = 12;

/// The restrictions on the fields of each constructor.
type Restrictions = Vec<Vec<Option<Restriction>>>;

#[derive(Default)]
pub struct Layouts {
    /// `None` while it is being worked out.
    by_type: FxHashMap<TypeId, Option<Rc<Layout>>>,
    /// Instances of a datatype that restrict their fields alike share their shells.
    shared: FxHashMap<(usize, Plan, Restrictions), Layout>,
    /// In the order in which they must be declared.
    pub shells: Vec<Rc<Shell>>,
    /// The accessors that are only applied after a test for their constructor.
    pub guarded_accessors: Vec<Func>,
}

impl Layouts {
    pub fn of(
        &mut self,
        id: TypeId,
        types: &mut Types,
        names: &mut Names,
    ) -> Result<Rc<Layout>, Diagnostic> {
        if let Some(known) = self.by_type.get(&id) {
            // A type that is met inside itself cannot restrict the field through which it is met.
            return Ok(known.clone().unwrap_or_default());
        }
        self.by_type.insert(id, None);
        let simple = |recognizers: &[Func], bottom| Layout {
            recognizers: recognizers.to_vec(),
            bottom: Some(bottom),
            is_exact: true,
            variants: Vec::new(),
        };
        let layout = match types.get(id).clone() {
            Type::Bool => simple(&[Func::TRUEP, Func::FALSEP], Term::T),
            Type::Natural => simple(&[Func::NUMBERP], Term::ZERO),
            Type::Anything(..) => Layout { is_exact: true, ..Layout::default() },
            Type::Integer | Type::Uninterpreted(..) => Layout::default(),
            Type::Data(datatype, _) => {
                let fields = types.fields(id)?;
                match fields.as_slice() {
                    [zero, successor] | [successor, zero]
                        if zero.is_empty() && *successor == [id] =>
                    {
                        let variant = |f: &Vec<TypeId>| {
                            if f.is_empty() {
                                Variant::Constant(Term::ZERO)
                            } else {
                                Variant::Successor
                            }
                        };
                        Layout {
                            variants: fields.iter().map(variant).collect(),
                            ..simple(&[Func::NUMBERP], Term::ZERO)
                        }
                    }
                    _ => deep(|| self.of_datatype(id, datatype, &fields, types, names))?,
                }
            }
        };
        let layout = Rc::new(layout);
        self.by_type.insert(id, Some(layout.clone()));
        Ok(layout)
    }

    fn of_datatype(
        &mut self,
        id: TypeId,
        datatype: usize,
        fields: &[Vec<TypeId>],
        types: &mut Types,
        names: &mut Names,
    ) -> Result<Layout, Diagnostic> {
        let problem: &Problem = types.problem;
        let plan = Plan::of(&problem.datatypes[datatype], id, fields);
        let mut is_exact = plan.atoms.is_empty();
        let mut restrictions = Restrictions::new();
        let mut qualifier = String::from("any");
        for of_constructor in fields {
            let mut restricted = Vec::new();
            for &field in of_constructor {
                let layout = self.of(field, types, names)?;
                let is_itself = field == id
                    && plan.shells.len() == 1
                    && plan.bottom.is_some()
                    && plan.atoms.is_empty();
                let restriction =
                    if is_itself { Some(Restriction::Itself) } else { layout.restriction() };
                is_exact &= restriction.is_some() || types.is_anything(field);
                if layout.restriction().is_some() {
                    qualifier = types.label(field);
                }
                restricted.push(restriction);
            }
            restrictions.push(restricted);
        }
        let key = (datatype, plan, restrictions);
        if !self.shared.contains_key(&key) {
            let layout =
                self.declare(&problem.datatypes[datatype], &key.1, &key.2, &qualifier, names);
            self.shared.insert(key.clone(), layout);
        }
        Ok(Layout { is_exact, ..self.shared[&key].clone() })
    }

    fn declare(
        &mut self,
        datatype: &Datatype,
        plan: &Plan,
        restrictions: &Restrictions,
        qualifier: &str,
        names: &mut Names,
    ) -> Layout {
        let mut layout =
            Layout { variants: vec![Variant::Successor; restrictions.len()], ..Layout::default() };
        for (position, members) in plan.shells.iter().enumerate() {
            let bottom = plan.bottom.filter(|_| position == 0);
            let type_name = if plan.shells.len() == 1 {
                &datatype.name
            } else {
                &datatype.constructors[members[0]].name
            };
            let shell = loop {
                let shell = new_shell(
                    datatype,
                    members,
                    bottom,
                    type_name,
                    &restrictions[members[0]],
                    qualifier,
                    names,
                );
                if shell.rule_names().iter().all(|name| names.reserve(name)) {
                    break Rc::new(shell);
                }
            };
            if let (Some(constructor), Some(func)) = (bottom, shell.bottom) {
                let value = Term::call(func, &[]);
                (layout.bottom, layout.variants[constructor]) =
                    (Some(value), Variant::Constant(value));
            }
            for (position, &member) in members.iter().enumerate() {
                layout.variants[member] = if shell.fields.is_empty() {
                    Variant::Constant(Term::call(shell.constructor, &[]))
                } else {
                    Variant::Object {
                        shell: shell.clone(),
                        tag: (members.len() > 1).then_some(position == 0),
                    }
                };
            }
            if !members.contains(&datatype.default) {
                self.guarded_accessors.extend(shell.fields.iter().map(|field| field.0));
            }
            layout.recognizers.push(shell.recognizer);
            self.shells.push(shell);
        }
        for &constructor in &plan.atoms {
            let name = names.fresh(&datatype.constructors[constructor].name, qualifier);
            layout.variants[constructor] = Variant::Constant(Term::literal_atom(name));
            layout.recognizers.clear();
        }
        layout
    }
}

/// Which constructors of a datatype become what.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Plan {
    /// The bottom object of the first shell.
    bottom: Option<usize>,
    /// The one or two constructors of each shell.
    shells: Vec<Vec<usize>>,
    atoms: Vec<usize>,
}

impl Plan {
    fn of(datatype: &Datatype, id: TypeId, fields: &[Vec<TypeId>]) -> Plan {
        let bottom = Some(datatype.default)
            .filter(|&default| fields.len() > 1 && fields[default].is_empty());
        let others = (0..fields.len()).filter(|&constructor| Some(constructor) != bottom);
        let (mut constants, proper): (Vec<usize>, Vec<usize>) =
            others.partition(|&c| fields[c].is_empty());
        // Shells cannot refer to later ones, so a recursive type is exact only as a single shell.
        if let (Some(_), [], &[first, second]) = (bottom, constants.as_slice(), proper.as_slice())
            && fields[first].contains(&id)
            && fields[first] == fields[second]
        {
            return Plan { bottom, shells: vec![proper], atoms: Vec::new() };
        }
        let atoms = constants.split_off(if constants.len() > MAX_CONSTANT_SHELLS {
            1
        } else {
            constants.len()
        });
        Plan {
            bottom,
            shells: constants.into_iter().chain(proper).map(|c| vec![c]).collect(),
            atoms,
        }
    }
}

fn new_shell(
    datatype: &Datatype,
    members: &[usize],
    bottom: Option<usize>,
    type_name: &str,
    restrictions: &[Option<Restriction>],
    qualifier: &str,
    names: &mut Names,
) -> Shell {
    let first = &datatype.constructors[members[0]];
    let mut fields = Vec::new();
    if members.len() > 1 {
        let truth_value = Restriction::OneOf(vec![Func::TRUEP, Func::FALSEP], Term::T);
        fields
            .push((names.function(&format!("is-{}", first.name), qualifier, 1), Some(truth_value)));
    }
    for ((name, _), restriction) in first.fields.iter().zip(restrictions) {
        fields.push((names.function(name, qualifier, 1), restriction.clone()));
    }
    let spellings: Vec<&str> =
        members.iter().map(|&member| &*datatype.constructors[member].name).collect();
    Shell {
        span: datatype.span,
        constructor: names.function(&spellings.join("-or-"), qualifier, fields.len()),
        bottom: bottom
            .map(|bottom| names.function(&datatype.constructors[bottom].name, qualifier, 0)),
        recognizer: names.function(&format!("{type_name}-p"), qualifier, 1),
        fields,
    }
}
