//! `--arr-skew-recurrences` runs several rows of a sweep at once, each a little behind the one above it. Where every element
//! needs its neighbours on both axes, as in Gauss-Seidel or an alignment table, the rows then hide each other's latency.
//!
//! ```mlir
//! scf.for %i { scf.for %j { %a[%i, %j] = f(%a[%i - 1, %j], %a[%i, %j - 1]) } }       // becomes, between two triangles,
//! scf.for %i step 4 { scf.for %j { point(%i, %j); point(%i + 1, %j - 1); point(%i + 2, %j - 2); point(%i + 3, %j - 3) } }
//! ```
//!
//! Each element is computed from the same values as before.

use arr_analysis::{Linear, Prover, Range, effects, known_extent};
use arr_dialect::{Extract, Scheduled, Stage, Update};
use arr_ir::pass::Pass;
use arr_ir::scf::{For, If};
use arr_ir::{Builder, Element, Mapping, Op, Predicate, Value};

/// The rows of a wavefront.
const ROWS: i64 = 4;
/// The farthest that a point may read, and the most ops that it may have.
const MOST_REACH: i64 = 8;
const MOST_OPS: usize = 100;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-skew-recurrences",
    summary: "Run the rows of a recurrence on two axes as a wavefront",
    options: &[],
    run: |pass| {
        crate::in_functions(pass.module, Some(Stage::Jam), |func, calls, settings| {
            let sweeps = func.find_all(|op| Sweep::of(Update::assigning(op)?));
            for sweep in &sweeps {
                settings.remark(*sweep.rows, "its rows run as a wavefront");
                sweep.skew();
            }
            if !sweeps.is_empty() {
                arr_transform::simplify(*func, calls);
            }
        })
    },
};

/// Two loops around the update of one element.
struct Sweep {
    rows: For,
    columns: For,
    /// The other loops of a row, which index-set splitting has left for the trips that are seldom taken.
    rare: Vec<For>,
    /// How many columns each row stays behind the one above.
    lag: i64,
}

impl Sweep {
    fn of(update: Update) -> Option<Self> {
        let columns = update.parent().and_then(For::of).filter(|_| update.extents().is_empty())?;
        let rows = columns.parent().and_then(For::of)?;
        let loops: Vec<_> = rows.body().ops().into_iter().filter_map(For::of).collect();
        let is_plain = |it: For| {
            let is_moderate =
                |bound: Value| bound.ty().element() == Some(Element::Index) && !bound.is_defined_in(*rows);
            it.bounds().into_iter().all(is_moderate)
                && it.bounds()[2].as_int() == Some(1)
                && !it.is_unsigned()
                && !it.states_schedule()
                && it.carried().len() == 1
        };
        // The array goes through the loops of a row in turn, and nothing else touches it.
        let mut array = *rows.carried().first()?;
        for repeat in &loops {
            (is_plain(*repeat) && array.users() == [**repeat]).then_some(())?;
            array = repeat.result(0);
        }
        let is_scalar = |op: &Op| {
            effects::is_speculatable(*op)
                || Extract::of(*op).is_some_and(|read| read.in_bounds() && read.source() != array)
        };
        let (own, ops) = (columns.carried()[0], columns.body().body_ops());
        let is_inside = |(axis, at): (usize, Value)| {
            known_extent(update.source(), axis)
                .is_ok_and(|it| Prover::at(*update).proves_within(&Linear::of(at), &Linear::of_extent(it)))
        };
        let fits = is_plain(rows)
            && [rows, columns].iter().all(|it| Range::of(it.induction()).within(Range::full(Element::I32)))
            && rows.body().yielded() == [array]
            && rows.body().body_ops().iter().all(|op| For::of(*op).is_some() || is_scalar(op))
            && ops.len() <= MOST_OPS
            && ops.iter().all(|op| *op == *update || is_scalar(op))
            && update.body().body_ops().iter().all(is_scalar)
            && update.source() == own
            && update.result(0).users() == [columns.body().terminator()]
            && update.position().into_iter().enumerate().all(is_inside);
        fits.then_some(())?;

        let offsets = |at: Vec<Value>| {
            let &[row, column] = &at[..] else { return None };
            let offset =
                |at: Value, repeat: For| (Linear::of(at) - Linear::atom(repeat.induction())).as_constant();
            Some([offset(row, rows)?, offset(column, columns)?])
                .filter(|it| it.iter().all(|offset| offset.unsigned_abs() <= MOST_REACH as u64))
        };
        let written = offsets(update.position())?;
        let reads = own
            .users()
            .into_iter()
            .filter(|&user| user != *update)
            .map(|user| offsets(Extract::of(user)?.indices()));
        let distances: Vec<_> =
            reads.map(|it| it.map(|at| [at[0] - written[0], at[1] - written[1]])).collect::<Option<_>>()?;
        distances.iter().any(|&[down, right]| down == 0 && right < 0).then_some(())?;
        // A row above must be done with what is read of it, and a row below must not have reached that yet. Two
        // more steps give a stored element time to arrive.
        let lag = distances.iter().map(|&[down, right]| -down.signum() * right).fold(0, i64::max) + 2;
        Some(Self { rows, columns, rare: loops.into_iter().filter(|&it| it != columns).collect(), lag })
    }

    /// Runs the point at `row` and `column` on `array`.
    fn point(&self, b: Builder, [row, column]: [Value; 2], array: &[Value]) -> Vec<Value> {
        let mut mapping = Mapping::of(&[self.rows.induction()], &[row]);
        let earlier = self.rows.body().ops().into_iter().take_while(|&op| op != *self.columns);
        earlier.filter(|&op| For::of(op).is_none()).for_each(|op| _ = mapping.clone_op(b, op));
        mapping.clone_body(b, self.columns.body(), &[column, array[0]])
    }

    /// Runs the `columns` that a function gives for each of `ROWS` rows from `first`, one row after another.
    fn triangle(
        &self,
        b: Builder,
        first: Value,
        array: &[Value],
        columns: impl Fn(Builder, Value) -> [Value; 2],
    ) -> Vec<Value> {
        let row = |b: Builder, number: Value, array: &[Value]| {
            let ([start, end], row) = (columns(b, b.muli(number, b.index(self.lag))), b.addi(first, number));
            For::build(b, [start, end, b.index(1)], array, |b, column, array| {
                self.point(b, [row, column], array)
            })
            .results()
        };
        For::count(b, b.index(ROWS), array, row).results()
    }

    fn skew(&self) {
        let (b, [top, bottom, _], [left, right, _]) =
            (Builder::before(*self.rows), self.rows.bounds(), self.columns.bounds());
        let (start, last) = (b.addi(left, b.index(self.lag * (ROWS - 1))), b.subi(bottom, b.index(ROWS - 1)));
        let is_empty = |it: &For| b.cmpi(Predicate::Sge, it.bounds()[0], it.bounds()[1]);
        let is_large = b.andi(b.cmpi(Predicate::Slt, left, right), b.cmpi(Predicate::Sle, start, right));
        let is_large =
            b.andi(is_large, b.andi(b.cmpi(Predicate::Slt, top, bottom), b.cmpi(Predicate::Slt, top, last)));
        let applies = self.rare.iter().map(is_empty).fold(is_large, |all, it| b.andi(all, it));
        let strip = |b: Builder, first: Value, array: &[Value]| {
            let array = self.triangle(b, first, array, |b, behind| [left, b.subi(start, behind)]);
            let front = For::build(b, [start, right, b.index(1)], &array, |b, column, array| {
                let at = |row: i64| [b.addi(first, b.index(row)), b.subi(column, b.index(row * self.lag))];
                (0..ROWS).fold(array.to_vec(), |array, row| self.point(b, at(row), &array))
            });
            self.triangle(b, first, &front.results(), |b, behind| [b.subi(right, behind), right])
        };
        // The rows that whole strips leave stay with the loop.
        let whole = b.select(applies, b.andi(b.subi(bottom, top), b.index(-ROWS)), b.index(0));
        let strips =
            |b: Builder| For::build(b, [top, last, b.index(ROWS)], &self.rows.inits(), strip).results();
        let array = If::build(b, applies, strips, |_| self.rows.inits()).result(0);
        self.rows.set_operand(0, b.maxsi(top, b.addi(top, whole)));
        self.rows.set_operand(3, array);
    }
}
