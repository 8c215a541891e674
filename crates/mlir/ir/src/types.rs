//! Types.

use melior::ir::TypeLike;
use mlir_sys as sys;

use crate::handle::{ffi, ffi_option, handle};
use crate::{Attr, Context, DataType, Element, Float};

handle! {
    /// A type.
    Type(melior::ir::Type<'static>, sys::MlirType)
}

/// The extents of a shaped type; `None` is `?`.
pub type Shape = Vec<Option<i64>>;

/// How MLIR writes `?` in a list of numbers: an unknown extent, or one that an operand gives.
pub const DYNAMIC: i64 = i64::MIN;

impl Type {
    /// The scalar type `element`.
    pub fn scalar(context: Context, element: Element) -> Self {
        let context = context.raw();
        ffi!(Self::from_raw(match element {
            Element::Index => sys::mlirIndexTypeGet(context),
            Element::F32 => sys::mlirF32TypeGet(context),
            Element::F64 => sys::mlirF64TypeGet(context),
            Element::I1 | Element::I8 | Element::I16 | Element::I32 | Element::I64 =>
                sys::mlirIntegerTypeGet(context, element.bits()),
        }))
    }

    /// The scalar type `data_type`.
    pub fn of_data(context: Context, data_type: DataType) -> Self {
        let (stored, context) = (Self::scalar(context, data_type.element()), context.raw());
        ffi!(Self::from_raw(match data_type {
            DataType::F16 => sys::mlirF16TypeGet(context),
            DataType::BF16 => sys::mlirBF16TypeGet(context),
            _ if data_type.is_complex() => sys::mlirComplexTypeGet(stored.raw()),
            _ if data_type.is_unsigned() =>
                sys::mlirIntegerTypeUnsignedGet(context, data_type.element().bits()),
            _ => stored.raw(),
        }))
    }

    /// A ranked tensor with no encoding.
    pub fn tensor(shape: &[Option<i64>], element: Self) -> Self {
        Self::encoded_tensor(shape, element, None)
    }

    /// A ranked tensor.
    pub fn encoded_tensor(shape: &[Option<i64>], element: Self, encoding: Option<Attr>) -> Self {
        let extents: Vec<_> = shape.iter().map(|extent| extent.unwrap_or(DYNAMIC)).collect();
        let encoding = encoding.map_or(ffi!(sys::mlirAttributeGetNull()), Attr::raw);
        let rank = extents.len() as isize;
        ffi!(Self::from_raw(sys::mlirRankedTensorTypeGet(rank, extents.as_ptr(), element.raw(), encoding)))
    }

    /// A one-dimensional vector.
    pub fn vector(lanes: usize, element: Self) -> Self {
        Self(melior::ir::Type::vector(&[lanes as u64], element.0))
    }

    /// `memref<?xelement>`.
    pub fn buffer(element: Self) -> Self {
        let space = ffi!(sys::mlirAttributeGetNull());
        ffi!(Self::from_raw(sys::mlirMemRefTypeContiguousGet(element.raw(), 1, &DYNAMIC, space)))
    }

    /// `!llvm.ptr`.
    pub fn pointer(context: Context) -> Self {
        ffi!(Self::from_raw(sys::mlirLLVMPointerTypeGet(context.raw(), 0)))
    }

    /// `!llvm.array<length x element>`.
    pub fn llvm_array(length: u32, element: Self) -> Self {
        ffi!(Self::from_raw(sys::mlirLLVMArrayTypeGet(element.raw(), length)))
    }

    /// A function type.
    pub fn function(context: Context, inputs: &[Self], results: &[Self]) -> Self {
        let [inputs, results] =
            [inputs, results].map(|types| types.iter().map(|ty| ty.raw()).collect::<Vec<_>>());
        let (input_count, result_count) = (inputs.len() as isize, results.len() as isize);
        ffi!(Self::from_raw(sys::mlirFunctionTypeGet(
            context.raw(),
            input_count,
            inputs.as_ptr(),
            result_count,
            results.as_ptr()
        )))
    }

    /// The owning context.
    pub fn context(self) -> Context {
        Context(self.0.context())
    }

    /// Whether this is a ranked tensor.
    pub fn is_tensor(self) -> bool {
        self.0.is_ranked_tensor()
    }

    /// Whether this is a tensor of unknown rank.
    pub fn is_unranked_tensor(self) -> bool {
        self.0.is_unranked_tensor()
    }

    /// Whether this is a memref.
    pub fn is_buffer(self) -> bool {
        self.0.is_mem_ref()
    }

    /// Whether this is a tensor, memref or vector, ranked or not.
    pub fn is_shaped(self) -> bool {
        self.0.is_shaped()
    }

    /// The number of lanes, if this is a one-dimensional vector.
    pub fn lanes(self) -> Option<usize> {
        match self.0.is_vector().then(|| self.shape())?[..] {
            [Some(lanes)] => Some(lanes as usize),
            _ => None,
        }
    }

    /// The number of axes; 0 for a scalar.
    pub fn rank(self) -> usize {
        let ranked = self.is_shaped() && ffi!(sys::mlirShapedTypeHasRank(self.raw()));
        if ranked { ffi!(sys::mlirShapedTypeGetRank(self.raw())) as usize } else { 0 }
    }

    /// The extents; none for a scalar.
    pub fn shape(self) -> Shape {
        let extent = |axis| ffi!(sys::mlirShapedTypeGetDimSize(self.raw(), axis as isize));
        (0..self.rank()).map(|axis| Some(extent(axis)).filter(|&extent| extent != DYNAMIC)).collect()
    }

    /// The number of elements, if every extent is static and the product fits.
    pub fn static_size(self) -> Option<i64> {
        self.shape().into_iter().try_fold(1i64, |size, extent| size.checked_mul(extent?))
    }

    /// The element type of a shaped type; any other type itself.
    pub fn element_type(self) -> Self {
        if self.is_shaped() {
            ffi!(Self::from_raw(sys::mlirShapedTypeGetElementType(self.raw())))
        } else {
            self
        }
    }

    /// [`Self::element_type`], if it is one that programs may use. Passes after the import meet only [`Self::element`]s.
    pub fn data_type(self) -> Option<DataType> {
        let scalar = self.element_type();
        Some(match scalar.0 {
            _ if let Some(element) = self.element() => element.into(),
            it if it.is_f16() => DataType::F16,
            it if ffi!(sys::mlirTypeIsABF16(it.to_raw())) => DataType::BF16,
            it if it.is_integer() && ffi!(sys::mlirIntegerTypeIsUnsigned(it.to_raw())) => {
                DataType::unsigned(scalar.signless().element()?)
            }
            it if it.is_integer() => scalar.signless().element()?.into(),
            it if ffi!(sys::mlirTypeIsAComplex(it.to_raw())) => {
                match ffi!(Self::from_raw(sys::mlirComplexTypeGetElementType(it.to_raw()))).float()? {
                    Float::F32 => DataType::ComplexF32,
                    Float::F64 => DataType::ComplexF64,
                }
            }
            _ => return None,
        })
    }

    /// Whether [`Self::data_type`] is complex.
    pub fn is_complex(self) -> bool {
        self.data_type().is_some_and(DataType::is_complex)
    }

    /// Whether [`Self::data_type`] is a real floating-point type, of any width.
    pub fn is_real(self) -> bool {
        self.is_float() || self.data_type().and_then(DataType::as_half).is_some()
    }

    /// This scalar or tensor type with another type of scalar. A tensor keeps its encoding.
    #[must_use]
    pub fn with_scalar(self, scalar: Self) -> Self {
        if self.is_tensor() { Self::encoded_tensor(&self.shape(), scalar, self.encoding()) } else { scalar }
    }

    /// [`Self::element_type`], if it is one in which arrays are stored.
    pub fn element(self) -> Option<Element> {
        let scalar = self.element_type().0;
        if scalar.is_integer() && ffi!(sys::mlirIntegerTypeIsSignless(scalar.to_raw())) {
            let bits = ffi!(sys::mlirIntegerTypeGetWidth(scalar.to_raw()));
            let integers = [Element::I1, Element::I8, Element::I16, Element::I32, Element::I64];
            return integers.into_iter().find(|element| element.bits() == bits);
        }
        match scalar {
            _ if scalar.is_index() => Some(Element::Index),
            _ if scalar.is_f32() => Some(Element::F32),
            _ if scalar.is_f64() => Some(Element::F64),
            _ => None,
        }
    }

    /// Whether [`Self::element`] is a floating-point type.
    pub fn is_float(self) -> bool {
        self.element().is_some_and(Element::is_float)
    }

    /// The format of [`Self::element`], if it is a floating-point type.
    pub fn float(self) -> Option<Float> {
        self.element()?.as_float()
    }

    /// This scalar, vector or plain tensor type with another element type.
    pub fn with_element(self, element: Element) -> Self {
        let scalar = Self::scalar(self.context(), element);
        match self.lanes() {
            Some(lanes) => Self::vector(lanes, scalar),
            None if self.is_tensor() => Self::tensor(&self.shape(), scalar),
            None => scalar,
        }
    }

    /// This type, but that a `ui32` or `si32`, alone or in a plain tensor, is an `i32`; and so for every width.
    #[must_use]
    pub fn signless(self) -> Self {
        let scalar = self.element_type();
        if !scalar.0.is_integer() || self.is_shaped() && !self.is_tensor() {
            return self;
        }
        let bits = ffi!(sys::mlirIntegerTypeGetWidth(scalar.raw()));
        let scalar = ffi!(Self::from_raw(sys::mlirIntegerTypeGet(self.context().raw(), bits)));
        self.with_scalar(scalar)
    }

    /// The members of a tuple.
    pub fn tuple_members(self) -> Option<Vec<Self>> {
        let member = |position| ffi!(Self::from_raw(sys::mlirTupleTypeGetType(self.raw(), position)));
        self.0.is_tuple().then(|| (0..ffi!(sys::mlirTupleTypeGetNumTypes(self.raw()))).map(member).collect())
    }

    /// A tensor's encoding.
    pub fn encoding(self) -> Option<Attr> {
        self.is_tensor().then(|| ffi_option!(Attr, sys::mlirRankedTensorTypeGetEncoding(self.raw())))?
    }

    /// The inputs and results, if this is a function type.
    pub fn signature(self) -> Option<(Vec<Self>, Vec<Self>)> {
        let function = melior::ir::r#type::FunctionType::try_from(self.0).ok()?;
        let inputs = (0..function.input_count()).flat_map(|i| function.input(i)).map(Self);
        let results = (0..function.result_count()).flat_map(|i| function.result(i)).map(Self);
        Some((inputs.collect(), results.collect()))
    }
}
