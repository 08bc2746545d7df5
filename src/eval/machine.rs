//! The stack machine. Calls take no native stack, so recursion is limited by memory alone.

use super::code::{Compiled, Instruction, Primitive, Route, is_interpreted};
use super::limits::{GiveUp, STACK_LIMIT};
use super::memo::Recall;
use super::value::{Repr, Value};
use super::{Evaluator, compile, lists, numbers};
use crate::logic::Func;

#[derive(Default)]
pub(super) struct Stacks {
    pub values: Vec<Value>,
    frames: Vec<Frame>,
    /// The slots of the current call are the last ones, in reverse.
    slots: Vec<Option<Value>>,
}

/// Where to go on after a call.
#[derive(Clone, Copy)]
struct Frame {
    address: u32,
    base: u32,
    /// Whether the call counts towards the evaluation depth.
    partial: bool,
    /// Whether the memo waits for its result.
    awaited: bool,
}

impl Stacks {
    /// Also gives back the memory that a deep recursion took.
    pub fn clear(&mut self) {
        const KEPT: usize = 1 << 12;
        self.values.clear();
        self.frames.clear();
        self.slots.clear();
        self.values.shrink_to(KEPT);
        self.frames.shrink_to(KEPT);
        self.slots.shrink_to(KEPT);
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Value {
        self.values.pop().expect("compiled code keeps the stack balanced")
    }

    #[inline(always)]
    fn slot(&mut self, slot: u32) -> &mut Option<Value> {
        let index = self.slots.len() - 1 - slot as usize;
        &mut self.slots[index]
    }

    #[inline(always)]
    fn suspend(
        &mut self,
        address: usize,
        base: usize,
        partial: bool,
    ) -> Result<&mut Frame, GiveUp> {
        if self.frames.len() + self.values.len() + self.slots.len() > STACK_LIMIT {
            return Err(GiveUp::OutOfStack);
        }
        Ok(self.frames.push_mut(Frame {
            address: address as u32,
            base: base as u32,
            partial,
            awaited: false,
        }))
    }
}

impl Evaluator<'_> {
    /// Applies `func` to the values on top of the stack, and pops them.
    pub(super) fn invoke(&mut self, func: Func) -> Result<Value, GiveUp> {
        if let Some(primitive) = Primitive::of(func) {
            return self.primitive(primitive);
        }
        if func == Func::IF {
            let (otherwise, then) = (self.stacks.pop(), self.stacks.pop());
            return Ok(if self.stacks.pop().is_true() { then } else { otherwise });
        }
        if is_interpreted(func) { self.interpret(func) } else { self.run_body(func) }
    }

    /// As `invoke`, but by the definition of `func`.
    pub(super) fn run_body(&mut self, func: Func) -> Result<Value, GiveUp> {
        let routine = self.code.routine(func);
        let callee = self.enter(routine)?;
        let value = self.execute(callee.entry, self.stacks.values.len() - func.arity())?;
        if callee.partial {
            self.meter.leave_partial();
        }
        Ok(value)
    }

    #[inline(always)]
    fn enter(&mut self, routine: u32) -> Result<Compiled, GiveUp> {
        let callee = match self.code.routines[routine as usize].compiled {
            Some(compiled) => compiled,
            None => self.compile_routine(routine as usize),
        };
        self.meter.spend(callee.steps.into())?;
        if callee.partial {
            self.meter.enter_partial()?;
        }
        Ok(callee)
    }

    #[cold]
    fn compile_routine(&mut self, routine: usize) -> Compiled {
        let func = self.code.routines[routine].func;
        let visible = self.view.function(func);
        let entry = self.code.next_address();
        match visible.definition() {
            Some(it) => {
                _ = compile::body(self.view, &mut self.code, Some(func), it.body, &it.formals)
            }
            None => {
                self.code.instructions.extend([Instruction::Undefined(func), Instruction::Return])
            }
        }
        let compiled = Compiled {
            entry,
            arity: func.arity() as u32,
            steps: self.code.steps_from(entry),
            partial: !visible.is_total() && func != Func::EVAL,
        };
        self.code.routines[routine].compiled = Some(compiled);
        compiled
    }

    /// Runs the code at `entry`, whose locals start at `base`, and pops them.
    pub(super) fn execute(&mut self, entry: u32, mut base: usize) -> Result<Value, GiveUp> {
        let floor = self.stacks.frames.len();
        let mut address = entry as usize;
        loop {
            let instruction = self.code.instructions[address];
            address += 1;
            let mut jump_if = |condition: bool, target: u32| {
                if condition {
                    address = target as usize;
                }
            };
            let stacks = &mut self.stacks;
            match instruction {
                Instruction::Local(local) => {
                    let value = stacks.values[base + local as usize].clone();
                    stacks.values.push(value);
                }
                Instruction::Follow { local, route } => {
                    let value = follow(&stacks.values[base + local as usize], route);
                    stacks.values.push(value);
                }
                Instruction::Constant(index) => {
                    stacks.values.push(self.code.constants[index as usize].clone());
                }
                Instruction::Unbound(name) => return Err(GiveUp::Unbound(name)),
                Instruction::Primitive(primitive) => {
                    let value = self.primitive(primitive)?;
                    self.stacks.values.push(value);
                }
                Instruction::Interpret(func) => {
                    let value = self.interpret(func)?;
                    self.stacks.values.push(value);
                }
                Instruction::Skip(scan) => {
                    let [list, key] = [scan.list, scan.key].map(|local| base + usize::from(local));
                    stacks.values[list] =
                        scan.skip(&stacks.values[list], &stacks.values[key], &mut self.meter)?;
                }
                Instruction::Recall { site, routine } => {
                    let args =
                        stacks.values.len() - self.code.routines[routine as usize].func.arity();
                    match self.code.memo.recall(
                        site,
                        routine,
                        &stacks.values[args..],
                        self.meter.steps(),
                    ) {
                        Recall::Ignored => {}
                        Recall::Known(value) => {
                            self.meter.spend(1)?;
                            stacks.values.truncate(args);
                            stacks.values.push(value);
                            address += 1;
                        }
                        Recall::Awaited => {
                            let callee = self.enter(routine)?;
                            let frame = self.stacks.suspend(address + 1, base, callee.partial)?;
                            frame.awaited = true;
                            (address, base) = (callee.entry as usize, args);
                        }
                    }
                }
                Instruction::Undefined(func) => {
                    let model = self.model.as_ref().ok_or(GiveUp::Undefined(func))?;
                    let value = model(func, &stacks.values[base..]);
                    stacks.values.push(value);
                }
                Instruction::Call(routine) | Instruction::TailCall(routine) => {
                    let callee = self.enter(routine)?;
                    let args = self.stacks.values.len() - callee.arity as usize;
                    if matches!(instruction, Instruction::TailCall(_)) && !callee.partial {
                        self.stacks.values.drain(base..args);
                    } else {
                        self.stacks.suspend(address, base, callee.partial)?;
                        base = args;
                    }
                    address = callee.entry as usize;
                }
                Instruction::Return => {
                    let value = stacks.pop();
                    stacks.values.truncate(base);
                    let above_floor = stacks.frames.len() > floor;
                    let Some(frame) = stacks.frames.pop_if(|_| above_floor) else {
                        return Ok(value);
                    };
                    if frame.partial {
                        self.meter.leave_partial();
                    }
                    if frame.awaited {
                        self.code.memo.finish(&value, self.meter.steps());
                    }
                    stacks.values.push(value);
                    (address, base) = (frame.address as usize, frame.base as usize);
                }
                Instruction::Jump(target) => jump_if(true, target),
                Instruction::JumpIf { truth, target } => {
                    jump_if(stacks.pop().is_true() == truth, target);
                }
                Instruction::JumpIfEqual { truth, target } => {
                    let (right, left) = (stacks.pop(), stacks.pop());
                    jump_if(lists::equal(&left, &right, &mut self.meter)? == truth, target);
                }
                Instruction::JumpIfLocalZerop { truth, local, target } => {
                    jump_if(numbers::zerop(&stacks.values[base + local as usize]) == truth, target);
                }
                Instruction::JumpIfLocalIs { types, local, target } => {
                    jump_if(
                        stacks.values[base + local as usize].shell().set().meets(types),
                        target,
                    );
                }
                Instruction::Reserve(count) => {
                    stacks.slots.resize(stacks.slots.len() + count as usize, None);
                }
                Instruction::Release(count) => {
                    stacks.slots.truncate(stacks.slots.len() - count as usize);
                }
                Instruction::Force { slot, target } => match stacks.slot(slot).clone() {
                    Some(value) => stacks.values.push(value),
                    None => {
                        stacks.suspend(address, base, false)?;
                        address = target as usize;
                    }
                },
                Instruction::Settle(slot) => {
                    *stacks.slot(slot) = stacks.values.last().cloned();
                    address = stacks.frames.pop().expect("a slot was forced").address as usize;
                }
            }
        }
    }

    #[inline(always)]
    fn primitive(&mut self, primitive: Primitive) -> Result<Value, GiveUp> {
        let (stacks, meter) = (&mut self.stacks, &mut self.meter);
        if let Primitive::Build(func) = primitive {
            let args = stacks.values.len() - func.arity();
            return Ok(Value::build(func, stacks.values.drain(args..)));
        }
        let last = stacks.pop();
        Ok(match primitive {
            Primitive::Car => last.car(),
            Primitive::Cdr => last.cdr(),
            Primitive::Cons => Value::cons(stacks.pop(), last),
            Primitive::Add1 | Primitive::Sub1 => {
                meter.spend(numbers::cost(&last))?;
                let up = matches!(primitive, Primitive::Add1);
                if up { numbers::add1(&last) } else { numbers::sub1(&last) }
            }
            Primitive::Equal => Value::bool(lists::equal(&stacks.pop(), &last, meter)?),
            Primitive::Lessp => Value::bool(numbers::lessp(&stacks.pop(), &last)),
            Primitive::Zerop => Value::bool(numbers::zerop(&last)),
            Primitive::Is(types) => Value::bool(last.shell().set().meets(types)),
            Primitive::Arithmetic(operation) => operation.apply(&stacks.pop(), &last, meter)?,
            Primitive::Access(accessor) => last.access(accessor),
            Primitive::Count => lists::count(&last, meter)?,
            Primitive::Member => lists::member(&stacks.pop(), &last, meter)?,
            Primitive::Assoc => lists::assoc(&stacks.pop(), &last, meter)?,
            Primitive::Append => lists::append(&stacks.pop(), &last, meter)?,
            Primitive::Build(_) => unreachable!("constructors were dealt with"),
        })
    }
}

/// Takes the `car`s and `cdr`s of `route`, without touching the counts of the pairs passed.
#[inline(always)]
fn follow(mut value: &Value, mut route: Route) -> Value {
    while let (Repr::Pair(pair), 2..) = (&value.0, route) {
        value = if route & 1 == 0 { &pair.head } else { &pair.tail };
        route >>= 1;
    }
    let mut value = value.clone();
    while route > 1 {
        value = if route & 1 == 0 { value.car() } else { value.cdr() };
        route >>= 1;
    }
    value
}
