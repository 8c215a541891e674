//! The access and alignment signature of each skeleton, as data that one solver can read either way.

use crate::mask::{pick, weave};
use crate::{Access, Axis, AxisAccess, Symmetry};

/// One axis of one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Port {
    /// The operand's position.
    pub operand: usize,
    /// The axis.
    pub axis: usize,
}

/// Where a result's axis takes its access type from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The juxtaposition of these axes; a replicator if there are none.
    Juxtaposed(Vec<Port>),
    /// Their concatenation: the first's type, and at least a sequencer. The others may not be senior to that.
    Joined(Vec<Port>),
}

/// Why operands do not fit a [`Signature`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Violation {
    /// An axis is senior to what the op needs.
    TooSenior {
        /// The axis.
        port: Port,
        /// The most senior type that would do.
        needed: Access,
        /// What it has.
        actual: AxisAccess,
    },
    /// An axis cannot be juxtaposed with those before it.
    Unordered {
        /// The axis.
        port: Port,
        /// The type of those before it.
        before: AxisAccess,
        /// What it has.
        actual: AxisAccess,
    },
}

/// What an op needs of its operands' axes, and gives to its results'.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Signature {
    /// Juxtaposed axes that the op consumes, with the most senior type that each of them may have.
    pub needs: Vec<(Vec<Port>, Access)>,
    /// The origin of each axis of the results.
    pub results: Vec<Origin>,
}

fn ports(operands: &[usize], axis: usize) -> Vec<Port> {
    operands.iter().map(|&operand| Port { operand, axis }).collect()
}

impl Signature {
    /// Juxtapose and the elementwise Map of the `arrays`, given by position.
    pub fn juxtapose(arrays: &[usize], rank: usize) -> Self {
        Self::reduce(arrays, &[], &vec![false; rank], Access::Locator)
    }

    /// Map_m, whose function needs the access type `needed` along the axes that `mask` sets. The axes of
    /// `inits` are juxtaposed with the others.
    pub fn reduce(arrays: &[usize], inits: &[usize], mask: &[bool], needed: Access) -> Self {
        let axes: Vec<_> = (0..mask.len()).map(|axis| ports(arrays, axis)).collect();
        let kept = pick(&axes, mask, false).into_iter().enumerate();
        Self {
            needs: pick(&axes, mask, true).into_iter().map(|axis| (axis, needed)).collect(),
            results: kept.map(|(axis, own)| Origin::Juxtaposed([own, ports(inits, axis)].concat())).collect(),
        }
    }

    /// A scan, a sort or a compression of `arrays`. Whatever its kind, it needs the order along `axis`.
    pub fn in_order(arrays: &[usize], rank: usize, axis: usize) -> Self {
        Self { needs: vec![(ports(arrays, axis), Access::Sequencer)], ..Self::juxtapose(arrays, rank) }
    }

    /// An accumulation into operand `target`, which consumes the first `depth` axes of the `terms`.
    pub fn accumulate(target: usize, rank: usize, terms: &[usize], depth: usize, needed: Access) -> Self {
        let needs = (0..depth).map(|axis| (ports(terms, axis), needed)).collect();
        Self { needs, ..Self::juxtapose(&[target], rank) }
    }

    /// An orientation of the juxtaposed `arrays`. Υ is one too, of its coefficients.
    pub fn orient(arrays: &[usize], mask: &[bool]) -> Self {
        let own = Self::juxtapose(arrays, mask.len()).results;
        let new = vec![Origin::Juxtaposed(Vec::new()); mask.len()];
        Self { needs: Vec::new(), results: weave(mask, &own, &new) }
    }

    /// Ξ on operand 0. The axes that `strided` sets are read as a Select with an affine index reads them.
    pub fn extract(strided: &[bool]) -> Self {
        let need = |(axis, &strided)| {
            (ports(&[0], axis), if strided { Access::Sequencer } else { Access::Director })
        };
        Self { needs: strided.iter().enumerate().map(need).collect(), results: Vec::new() }
    }

    /// Select from operand 0. An index whose symmetry is not known yet is taken to be affine.
    pub fn select(indices: &[Option<Symmetry>], rank: usize) -> Self {
        let need = |(axis, index): (usize, &Option<Symmetry>)| {
            let axes = index.as_ref().map_or(&[][..], Symmetry::axes);
            let regular = axes.contains(&Axis::Affine) || !axes.contains(&Axis::General);
            (ports(&[0], axis), if regular { Access::Sequencer } else { Access::Director })
        };
        let origin = |axis| {
            let symmetry =
                |index: usize| indices[index].as_ref().map_or(Axis::General, |known| known.axis(axis));
            let varying: Vec<_> = (0..indices.len()).filter(|&i| symmetry(i) != Axis::Replicated).collect();
            Origin::Juxtaposed(match varying[..] {
                [index] if symmetry(index) == Axis::Affine => ports(&[0], index),
                _ => varying.iter().map(|index| Port { operand: index + 1, axis }).collect(),
            })
        };
        Self {
            needs: indices.iter().enumerate().map(need).collect(),
            results: (0..rank).map(origin).collect(),
        }
    }

    /// Concatenate of `count` operands along `axis`.
    pub fn concatenate(count: usize, rank: usize, axis: usize) -> Self {
        let operands: Vec<_> = (0..count).collect();
        let mut signature = Self::juxtapose(&operands, rank);
        signature.results[axis] = Origin::Joined(ports(&operands, axis));
        signature
    }

    /// The access type of each axis of the results; `None` where an operand's is left to the compiler.
    pub fn apply(
        &self,
        of: impl Fn(Port) -> Option<AxisAccess>,
    ) -> Result<Vec<Option<AxisAccess>>, Violation> {
        for (ports, needed) in &self.needs {
            at_most(ports, *needed, &of)?;
            juxtaposed(ports, &of)?;
        }
        self.results.iter().map(|origin| origin.apply(&of)).collect()
    }
}

impl Origin {
    /// The operands' axes.
    pub fn ports(&self) -> &[Port] {
        let (Self::Juxtaposed(ports) | Self::Joined(ports)) = self;
        ports
    }

    /// The access type of the axis; `None` if an operand's is left to the compiler.
    pub fn apply(&self, of: &impl Fn(Port) -> Option<AxisAccess>) -> Result<Option<AxisAccess>, Violation> {
        match self {
            Self::Juxtaposed(ports) => juxtaposed(ports, of),
            Self::Joined(ports) => {
                let Some(first) = of(ports[0]) else { return Ok(None) };
                let result = if first.access < Access::Sequencer { Access::Sequencer.into() } else { first };
                at_most(ports, result.access, of).map(|()| Some(result))
            }
        }
    }
}

fn at_most(
    ports: &[Port],
    needed: Access,
    of: &impl Fn(Port) -> Option<AxisAccess>,
) -> Result<(), Violation> {
    let senior = |&port| Some((port, of(port).filter(|actual| actual.access > needed)?));
    ports
        .iter()
        .find_map(senior)
        .map_or(Ok(()), |(port, actual)| Err(Violation::TooSenior { port, needed, actual }))
}

fn juxtaposed(
    ports: &[Port],
    of: &impl Fn(Port) -> Option<AxisAccess>,
) -> Result<Option<AxisAccess>, Violation> {
    let mut known = ports.iter().filter_map(|&port| Some((port, of(port)?)));
    let first = known.next().map_or(Access::Replicator.into(), |(_, first)| first);
    let result = known.try_fold(first, |before, (port, actual)| {
        before.juxtapose(&actual).ok_or(Violation::Unordered { port, before, actual })
    })?;
    Ok(ports.iter().all(|&port| of(port).is_some()).then_some(result))
}
