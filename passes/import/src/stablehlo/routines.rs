//! Fourier transforms and factorisations, as `arr.routine`. Its few forms serve for all of StableHLO's and LAPACK's, between
//! transposes and reversals that fuse with their neighbours.

use arr_dialect::{Extent, RoutineCall};
use arr_ir::{Builder, Element, Opcode, Predicate, Result, Type, Value};
use arr_routines::{Kind, Routine};

use super::Importer;
use super::hlo::Hlo;
use super::scalars::element;

/// How a triangular system is stated.
pub struct Triangular {
    pub is_left: bool,
    pub is_lower: bool,
    pub has_unit_diagonal: bool,
    pub is_transposed: bool,
    pub is_conjugated: bool,
}

fn real_of(array: Value) -> Type {
    Type::of_data(array.ty().context(), array.ty().data_type().expect("it is checked").element().into())
}

fn conjugate(b: Builder, scalar: Value) -> Value {
    if scalar.ty().is_complex() { b.unary(Opcode::ComplexConj, scalar) } else { scalar }
}

impl Importer {
    /// The results of `routine`. Each letter of its signature has its extent in an input, or else in `letters`.
    pub fn routine(
        &mut self,
        op: &Hlo,
        routine: Routine,
        inputs: &[Value],
        letters: &[(char, Extent)],
    ) -> Result<Vec<Value>> {
        let (b, field, real) = (op.b, inputs[0].ty().element_type(), real_of(inputs[0]));
        op.expect(field.is_real() || field.is_complex(), "real or complex floats", inputs[0].ty())?;
        if let Some(half) = field.data_type().filter(|ty| ty.as_half().is_some()) {
            inputs.iter().try_for_each(|&input| op.expect_like(input, inputs[0], input.ty().rank()))?;
            let single = Element::F32.into();
            let inputs: Vec<_> = inputs.iter().map(|&input| self.converted(b, input, half, single)).collect();
            let results = self.routine(op, routine, &inputs, letters)?.into_iter();
            return Ok(results
                .map(|it| if it.ty().is_real() { self.converted(b, it, single, half) } else { it })
                .collect());
        }
        let (first, mut letters) = (self.shapes.extents(b, inputs[0]), letters.to_vec());
        let batch = &first[..first.len().saturating_sub(routine.inputs()[0].1.len())];

        let mut stored = Vec::new();
        for (&input, parameter) in inputs.iter().zip(routine.inputs()) {
            let has_pairs = parameter.has_pairs(field.is_complex());
            op.expect(
                has_pairs == field.is_complex(),
                if has_pairs { "complex numbers" } else { "reals" },
                input.ty(),
            )?;
            op.expect_like(input, inputs[0], batch.len() + parameter.1.len())?;
            let extents = self.shapes.extents(b, input);
            letters.extend(parameter.1.chars().zip(extents[batch.len()..].iter().copied()));
            stored.push(if has_pairs { self.paired(b, input) } else { input });
        }
        let extent = |letter| letters.iter().find(|it| it.0 == letter).map(|it| it.1);
        let least = extent('m').zip(extent('n')).map(|(m, n)| b.minsi(m.value(b), n.value(b)).into());
        let result = |parameter: &arr_routines::Parameter| {
            let own =
                parameter.1.chars().map(|letter| extent(letter).or(least).expect("each letter is given"));
            let pair = parameter.has_pairs(field.is_complex()).then_some(Extent::Static(2));
            let ty = if parameter.0 == Kind::Integer { b.ty(Element::I32) } else { real };
            (ty, batch.iter().copied().chain(own).chain(pair).collect::<Vec<_>>())
        };
        let results: Vec<_> = routine.results().iter().map(result).collect();
        let is_complex = field.is_complex() && routine.inputs()[0].0 == Kind::Field;
        let call = RoutineCall::build(b, routine, is_complex, &stored, &results);

        let restore = |(position, (_, extents)): (usize, &(Type, Vec<Extent>))| {
            let array = self.shapes.shaped(b, call.result(position), extents);
            if !routine.results()[position].has_pairs(is_complex) {
                return array;
            }
            self.generate(b, &extents[..extents.len() - 1], |b, at| {
                vec![b.complex([0, 1].map(|part| element(b, array, &[at, &[b.index(part)]].concat(), true)))]
            })[0]
        };
        Ok(results.iter().enumerate().map(restore).collect())
    }

    /// A complex `array` as reals, with a last axis of 2.
    fn paired(&mut self, b: Builder, array: Value) -> Value {
        let space = [self.shapes.extents(b, array), vec![Extent::Static(2)]].concat();
        self.generate(b, &space, |b, at| {
            let (&part, at) = at.split_last().expect("an axis");
            let [real, imaginary] = b.parts(element(b, array, at, true));
            vec![b.select(b.cmpi(Predicate::Eq, part, b.index(0)), real, imaginary)]
        })[0]
    }

    /// `array` with two axes exchanged.
    fn exchanged(&mut self, b: Builder, array: Value, first: usize, second: usize) -> Value {
        let mut order: Vec<_> = (0..array.ty().rank()).collect();
        order.swap(first, second);
        self.permuted(b, array, &order)
    }

    /// Each matrix of `array`, transposed and conjugated if so asked.
    pub fn flipped(&mut self, b: Builder, mut array: Value, transpose: bool, conjugate: bool) -> Value {
        if transpose {
            array = self.exchanged(b, array, array.ty().rank() - 2, array.ty().rank() - 1);
        }
        if conjugate { self.map(b, &[array], |b, x| self::conjugate(b, x[0])) } else { array }
    }

    pub fn fft(&mut self, op: &Hlo) -> Result<Value> {
        let (b, [mut array], kind, lengths) =
            (op.b, op.first()?, op.word("fft_type")?, op.list("fft_length")?);
        let (rank, is_inverse) = (array.ty().rank(), kind.starts_with('I'));
        let fits = (1..=rank).contains(&lengths.len()) && lengths.iter().all(|&length| length >= 0);
        op.expect(fits, format_args!("1 to {rank} lengths"), format_args!("{lengths:?}"))?;
        let (last, length) = (rank - 1, lengths[lengths.len() - 1]);
        let letters = [('n', length), ('h', length.min(length / 2 + 1))]
            .map(|(it, extent)| (it, Extent::Static(extent)));
        // The real axis is first on the way there, and last on the way back.
        let mut axes: Vec<_> = (rank - lengths.len()..rank).collect();
        if !is_inverse {
            axes.reverse();
        }
        for axis in axes {
            let (routine, letters) = match (kind.as_str(), axis == last) {
                ("RFFT", true) => (Routine::Rfft, &letters[1..]),
                ("IRFFT", true) => (Routine::Irfft, &letters[..1]),
                _ => (if is_inverse { Routine::Ifft } else { Routine::Fft }, &[][..]),
            };
            let rows = self.exchanged(b, array, axis, last);
            let rows = self.routine(op, routine, &[rows], letters)?[0];
            array = self.exchanged(b, rows, axis, last);
        }
        if !is_inverse {
            return Ok(array);
        }
        let scale = b.float(real_of(array), lengths.iter().fold(1.0, |scale, &length| scale / length as f64));
        let scaled = |b: Builder, part| b.binary(Opcode::MulF, part, scale);
        Ok(self.map(b, &[array], |b, x| match x[0].ty().is_complex() {
            true => b.complex(b.parts(x[0]).map(|part| scaled(b, part))),
            false => scaled(b, x[0]),
        }))
    }

    /// The factor, and the status.
    pub fn cholesky(&mut self, op: &Hlo, is_lower: bool) -> Result<Vec<Value>> {
        let [a] = op.matrices()?;
        let a = self.flipped(op.b, a, !is_lower, false);
        let mut results = self.routine(op, Routine::Cholesky, &[a], &[])?;
        results[0] = self.flipped(op.b, results[0], !is_lower, false);
        Ok(results)
    }

    pub fn triangular_solve(&mut self, op: &Hlo, form: Triangular) -> Result<Value> {
        let (b, [a, rhs]) = (op.b, op.matrices()?);
        op.expect_like(rhs, a, a.ty().rank())?;
        // X A = B is the transpose of a system on the left, and an upper triangle is a lower one backwards.
        let (is_transposed, rows) = (form.is_transposed == form.is_left, a.ty().rank() - 2);
        let is_upper = form.is_lower == is_transposed;
        let backwards = |axes: &[usize]| if is_upper { axes.to_vec() } else { Vec::new() };
        let a = self.flipped(b, a, is_transposed, form.is_conjugated);
        let mut a = self.reversed(b, a, &backwards(&[rows, rows + 1]));
        if form.has_unit_diagonal {
            let (space, field) = (self.shapes.extents(b, a), op.takes[0]);
            a = self.generate(b, &space, |b, at| {
                let one = arr_transform::convert(b, b.index(1), Element::Index.into(), field);
                vec![b.select(b.cmpi(Predicate::Eq, at[rows], at[rows + 1]), one, element(b, a, at, true))]
            })[0];
        }
        let rhs = self.flipped(b, rhs, !form.is_left, false);
        let rhs = self.reversed(b, rhs, &backwards(&[rows]));
        let x = self.routine(op, Routine::TriangularSolve, &[a, rhs], &[])?[0];
        let x = self.reversed(b, x, &backwards(&[rows]));
        Ok(self.flipped(b, x, !form.is_left, false))
    }
}

impl Triangular {
    /// What `stablehlo.triangular_solve` says.
    pub fn of(op: &Hlo) -> Result<Self> {
        let transpose = op.word("transpose_a")?;
        Ok(Self {
            is_left: op.flag("left_side"),
            is_lower: op.flag("lower"),
            has_unit_diagonal: op.flag("unit_diagonal"),
            is_transposed: transpose != "NO_TRANSPOSE",
            is_conjugated: transpose == "ADJOINT",
        })
    }
}

impl Hlo {
    /// The first `N` operands, each of which is a matrix or a batch of them.
    pub fn matrices<const N: usize>(&self) -> Result<[Value; N]> {
        let arrays = self.first::<N>()?;
        arrays
            .iter()
            .try_for_each(|it| self.expect(it.ty().rank() >= 2, "matrices", it.ty()))
            .map(|()| arrays)
    }
}
