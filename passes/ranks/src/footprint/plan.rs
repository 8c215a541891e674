//! How each read of a placed nest gets its element. Reads that lie close together share one fetch.

use arr_analysis::{CallGraph, effects};
use arr_dialect::facts::{Typed, decode_mapping};
use arr_dialect::{Extent, Extract, Nest};
use arr_distribution::{Fetch, Grid, Mapping, Span};
use arr_ir::{Op, Opcode, Type, Value};
use arr_placement::{Located, Method, Reading};

use crate::footprint::{Bounds, Footprint, Hull, Scope, Site};

/// The most elements that may lie between two reads of one fetch.
const GAP: u64 = 32;

/// The mapping that `ty` states, less what does not matter on `grid`.
pub fn mapping_of(ty: Type, grid: &Grid) -> Mapping {
    ty.mapping().map_or_else(|| Mapping::replicated(ty.rank()), |mapping| mapping.on(grid))
}

/// The reads of one array that one fetch serves.
pub struct Group {
    /// The reads.
    pub reads: Vec<(Extract, Footprint)>,
    /// How the elements are fetched.
    pub method: Method,
    /// What is fetched of each axis; `None` for all.
    pub bounds: Vec<Option<Bounds>>,
    /// Whether the window has an element for each local index, on each axis.
    pub pointwise: Vec<bool>,
    /// On the axes that have no bounds, what a rank can find out about its own subscripts.
    pub hulls: Vec<Option<Hull>>,
}

/// What a site needs of the distributed arrays.
pub struct Plan<'a> {
    /// The site.
    pub site: &'a Site,
    grid: &'a Grid,
    /// Which process runs each point.
    pub mapping: Mapping,
    /// The reads that are surely of the process's own piece.
    pub local: Vec<(Extract, Footprint)>,
    /// Those for which single elements are asked of their owners.
    pub gathered: Vec<Extract>,
    /// The rest.
    pub groups: Vec<Group>,
}

/// The mapping that the IR states for the points of `site`.
fn stated_mapping(site: &Site) -> Option<Mapping> {
    let on = |op: Op| decode_mapping(op.attr(Nest::MAPPING)?);
    let mut mapping = match site.partial.and_then(|fold| on(*fold)) {
        Some(of_fold) => {
            let own = on(site.op).unwrap_or_else(|| Mapping::replicated(site.own_rank()));
            Mapping { ranges: [own.ranges, of_fold.ranges].concat(), ..own }
        }
        None if matches!(site.op.opcode(), Opcode::Fold | Opcode::Update) => on(site.op)?,
        None => site.op.result_types().first()?.mapping()?,
    };
    mapping.ranges.resize(site.indices.len(), None);
    mapping.check(&vec![None; site.indices.len()]).ok().map(|()| mapping)
}

/// Which process runs each point of `site`: as is stated, or as near to that as it can run.
fn nest_mapping(site: &Site, grid: &Grid, calls: &CallGraph) -> Option<Mapping> {
    let stated = stated_mapping(site).filter(|it| !it.ranges.is_empty() && site.obstacle(calls).is_none())?;
    let mapping = site.effect(Vec::new(), calls).legal(stated.on(grid));
    // Each term must count once.
    Some(if site.op.is(Opcode::Fold) && !mapping.is_replicated() {
        mapping.first_copy(grid)
    } else {
        mapping
    })
}

impl<'a> Plan<'a> {
    /// The plan of `site`, in a placed function.
    pub fn of(site: &'a Site, grid: &'a Grid, calls: &CallGraph) -> Self {
        let mapping =
            nest_mapping(site, grid, calls).unwrap_or_else(|| Mapping::replicated(site.indices.len()));
        let mut plan =
            Self { site, grid, mapping, local: Vec::new(), gathered: Vec::new(), groups: Vec::new() };
        // Listing the subscripts runs the body a second time.
        let is_pure = effects::is_pure(site.op, calls);
        for read in
            site.reads().into_iter().filter(|read| !mapping_of(read.source().ty(), grid).is_replicated())
        {
            let access = site.access(read.source(), &read.indices());
            if plan.with_reading(&access, |reading| reading.is_local(plan.equality(&access))) {
                plan.local.push((read, access));
            } else if is_pure && read.attr(Extract::GATHERED).is_some() && site.listed(read).is_some() {
                plan.gathered.push(read);
            } else {
                plan.add(read, access);
            }
        }
        plan
    }

    fn with_reading<T>(&self, access: &Footprint, ask: impl FnOnce(Reading) -> T) -> T {
        let array = Located { space: &access.space, mapping: &mapping_of(access.array.ty(), self.grid) };
        let nest = Located { space: &self.site.space, mapping: &self.mapping };
        ask(Reading { grid: self.grid, array, nest, subscripts: &access.subscripts })
    }

    fn equality(&self, access: &Footprint) -> impl Fn(usize, usize) -> bool {
        let array = access.array;
        move |axis, index| self.site.is_equal(array, axis, index)
    }

    /// See [`Reading::anchor`].
    pub fn anchor(&self, access: &Footprint, axis: usize) -> Option<i64> {
        self.with_reading(access, |reading| reading.anchor(axis, self.equality(access)))
    }

    /// Whether each point runs just where the element that it assigns lives.
    pub fn is_owner_computed(&self, access: &Footprint) -> bool {
        self.with_reading(access, |reading| reading.is_owner_computed(self.equality(access)))
    }

    fn add(&mut self, read: Extract, access: Footprint) {
        let (method, spans) = self.with_reading(&access, |reading| {
            let method = reading.method();
            (method, (0..access.bounds.len()).map(|axis| reading.span(method, axis)).collect::<Vec<_>>())
        });
        let bounds: Vec<_> =
            spans.iter().zip(&access.bounds).map(|(span, it)| span.as_ref().and(it.clone())).collect();
        let pointwise: Vec<_> =
            spans.iter().map(|span| span.as_ref().is_some_and(|span| span.pointwise)).collect();
        let hulls = self.hulls(read, &bounds);
        for group in &mut self.groups {
            if (group.array(), group.method, &group.pointwise) == (access.array, method, &pointwise)
                && group.hulls.iter().map(Option::is_some).eq(hulls.iter().map(Option::is_some))
                && let Some(joined) = group.joined(&bounds)
            {
                group.bounds = joined;
                for (own, other) in group.hulls.iter_mut().zip(hulls) {
                    *own = own.take().zip(other).map(|(own, other)| own.or(other));
                }
                return group.reads.push((read, access));
            }
        }
        self.groups.push(Group { reads: vec![(read, access)], method, bounds, pointwise, hulls });
    }

    /// The hulls of the distributed axes that have no `bounds`, unless they would keep the fetch within a loop.
    fn hulls(&self, read: Extract, bounds: &[Option<Bounds>]) -> Vec<Option<Hull>> {
        let (site, mapping) = (self.site, mapping_of(read.source().ty(), self.grid));
        let needs = [vec![read.source()], Extent::dynamic(&site.extents)].concat();
        let stays_out = |hull: &Hull| {
            Scope::hoisted(site.op, &[&needs[..], &hull.inputs()].concat()) == Scope::hoisted(site.op, &needs)
        };
        let hull = |(axis, subscript): (usize, Value)| {
            mapping.ranges[axis].filter(|_| bounds[axis].is_none() && !self.mapping.is_replicated())?;
            Hull::of(site, subscript).filter(stays_out)
        };
        read.indices().into_iter().enumerate().map(hull).collect()
    }

    /// The fetch of `group`, if the numbers are the likely ones.
    pub fn likely_fetch(&self, group: &Group) -> Fetch {
        let access = &group.reads[0].1;
        let span = |axis: usize| match &group.bounds[axis] {
            Some(bounds) => {
                Span { pointwise: group.pointwise[axis], ..bounds.likely(access.space.likely[axis]) }
            }
            None => Span::whole(self.site.indices.len()),
        };
        let spans = (0..group.bounds.len()).map(span).collect();
        Fetch { spans, ..self.with_reading(access, |reading| reading.fetch(group.method)) }
    }
}

impl Group {
    /// The array that is read.
    pub fn array(&self) -> Value {
        self.reads[0].1.array
    }

    /// Whether each rank works out what it fetches.
    pub fn is_inspected(&self) -> bool {
        self.hulls.iter().any(Option::is_some)
    }

    /// The bounds that hold the group's and `others`, if those are near enough on every axis.
    fn joined(&self, others: &[Option<Bounds>]) -> Option<Vec<Option<Bounds>>> {
        let join = |axis: usize| match (&self.bounds[axis], &others[axis]) {
            (Some(own), Some(other)) => {
                own.joined(other, if self.pointwise[axis] { 0 } else { GAP }).map(Some)
            }
            (None, None) => Some(None),
            _ => None,
        };
        (0..others.len()).map(join).collect()
    }
}
