//! Simplifies the divisions of indices that reshapes leave.

use arr_analysis::{Linear, Prover, Range};
use arr_dialect::Nest;
use arr_ir::{Builder, Element, Op, Opcode, Predicate, Value};

/// The most axes whose extents are multiplied, and the most terms of an offset.
const MOST_FACTORS: u32 = 6;
const MOST_TERMS: usize = 16;

/// A comparison of a quotient with a constant, as one of the dividend.
pub fn undivided(b: Builder, op: Op, predicate: Predicate) -> Option<Value> {
    let excess = Linear::exact(op.operand(0)) - op.operand(1).as_int()?;
    let &[(quotient, 1)] = excess.terms() else { return None };
    let division = quotient.defined_by(Opcode::DivUI).filter(|it| Range::of(it.operand(0)).low >= 0)?;
    let bound =
        excess.constant.checked_neg()?.checked_mul(division.operand(1).as_int().filter(|&it| it > 0)?)?;
    let fits = matches!(predicate, Predicate::Sge | Predicate::Slt)
        && excess.is_moderate()
        && quotient.ty().element() == Some(Element::Index);
    fits.then(|| b.cmpi(predicate, division.operand(0), b.index(bound)))
}

/// A coefficient and its factors.
type Monomial = (i64, Vec<Value>);

fn expanded(value: Value, depth: u32) -> Option<Vec<Monomial>> {
    let form = Linear::of(value);
    let mut sum: Vec<_> = (form.constant != 0).then(|| (form.constant, Vec::new())).into_iter().collect();
    for &(atom, factor) in form.terms() {
        let Some(product) = atom.defined_by(Opcode::MulI).filter(|_| depth > 0) else {
            sum.push((factor, vec![atom]));
            continue;
        };
        let [these, those] =
            [expanded(product.operand(0), depth - 1)?, expanded(product.operand(1), depth - 1)?];
        for (this, that) in these.iter().flat_map(|this| those.iter().map(move |that| (this, that))) {
            sum.push((factor.checked_mul(this.0)?.checked_mul(that.0)?, [&this.1[..], &that.1].concat()));
        }
    }
    (sum.len() <= MOST_TERMS).then_some(sum)
}

/// `i` or `j`, if `division` is of an offset `i · n + j` by `n`. Each term must be an index of a nest times extents: those
/// span a space that can be run through, so the offset does not overflow.
pub fn row_or_column(b: Builder, division: Op) -> Option<Value> {
    let length = Linear::exact(division.operand(1)).as_atom()?;
    let is_index = |factor: &&Value| {
        let part = factor.def().filter(|op| matches!(op.opcode(), Opcode::DivUI | Opcode::RemUI));
        part.map_or(**factor, |op| op.operand(0)).binder().and_then(Nest::of).is_some()
    };
    let is_term = |(coefficient, factors): &Monomial| {
        let extents = Range { low: 0, high: Range::LONGEST_AXIS.into() };
        let mut others = factors.iter().filter(|it| !is_index(it));
        (1..1 << 32).contains(coefficient)
            && factors.iter().filter(is_index).count() == 1
            && others.all(|&it| Range::of(it).within(extents))
    };
    let terms = expanded(division.operand(0), MOST_FACTORS).filter(|terms| terms.iter().all(is_term))?;
    let (rows, rest): (Vec<_>, Vec<_>) = terms.into_iter().partition(|term| term.1.contains(&length));
    let column = rest.iter().try_fold(Linear::from(0), |sum, term| {
        (term.1.len() == 1).then(|| sum + Linear::atom(term.1[0]) * term.0)
    })?;
    (!rows.is_empty()
        && !rest.is_empty()
        && Prover::at(division).proves_within(&column, &Linear::atom(length)))
    .then_some(())?;
    let row = |(coefficient, mut factors): Monomial| {
        factors.remove(factors.iter().position(|&it| it == length).expect("the rows have it"));
        factors
            .into_iter()
            .fold(b.index(coefficient), |product, it| b.muli(b.resize(it, Element::Index), product))
    };
    if matches!(division.opcode(), Opcode::RemUI | Opcode::RemSI) {
        Some(column.build(b))
    } else {
        rows.into_iter().map(row).reduce(|sum, it| b.addi(sum, it))
    }
}
