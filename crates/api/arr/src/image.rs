//! Compiled code as bytes, for a cache. It is no format to keep: only the build that wrote an image reads it.

use arr_array::{ArrayType, DataType, Element};
use arr_native::{Code, Constant, Library, Stored};
use serde::{Deserialize, Serialize};

use crate::diagnostic::whole;
use crate::executable::Compiled;
use crate::signature::Entries;
use crate::{Error, Executable, Position, Program, Result, Settings, Signature};

/// An image has a type as its place here.
const DATA_TYPES: [DataType; 16] = {
    use {DataType::*, Element::*};
    let [a, b, c, d] = [Plain(I1), Plain(I8), Plain(I16), Plain(I32)];
    [
        a,
        b,
        c,
        d,
        Plain(I64),
        Plain(Index),
        Plain(F32),
        Plain(F64),
        U8,
        U16,
        U32,
        U64,
        F16,
        BF16,
        ComplexF32,
        ComplexF64,
    ]
};

#[derive(Serialize, Deserialize)]
struct Image<'a> {
    maker: &'a str,
    file: &'a str,
    functions: Vec<Function>,
    objects: Vec<&'a [u8]>,
    constants: Vec<(&'a str, &'a [u8])>,
}

#[derive(Serialize, Deserialize)]
struct Function {
    name: String,
    position: (String, usize, usize),
    /// The parameters, and the results.
    arrays: [Vec<Array>; 2],
}

#[derive(Serialize, Deserialize)]
struct Array {
    data_type: usize,
    shape: Vec<Option<usize>>,
    blocking: Option<(usize, usize)>,
}

impl Array {
    fn of(stored: &Stored) -> Self {
        let data_type = DATA_TYPES.iter().position(|&it| it == stored.data_type).expect("each is listed");
        Self { data_type, shape: stored.ty.shape.clone(), blocking: stored.blocking }
    }

    fn stored(&self) -> Stored {
        let data_type = DATA_TYPES[self.data_type];
        let ty = ArrayType { element: data_type.element(), shape: self.shape.clone() };
        Stored { ty, data_type, blocking: self.blocking, mapping: None }
    }
}

impl Function {
    fn signatures(&self) -> (Signature, arr_native::Signature) {
        let [parameters, results] =
            self.arrays.each_ref().map(|all| all.iter().map(Array::stored).collect::<Vec<_>>());
        let types = |all: &[Stored]| all.iter().map(|it| (it.ty.clone(), it.data_type)).unzip();
        let ((takes, parameter_data_types), (gives, result_data_types)) =
            (types(&parameters), types(&results));
        let (name, (file, line, column)) = (self.name.clone(), self.position.clone());
        let native = arr_native::Signature {
            symbol: arr_runtime::abi::entry_symbol(&name),
            parameters,
            results,
            grid: None,
            sections: Vec::new(),
        };
        let position = Position { file, line, column };
        (
            Signature {
                name,
                position,
                parameters: takes,
                results: gives,
                parameter_data_types,
                result_data_types,
            },
            native,
        )
    }
}

impl Program {
    /// Compiles as [`Self::compile`] does, to bytes for [`Executable::from_image`]. The settings may have no grid.
    pub fn compile_image(mut self, settings: &Settings) -> Result<Vec<u8>> {
        let Compiled { entries, signatures, code } = self.compile_for_host(settings)?;
        let failed = |problem: &dyn std::fmt::Display| Error::new(whole(self.file()), problem);
        if signatures.iter().any(|signature| signature.grid.is_some()) {
            return Err(failed(&"a program for a grid has no image"));
        }
        let function = |(host, native): (&Signature, &arr_native::Signature)| Function {
            name: host.name.clone(),
            position: (host.position.file.clone(), host.position.line, host.position.column),
            arrays: [&native.parameters, &native.results].map(|all| all.iter().map(Array::of).collect()),
        };
        let image = Image {
            maker: &Executable::image_key(),
            file: self.file(),
            functions: entries.callable().zip(&signatures).map(function).collect(),
            objects: code.objects.iter().map(Vec::as_slice).collect(),
            constants: code.constants.iter().map(|it| (it.symbol, it.bytes)).collect(),
        };
        postcard::to_stdvec(&image).map_err(|error| failed(&error))
    }
}

impl Executable {
    /// Our version and this machine's processor, on which an image depends beside its program and settings.
    pub fn image_key() -> String {
        format!("arr {} {:?}", env!("CARGO_PKG_VERSION"), arr_dialect::target::host())
    }

    /// Loads what [`Program::compile_image`] made under the same [key](Self::image_key). It has no remarks.
    ///
    /// # Safety
    ///
    /// `image` holds machine code, and so must be just as this build wrote it.
    pub unsafe fn from_image(image: &[u8]) -> Result<Self> {
        let failed = |problem: &dyn std::fmt::Display| Error::new(whole("<image>"), problem);
        let image: Image = postcard::from_bytes(image).map_err(|error| failed(&error))?;
        if image.maker != Self::image_key() {
            return Err(failed(&"it is of another version, or for another machine"));
        }
        let (signatures, native): (Vec<_>, _) = image.functions.iter().map(Function::signatures).unzip();
        let code = Code {
            objects: image.objects.iter().map(|object| object.to_vec()).collect(),
            constants: image.constants.iter().map(|&(symbol, bytes)| Constant { symbol, bytes }).collect(),
            has_routines: true,
        };
        // SAFETY: the caller's promise.
        let library = unsafe { Library::link(&code, native) }.map_err(|error| failed(&error))?;
        Ok(Self::new(library, Entries::with(image.file, signatures), Vec::new()))
    }
}
