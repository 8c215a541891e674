//! When two kernels can be one function: they differ in nothing but their locations and their [`Offset`]s.

use std::collections::HashMap;

use arr_analysis::effects;
use arr_ir::func::{Call, Func, Symbols};
use arr_ir::{Attr, Block, Context, Dialect, Op, Opcode, Type, Use, Value};

use super::offsets::Offset;

/// All that a kernel says, in order. Values go by number.
#[derive(Default, PartialEq, Eq, Hash)]
pub struct Key(Vec<Token>);

#[derive(PartialEq, Eq, Hash)]
enum Token {
    Op(&'static str),
    Attribute(&'static str, Attr),
    Use(usize),
    /// A constant counts where it is used, as one may serve two ends in this kernel and not in that.
    Constant(Attr),
    Offset,
    Definition(Type),
    Region,
    Block,
    End,
    /// Which of the [`Sites`] a fault here names. Sites that coincide in one kernel must in the other.
    Site(Option<usize>),
    /// A kernel that calls a function cannot tell that one's faults from its own, and so is never relocated.
    Fixed(String),
}

/// The distinct places that a kernel's faults may name, as `file:line:column`.
#[derive(Default)]
pub struct Sites(Vec<String>);

impl Sites {
    /// The value of `arr.relocations` that turns these into the `other` sites of an equal kernel, unless they are the same.
    pub fn relocations_to(&self, other: &Self, context: Context) -> Option<Attr> {
        let moved = self.0.iter().zip(&other.0).filter(|(from, to)| from != to);
        let entries: Vec<_> = moved.map(|(from, to)| (from.as_str(), Attr::string(context, to))).collect();
        (!entries.is_empty()).then(|| Attr::dictionary(context, &entries))
    }
}

pub fn describe(kernel: Func, symbols: &Symbols) -> (Key, Sites, Vec<Offset>) {
    let mut description = Description::default();
    let attributes = kernel.attrs().into_iter().filter(|&(name, _)| name != "sym_name");
    description.key.0.extend(attributes.map(|(name, value)| Token::Attribute(name, value)));
    description.block(kernel.body());
    let Description { mut key, sites, offsets, .. } = description;
    if kernel.find_all(Call::of).iter().any(|call| symbols.function(call.callee()).is_some()) {
        key.0.extend(sites.0.iter().cloned().map(Token::Fixed));
    }
    (key, sites, offsets)
}

#[derive(Default)]
struct Description {
    key: Key,
    sites: Sites,
    offsets: Vec<Offset>,
    site_numbers: HashMap<String, usize>,
    numbers: HashMap<Value, usize>,
}

impl Description {
    fn number(&mut self, value: Value) -> usize {
        let next = self.numbers.len();
        *self.numbers.entry(value).or_insert(next)
    }

    fn define(&mut self, values: Vec<Value>) {
        for value in values {
            self.number(value);
            self.key.0.push(Token::Definition(value.ty()));
        }
    }

    fn block(&mut self, block: Block) {
        self.key.0.push(Token::Block);
        self.define(block.args());
        block.ops().into_iter().filter(|op| !op.is(Opcode::Constant)).for_each(|op| self.op(op));
    }

    fn op(&mut self, op: Op) {
        self.key.0.push(Token::Op(op.name()));
        self.key.0.extend(op.attrs().into_iter().map(|(name, value)| Token::Attribute(name, value)));
        for (position, operand) in op.operands().into_iter().enumerate() {
            let token = match (Offset::of(Use { user: op, position }, operand), operand.constant()) {
                (Some(offset), _) => {
                    self.offsets.push(offset);
                    Token::Offset
                }
                (_, Some(constant)) => Token::Constant(constant),
                _ => Token::Use(self.number(operand)),
            };
            self.key.0.push(token);
        }
        if may_name_its_site(op) {
            let site = op.location().position().map(|position| self.site(position.to_string()));
            self.key.0.push(Token::Site(site));
        }
        for first in op.regions() {
            self.key.0.push(Token::Region);
            std::iter::successors(first, |block| block.next()).for_each(|block| self.block(block));
        }
        self.key.0.push(Token::End);
        self.define(op.results());
    }

    fn site(&mut self, place: String) -> usize {
        *self.site_numbers.entry(place).or_insert_with_key(|place| {
            self.sites.0.push(place.clone());
            self.sites.0.len() - 1
        })
    }
}

fn may_name_its_site(op: Op) -> bool {
    use Opcode::{ArrYield, Cast, Dim, Load, Parallel, Reload, Store};
    op.dialect() == Dialect::Arr
        && !effects::is_primitive(op)
        && !matches!(op.opcode(), ArrYield | Cast | Dim | Load | Parallel | Reload | Store)
}
