//! A StableHLO op, which nothing has verified: each way to read it checks what it gives.

use std::fmt::Display;

use arr_ir::{Attr, Builder, DataType, Error, Op, Result, Type, Value};

/// The types of the elements of an op's operands and results.
pub struct DataTypes([Vec<DataType>; 2]);

impl DataTypes {
    pub fn of(op: Op) -> Self {
        Self(
            [op.operands(), op.results()]
                .map(|all| all.iter().filter_map(|it| it.ty().data_type()).collect()),
        )
    }
}

pub fn refusal(op: Op, reason: impl Display) -> Error {
    op.error(format_args!("cannot be imported: {reason}"))
}

/// Why we take no op of this name, with what to do about it.
fn exclusion(mnemonic: &str) -> Option<&'static str> {
    Some(match mnemonic {
        "all_gather"
        | "all_reduce"
        | "all_to_all"
        | "collective_broadcast"
        | "collective_permute"
        | "reduce_scatter"
        | "cross-replica-sum"
        | "manual_computation" => {
            "it is a collective; export the program for one device, and run it with --grid"
        }
        "infeed" | "outfeed" | "send" | "recv" => {
            "it talks to the host; pass the data as arguments and results"
        }
        "uniform_quantize" | "uniform_dequantize" => {
            "it is quantised; export integers and their scales as plain arrays"
        }
        "rng" => "it has no seed; use rng_bit_generator, as jax.random does",
        _ => return None,
    })
}

/// Checks what holds of every op that we take.
pub fn expect_well_formed(op: Op) -> Result {
    if let Some(reason) = exclusion(op.mnemonic()) {
        return Err(refusal(op, reason));
    }
    if !op.follows_its_operands() {
        return Err(refusal(op, "expected its operands to be defined above it"));
    }
    if op.blocks().len() != op.regions().len() || op.regions().contains(&None) {
        return Err(refusal(op, "expected one block in each region"));
    }
    let is_plain = |ty: &Type| ty.is_tensor() && ty.encoding().is_none() && ty.data_type().is_some();
    let Some(ty) = op.operands().into_iter().chain(op.defined()).map(Value::ty).find(|ty| !is_plain(ty))
    else {
        return Ok(());
    };
    let advice = match ty.element_type().to_string() {
        name if name.starts_with("!quant") => "export quantised values as plain integers and their scales",
        _ if ty.is_tensor() && ty.data_type().is_none() => {
            "convert it to Booleans, to integers of 8 to 64 bits, or to floats of 16 to 64 bits before exporting"
        }
        _ => "export ranked tensors with no bounds or sparsity",
    };
    Err(refusal(op, format_args!("it has the type {ty}; {advice}")))
}

pub struct Hlo {
    pub op: Op,
    /// Before the op.
    pub b: Builder,
    pub operands: Vec<Value>,
    /// The type of each operand's elements.
    pub takes: Vec<DataType>,
    gives: Vec<DataType>,
}

impl Hlo {
    pub fn new(op: Op, DataTypes([takes, gives]): DataTypes) -> Self {
        Self { op, b: Builder::before(op), operands: op.operands(), takes, gives }
    }

    /// The same op on other `operands`, with `ty` for the elements of them all and of its results.
    pub fn in_type(&self, operands: Vec<Value>, ty: DataType) -> Self {
        Self { takes: vec![ty; operands.len()], gives: vec![ty; self.gives.len()], operands, ..*self }
    }

    /// The same op, on other operands of the same elements.
    pub fn on(&self, operands: Vec<Value>) -> Self {
        Self { operands, takes: self.takes.clone(), gives: self.gives.clone(), ..*self }
    }

    pub fn mnemonic(&self) -> &'static str {
        self.op.mnemonic()
    }

    pub fn refuse(&self, reason: impl Display) -> Error {
        refusal(self.op, reason)
    }

    pub fn expect(&self, holds: bool, expected: impl Display, got: impl Display) -> Result {
        if holds { Ok(()) } else { Err(self.refuse(format_args!("expected {expected}, but got {got}"))) }
    }

    pub fn expect_count(&self, what: &str, expected: usize, got: usize) -> Result {
        self.expect(expected == got, format_args!("{expected} {what}"), got)
    }

    pub fn expect_rank(&self, array: Value, rank: usize) -> Result {
        self.expect(array.ty().rank() == rank, format_args!("an operand of rank {rank}"), array.ty())
    }

    /// Checks that `array` has the elements of `model`, and the given `rank`.
    pub fn expect_like(&self, array: Value, model: Value, rank: usize) -> Result {
        let element = model.ty().element_type();
        self.expect(
            array.ty().element_type() == element,
            format_args!("elements of type {element}"),
            array.ty(),
        )?;
        self.expect_rank(array, rank)
    }

    /// The first `N` operands.
    pub fn first<const N: usize>(&self) -> Result<[Value; N]> {
        let missing =
            || self.refuse(format_args!("expected at least {N} operands, but got {}", self.operands.len()));
        self.operands.first_chunk().copied().ok_or_else(missing)
    }

    /// The type of the last result.
    pub fn result(&self) -> Result<Type> {
        self.op.result_types().pop().ok_or_else(|| self.refuse("expected a result, but got none"))
    }

    /// The type of the last result's elements.
    pub fn gives(&self) -> Result<DataType> {
        self.result().map(|_| self.gives[self.gives.len() - 1])
    }

    fn read<T>(&self, name: &str, kind: &str, parse: impl FnOnce(Attr) -> Option<T>) -> Result<T> {
        self.op
            .attr(name)
            .and_then(parse)
            .ok_or_else(|| self.refuse(format_args!("expected {kind} for '{name}'")))
    }

    pub fn number(&self, name: &str) -> Result<i64> {
        self.read(name, "an integer", Attr::as_int)
    }

    /// A truth, which is false if it is left out.
    pub fn flag(&self, name: &str) -> bool {
        self.op.attr(name).and_then(Attr::as_int).is_some_and(|truth| truth != 0)
    }

    pub fn string(&self, name: &str) -> Result<&'static str> {
        self.read(name, "a string", Attr::as_str)
    }

    /// The text of an attribute between its angle brackets.
    pub fn text(&self, name: &str) -> Result<String> {
        self.read(name, "one of StableHLO's attributes", |it| {
            Some(it.to_string().split_once('<')?.1.strip_suffix('>')?.to_owned())
        })
    }

    /// The case of an enumeration.
    pub fn word(&self, name: &str) -> Result<String> {
        Ok(self.text(name)?.split_whitespace().next_back().unwrap_or_default().to_owned())
    }

    /// A list of integers or truths, of any length.
    pub fn list(&self, name: &str) -> Result<Vec<i64>> {
        self.read(name, "a list of integers", |list| {
            let truths = || {
                let text = list.to_string();
                Some(
                    text.strip_prefix("array<i1")?
                        .split(' ')
                        .skip(1)
                        .map(|it| it.starts_with('t').into())
                        .collect(),
                )
            };
            list.as_ints().or_else(truths).or_else(|| list.int_elements(2 * arr_ir::MAX_RANK))
        })
    }

    /// A list of `count` numbers, none below `least`. If there is a `default`, it may be left out.
    pub fn numbers(&self, name: &str, count: usize, least: i64, default: Option<i64>) -> Result<Vec<i64>> {
        let numbers = match (self.op.attr(name), default) {
            (None, Some(default)) => vec![default; count],
            _ => self.list(name)?,
        };
        let fits = numbers.len() == count && numbers.iter().all(|&number| number >= least);
        let bound = if least == i64::MIN { String::new() } else { format!(" from {least} up") };
        self.expect(fits, format_args!("{count} numbers{bound} for '{name}'"), format_args!("{numbers:?}"))?;
        Ok(numbers)
    }

    /// The numbers of the field `key` of a structured attribute, which leaves out those that have none.
    pub fn field(&self, name: &str, key: &str) -> Result<Vec<i64>> {
        let text = format!(",{}", self.text(name)?.replace(char::is_whitespace, ""));
        let Some((_, rest)) = text.split_once(&format!(",{key}=")) else { return Ok(Vec::new()) };
        let value = rest.strip_prefix('[').map_or(rest.split(',').next(), |list| list.split(']').next());
        let numbers = value
            .unwrap_or_default()
            .split_terminator(',')
            .map(str::parse)
            .collect::<std::result::Result<_, _>>();
        numbers.map_err(|_| self.refuse(format_args!("expected integers for '{key}'")))
    }

    /// `numbers` as different axes of an array of `rank`.
    pub fn axes(&self, what: &str, numbers: &[i64], rank: usize) -> Result<Vec<usize>> {
        let is_new =
            |(i, axis): (usize, &i64)| (0..rank as i64).contains(axis) && !numbers[..i].contains(axis);
        let expected = format_args!("different axes below {rank} for '{what}'");
        self.expect(numbers.iter().enumerate().all(is_new), expected, format_args!("{numbers:?}"))?;
        Ok(numbers.iter().map(|&axis| axis as usize).collect())
    }

    pub fn axis(&self, name: &str, rank: usize) -> Result<usize> {
        Ok(self.axes(name, &[self.number(name)?], rank)?[0])
    }

    pub fn axis_list(&self, name: &str, rank: usize) -> Result<Vec<usize>> {
        self.axes(name, &self.list(name)?, rank)
    }

    /// Two fields of the attribute `name` that list axes, of which none is in both.
    pub fn axis_fields(&self, name: &str, keys: [&str; 2], rank: usize) -> Result<[Vec<usize>; 2]> {
        let first = self.field(name, keys[0])?;
        let mut axes = self.axes(name, &[&first[..], &self.field(name, keys[1])?].concat(), rank)?;
        let second = axes.split_off(first.len());
        Ok([axes, second])
    }
}

/// The axes below `rank` that are in none of the lists.
pub fn other_axes(rank: usize, lists: &[&[usize]]) -> Vec<usize> {
    (0..rank).filter(|axis| !lists.iter().any(|list| list.contains(axis))).collect()
}
