//! Describes the collective code of a module to the search.

use std::collections::HashMap;

use crate::footprint::{Scope, Site, collective_ops, space_of};
use arr_analysis::CallGraph;
use arr_analysis::flow::{is_control_flow, targets};
use arr_dialect::facts::Typed;
use arr_dialect::{Distribute, MAPPED, Update};
use arr_distribution::{GridRequest, Mapping};
use arr_ir::func::{Call, Func};
use arr_ir::{Attr, Location, Op, Opcode, Result, Type, Use, Value};
use arr_placement::{Array, Flow, Nest, Program};

use crate::place::expression;

/// A program for the search, with the IR that each part of it stands for.
pub struct Description<'a> {
    pub program: Program,
    /// The place of each array among the program's. Values that must have one type share it.
    pub arrays: HashMap<Value, usize>,
    /// That of each function's results.
    pub results: HashMap<(Func, usize), usize>,
    /// The operands that must have the mapping of some array.
    pub handed: Vec<(Use, usize)>,
    /// The arrays that an op needs whole.
    pub gathered: Vec<(Value, Op)>,
    /// The site of each nest, and the op of each of its nodes.
    pub nests: Vec<(Site, Vec<Option<Op>>)>,
    pub scope: &'a Scope,
    calls: &'a CallGraph,
    request: &'a GridRequest,
}

/// The parameter and result types of `func`, with the mappings that the user has stated.
fn stated_signature(func: Func) -> (Vec<Type>, Vec<Type>) {
    let stated = func.attr(MAPPED).and_then(Attr::as_type).and_then(Type::signature);
    let ranks = |types: &[Type]| types.iter().map(|ty| ty.rank()).collect::<Vec<_>>();
    let (inputs, results) = func.signature();
    let fits = |stated: &(Vec<Type>, Vec<Type>)| {
        ranks(&stated.0) == ranks(&inputs) && ranks(&stated.1) == ranks(&results)
    };
    stated.filter(fits).unwrap_or((inputs, results))
}

impl<'a> Description<'a> {
    pub fn of(scope: &'a Scope, calls: &'a CallGraph, request: &'a GridRequest) -> Result<Self> {
        let (program, arrays, results, handed, gathered, nests) = Default::default();
        let mut this = Self { program, arrays, results, handed, gathered, nests, scope, calls, request };
        for &func in scope.functions() {
            for (parameter, stated) in func.body().args().into_iter().zip(stated_signature(func).0) {
                if parameter.ty().is_tensor() {
                    let array = this.array(parameter, format!("arg{}", parameter.position()));
                    let array = this.add_stated(array, stated, func.is_public(), func.location())?;
                    this.arrays.insert(parameter, array);
                }
            }
        }
        for &func in scope.functions() {
            collective_ops(func.body()).into_iter().try_for_each(|op| this.add_op(op))?;
        }
        Ok(this)
    }

    /// An array like `value`, which has the name of its location or else `name`.
    fn array(&self, value: Value, name: String) -> Array {
        let ty = value.ty();
        let is_ours = ty.element().is_some() && ty.plain().encoding().is_none();
        Array {
            name: value.location().name().map_or(name, str::to_owned),
            space: space_of(value),
            element_bytes: ty.element().map_or(8, |element| element.bytes()),
            stated: (!is_ours).then(|| Mapping::replicated(ty.rank())),
            ..Array::default()
        }
    }

    fn temporary(&self, value: Value) -> Array {
        self.array(value, format!("t{}", self.program.arrays.len()))
    }

    /// An array like `value`, with the name of the `source` that it comes from.
    fn derived(&self, value: Value, source: Value) -> Array {
        let (array, source) =
            (self.temporary(value), self.arrays.get(&source).map(|&it| &self.program.arrays[it]));
        Array { name: source.map_or(array.name.clone(), |source| source.name.clone()), ..array }
    }

    fn add(&mut self, array: Array) -> usize {
        self.program.arrays.push(array);
        self.program.arrays.len() - 1
    }

    /// Adds an array that must be as the type `stated` says.
    fn add_stated(
        &mut self,
        array: Array,
        stated: Type,
        is_external: bool,
        location: Location,
    ) -> Result<usize> {
        if let Some(mapping) = stated.mapping() {
            let on_grid =
                if let GridRequest::Fixed(grid) = self.request { mapping.check_grid(grid) } else { Ok(()) };
            on_grid.map_err(|problem| location.error(problem))?;
        }
        let access =
            if stated.facts().states_access() { stated.facts().access().to_vec() } else { Vec::new() };
        Ok(self.add(Array {
            stated: array.stated.clone().or(stated.mapping()),
            access,
            is_external,
            ..array
        }))
    }

    fn add_whole(&mut self, value: Value) -> usize {
        self.add(Array { stated: Some(Mapping::replicated(value.ty().rank())), ..self.temporary(value) })
    }

    /// The array of one result of `func`, which is like `value`.
    fn result(&mut self, func: Func, position: usize, value: Value) -> Result<usize> {
        if !self.results.contains_key(&(func, position)) {
            let stated = stated_signature(func).1[position];
            let array =
                self.add_stated(self.derived(value, value), stated, func.is_public(), func.location())?;
            self.results.insert((func, position), array);
        }
        Ok(self.results[&(func, position)])
    }

    /// Notes that `source` is remapped to the array `to` before `op`, or before a loop that leaves it alone.
    fn flow(&mut self, source: Value, to: usize, op: Op) {
        let frequency = self.scope.frequency(Scope::hoisted(op, &[source]));
        self.program.flows.push(Flow { from: self.arrays[&source], to, frequency });
    }

    fn hand(&mut self, used: Use, to: usize) {
        self.flow(used.user.operand(used.position), to, used.user);
        self.handed.push((used, to));
    }

    fn need_whole(&mut self, source: Value, op: Op) {
        let whole = self.add_whole(source);
        self.flow(source, whole, op);
        self.gathered.push((source, op));
    }

    fn add_op(&mut self, op: Op) -> Result {
        if op.is(Opcode::Upgrade) {
            // Fusion leaves one between each stated access type and its readers, which that type must still bind.
            self.arrays.insert(op.result(0), self.arrays[&op.operand(0)]);
            return Ok(());
        }
        let is_retyping = matches!(op.opcode(), Opcode::Cast | Opcode::Relayout | Opcode::Downgrade)
            || Update::assigning(op).is_some();
        if is_retyping || op.is(Opcode::Distribute) {
            let (source, result) = (op.operand(0), op.result(0));
            let stated = match Distribute::of(op) {
                Some(pin) => result.ty().with_mapping(Some(&pin.mapping())),
                None if op.is(Opcode::Downgrade) => result.ty(),
                None => result.ty().plain(),
            };
            let array = self.add_stated(self.derived(result, source), stated, false, op.location())?;
            self.arrays.insert(result, array);
            if is_retyping {
                self.hand(Use { user: op, position: 0 }, array)
            } else {
                self.flow(source, array, op)
            }
        }
        if let Some(site) = Site::of(op) {
            self.add_site(site);
        } else if op.is(Opcode::SortKeys) {
            self.add_sort(op);
        } else if !matches!(op.opcode(), Opcode::Dim | Opcode::Distribute) && !is_retyping {
            self.add_other(op)?;
        }
        Ok(())
    }

    /// Adds a sort, which runs where its keys are.
    fn add_sort(&mut self, op: Op) {
        let keys = self.arrays[&op.operand(0)];
        (1..op.operands().len()).for_each(|position| self.hand(Use { user: op, position }, keys));
        for result in op.results() {
            let sorted = self.add(self.temporary(result));
            self.arrays.insert(result, sorted);
            self.flow(op.operand(0), sorted, op);
        }
    }

    /// Adds a loop, a branch, a call, a terminator, or an op that takes and gives whole arrays.
    fn add_other(&mut self, op: Op) -> Result {
        let callee =
            Call::of(op).and_then(|call| self.calls.callee(call)).filter(|&func| self.scope.contains(func));
        for (position, operand) in
            op.operands().into_iter().enumerate().filter(|(_, value)| value.ty().is_tensor())
        {
            let used = Use { user: op, position };
            let target = match (callee, Func::enclosing(op).filter(|_| op.is(Opcode::Return)), targets(used))
            {
                (Some(callee), ..) => self.arrays[&callee.body().arg(position)],
                (_, Some(func), _) => self.result(func, position, operand)?,
                (.., Some(values)) => {
                    let known = self.arrays.get(&values[0]).copied();
                    let array = known.unwrap_or_else(|| self.add(self.derived(values[0], operand)));
                    self.arrays.extend(values.into_iter().map(|value| (value, array)));
                    array
                }
                _ => self.add_whole(operand),
            };
            self.hand(used, target);
        }
        if is_control_flow(op) {
            return Ok(());
        }
        op.captures()
            .into_iter()
            .filter(|value| value.ty().is_tensor())
            .for_each(|array| self.need_whole(array, op));
        for result in op.results().into_iter().filter(|value| value.ty().is_tensor()) {
            let array = match callee {
                Some(callee) => self.result(callee, result.position(), result)?,
                None => self.add_whole(result),
            };
            self.arrays.insert(result, array);
        }
        Ok(())
    }

    fn add_site(&mut self, site: Site) {
        let op = site.op;
        site.whole_arrays().into_iter().for_each(|array| self.need_whole(array, op));
        let (expression, ops) = expression::of(&site, self, self.calls);
        let mut name = format!("t{}", self.program.arrays.len());
        let arrays = op
            .results()
            .into_iter()
            .filter(|value| value.ty().is_tensor() && Update::assigning(op).is_none());
        let mut results = Vec::new();
        for result in arrays {
            results.push(if op.is(Opcode::Fold) {
                self.add_whole(result)
            } else {
                self.add(self.temporary(result))
            });
            self.arrays.insert(result, results[results.len() - 1]);
        }
        if let Some(&first) = results.first() {
            name.clone_from(&self.program.arrays[first].name);
        }
        let is_foreign = results.iter().any(|&result| self.program.arrays[result].stated.is_some());
        let (effect, uneven) = (site.effect(results, self.calls), site.uneven());
        let is_replicated = is_foreign || site.indices.is_empty() || site.obstacle(self.calls).is_some();
        let (space, frequency) = (site.space.clone(), self.scope.frequency(op));
        self.program.nests.push(Nest { name, space, effect, expression, frequency, is_replicated, uneven });
        self.nests.push((site, ops));
    }
}
