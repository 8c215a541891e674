//! The ops and dialects that the compiler tells apart.

use std::cell::Cell;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

macro_rules! opcodes {
    ($($variant:ident $name:literal,)*) => {
        /// Which op an [`Op`](crate::Op) is. A variant is spelt as MLIR's C++ class is, with its dialect in front
        /// where that alone would be ambiguous.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Opcode {
            $(#[doc = concat!("`", $name, "`.")] $variant,)*
            /// Any op that the compiler does not name.
            Other,
        }

        const OPCODES: &[(Opcode, &str)] = &[$((Opcode::$variant, $name),)*];
    };
}

impl Opcode {
    fn named(name: &[u8]) -> Self {
        static BY_NAME: LazyLock<FxHashMap<&[u8], Opcode>> =
            LazyLock::new(|| OPCODES.iter().map(|&(opcode, name)| (name.as_bytes(), opcode)).collect());
        BY_NAME.get(name).copied().unwrap_or(Self::Other)
    }

    /// The full name, such as `arith.addi`; empty for [`Self::Other`].
    pub fn name(self) -> &'static str {
        OPCODES.get(self as usize).map_or("", |row| row.1)
    }

    /// The name without its dialect, such as `addi`.
    pub fn mnemonic(self) -> &'static str {
        mnemonic(self.name())
    }
}

/// What an op of some `class` is, which is 0 if it has none. Every pass asks this of every op, so a small cache saves
/// looking up its `name`.
pub(crate) fn classify(class: usize, name: impl FnOnce() -> &'static [u8]) -> (Opcode, Dialect) {
    const SLOTS: usize = 509;
    thread_local! {
        static CACHE: [Cell<(usize, Opcode, Dialect)>; SLOTS] =
            const { [const { Cell::new((0, Opcode::Other, Dialect::Other)) }; SLOTS] };
    }
    CACHE.with(|cache| {
        let slot = &cache[class % SLOTS];
        if class == 0 || slot.get().0 != class {
            let name = name();
            slot.set((class, Opcode::named(name), Dialect::of_op_named(name)));
        }
        (slot.get().1, slot.get().2)
    })
}

pub(crate) fn mnemonic(name: &str) -> &str {
    name.split_once('.').map_or(name, |parts| parts.1)
}

/// The dialect of an op.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names are the dialects'")]
pub enum Dialect {
    Affine,
    Arith,
    Arr,
    Complex,
    Func,
    Index,
    Linalg,
    Llvm,
    Math,
    MlProgram,
    Scf,
    Tensor,
    TmTensor,
    Tosa,
    Vector,
    /// Any dialect that the compiler does not name.
    Other,
}

impl Dialect {
    fn of_op_named(name: &[u8]) -> Self {
        match name.split(|&byte| byte == b'.').next().unwrap_or_default() {
            b"affine" => Self::Affine,
            b"arith" => Self::Arith,
            b"arr" => Self::Arr,
            b"complex" => Self::Complex,
            b"func" => Self::Func,
            b"index" => Self::Index,
            b"linalg" => Self::Linalg,
            b"llvm" => Self::Llvm,
            b"math" => Self::Math,
            b"ml_program" => Self::MlProgram,
            b"scf" => Self::Scf,
            b"tensor" => Self::Tensor,
            b"tm_tensor" => Self::TmTensor,
            b"tosa" => Self::Tosa,
            b"vector" => Self::Vector,
            _ => Self::Other,
        }
    }
}

opcodes! {
    AffineApply "affine.apply",
    AffineDelinearize "affine.delinearize_index",
    AffineLinearize "affine.linearize_index",
    AffineMax "affine.max",
    AffineMin "affine.min",

    AddF "arith.addf",
    AddI "arith.addi",
    AddUIExtended "arith.addui_extended",
    AndI "arith.andi",
    Bitcast "arith.bitcast",
    CeilDivSI "arith.ceildivsi",
    CeilDivUI "arith.ceildivui",
    CmpF "arith.cmpf",
    CmpI "arith.cmpi",
    Constant "arith.constant",
    DivF "arith.divf",
    DivSI "arith.divsi",
    DivUI "arith.divui",
    ExtF "arith.extf",
    ExtSI "arith.extsi",
    ExtUI "arith.extui",
    FloorDivSI "arith.floordivsi",
    FPToSI "arith.fptosi",
    FPToUI "arith.fptoui",
    IndexCast "arith.index_cast",
    IndexCastUI "arith.index_castui",
    MaximumF "arith.maximumf",
    MaxNumF "arith.maxnumf",
    MaxSI "arith.maxsi",
    MaxUI "arith.maxui",
    MinimumF "arith.minimumf",
    MinNumF "arith.minnumf",
    MinSI "arith.minsi",
    MinUI "arith.minui",
    MulF "arith.mulf",
    MulI "arith.muli",
    MulSIExtended "arith.mulsi_extended",
    MulUIExtended "arith.mului_extended",
    NegF "arith.negf",
    OrI "arith.ori",
    RemF "arith.remf",
    RemSI "arith.remsi",
    RemUI "arith.remui",
    Select "arith.select",
    ShLI "arith.shli",
    ShRSI "arith.shrsi",
    ShRUI "arith.shrui",
    SIToFP "arith.sitofp",
    SubF "arith.subf",
    SubI "arith.subi",
    TruncF "arith.truncf",
    TruncI "arith.trunci",
    UIToFP "arith.uitofp",
    XOrI "arith.xori",

    Accumulate "arr.accumulate",
    Affine "arr.affine",
    AllGather "arr.all_gather",
    Append "arr.append",
    Array "arr.array",
    Assign "arr.assign",
    Build "arr.build",
    Cast "arr.cast",
    Check "arr.check",
    Combine "arr.combine",
    Compress "arr.compress",
    Concatenate "arr.concatenate",
    Decode "arr.decode",
    Dim "arr.dim",
    Distribute "arr.distribute",
    DotPairs "arr.dot_pairs",
    Downgrade "arr.downgrade",
    Encode "arr.encode",
    Extract "arr.extract",
    Fetch "arr.fetch",
    Filter "arr.filter",
    Fold "arr.fold",
    Gather "arr.gather",
    Generate "arr.generate",
    Juxtapose "arr.juxtapose",
    Kernel "arr.kernel",
    Profile "arr.profile",
    Load "arr.load",
    Map "arr.map",
    Modify "arr.modify",
    Orient "arr.orient",
    Owned "arr.owned",
    Parallel "arr.parallel",
    Polyhedron "arr.polyhedron",
    Project "arr.project",
    Rank "arr.rank",
    Reduce "arr.reduce",
    Relayout "arr.relayout",
    Reload "arr.reload",
    Replace "arr.replace",
    Running "arr.running",
    Scan "arr.scan",
    Scatter "arr.scatter",
    ArrSelect "arr.select",
    Share "arr.share",
    Sort "arr.sort",
    SortKeys "arr.sort_keys",
    Route "arr.route",
    Routine "arr.routine",
    Store "arr.store",
    Sweep "arr.sweep",
    Update "arr.update",
    Upgrade "arr.upgrade",
    Wait "arr.wait",
    ArrYield "arr.yield",

    AllocTensor "bufferization.alloc_tensor",

    Module "builtin.module",
    UnrealizedConversionCast "builtin.unrealized_conversion_cast",

    Assert "cf.assert",
    Branch "cf.br",
    CondBranch "cf.cond_br",

    ComplexAbs "complex.abs",
    ComplexAdd "complex.add",
    ComplexAngle "complex.angle",
    ComplexAtan2 "complex.atan2",
    ComplexBitcast "complex.bitcast",
    ComplexConj "complex.conj",
    ComplexConstant "complex.constant",
    ComplexCos "complex.cos",
    ComplexCreate "complex.create",
    ComplexDiv "complex.div",
    ComplexEq "complex.eq",
    ComplexExp "complex.exp",
    ComplexExpm1 "complex.expm1",
    ComplexIm "complex.im",
    ComplexLog "complex.log",
    ComplexLog1p "complex.log1p",
    ComplexMul "complex.mul",
    ComplexNeg "complex.neg",
    ComplexNeq "complex.neq",
    ComplexPow "complex.pow",
    ComplexRe "complex.re",
    ComplexRsqrt "complex.rsqrt",
    ComplexSign "complex.sign",
    ComplexSin "complex.sin",
    ComplexSqrt "complex.sqrt",
    ComplexSub "complex.sub",
    ComplexTan "complex.tan",
    ComplexTanh "complex.tanh",

    Call "func.call",
    FuncConstant "func.constant",
    Func "func.func",
    Return "func.return",

    IndexAdd "index.add",
    IndexAnd "index.and",
    IndexBoolConstant "index.bool.constant",
    IndexCastS "index.casts",
    IndexCastU "index.castu",
    IndexCeilDivS "index.ceildivs",
    IndexCeilDivU "index.ceildivu",
    IndexCmp "index.cmp",
    IndexConstant "index.constant",
    IndexDivS "index.divs",
    IndexDivU "index.divu",
    IndexFloorDivS "index.floordivs",
    IndexMaxS "index.maxs",
    IndexMaxU "index.maxu",
    IndexMinS "index.mins",
    IndexMinU "index.minu",
    IndexMul "index.mul",
    IndexOr "index.or",
    IndexRemS "index.rems",
    IndexRemU "index.remu",
    IndexShl "index.shl",
    IndexShrS "index.shrs",
    IndexShrU "index.shru",
    IndexSizeOf "index.sizeof",
    IndexSub "index.sub",
    IndexXOr "index.xor",

    Generic "linalg.generic",
    Index "linalg.index",
    Pack "linalg.pack",
    Softmax "linalg.softmax",
    Unpack "linalg.unpack",
    LinalgYield "linalg.yield",

    LlvmAlloca "llvm.alloca",
    LlvmBitcast "llvm.bitcast",
    LlvmCallIntrinsic "llvm.call_intrinsic",
    LlvmGEP "llvm.getelementptr",
    LlvmICmp "llvm.icmp",
    LlvmInlineAsm "llvm.inline_asm",
    LlvmMaskedGather "llvm.intr.masked.gather",
    LlvmMaskedLoad "llvm.intr.masked.load",
    LlvmMaskedScatter "llvm.intr.masked.scatter",
    LlvmMaskedStore "llvm.intr.masked.store",
    LlvmPrefetch "llvm.intr.prefetch",
    LlvmLoad "llvm.load",
    LlvmAddressOf "llvm.mlir.addressof",
    LlvmGlobal "llvm.mlir.global",
    LlvmZero "llvm.mlir.zero",
    LlvmSelect "llvm.select",
    LlvmStore "llvm.store",

    AbsF "math.absf",
    AbsI "math.absi",
    Acos "math.acos",
    Acosh "math.acosh",
    Asin "math.asin",
    Asinh "math.asinh",
    Atan "math.atan",
    Atan2 "math.atan2",
    Atanh "math.atanh",
    Cbrt "math.cbrt",
    Ceil "math.ceil",
    ClampF "math.clampf",
    CopySign "math.copysign",
    Cos "math.cos",
    Cosh "math.cosh",
    CountLeadingZeros "math.ctlz",
    CtPop "math.ctpop",
    CountTrailingZeros "math.cttz",
    Erf "math.erf",
    Erfc "math.erfc",
    Exp "math.exp",
    Exp2 "math.exp2",
    ExpM1 "math.expm1",
    Floor "math.floor",
    Fma "math.fma",
    FPowI "math.fpowi",
    IPowI "math.ipowi",
    IsFinite "math.isfinite",
    IsInf "math.isinf",
    IsNaN "math.isnan",
    IsNormal "math.isnormal",
    Log "math.log",
    Log10 "math.log10",
    Log1p "math.log1p",
    Log2 "math.log2",
    PowF "math.powf",
    Round "math.round",
    RoundEven "math.roundeven",
    Rsqrt "math.rsqrt",
    Sin "math.sin",
    SinCos "math.sincos",
    Sinh "math.sinh",
    Sqrt "math.sqrt",
    Tan "math.tan",
    Tanh "math.tanh",
    Trunc "math.trunc",

    MlProgramGlobal "ml_program.global",
    MlProgramLoad "ml_program.global_load",
    MlProgramLoadConstant "ml_program.global_load_const",
    MlProgramStore "ml_program.global_store",

    Condition "scf.condition",
    ExecuteRegion "scf.execute_region",
    For "scf.for",
    Forall "scf.forall",
    If "scf.if",
    IndexSwitch "scf.index_switch",
    ScfParallel "scf.parallel",
    While "scf.while",
    ScfYield "scf.yield",

    TensorBitcast "tensor.bitcast",
    TensorCast "tensor.cast",
    CollapseShape "tensor.collapse_shape",
    Concat "tensor.concat",
    TensorDim "tensor.dim",
    Empty "tensor.empty",
    ExpandShape "tensor.expand_shape",
    TensorExtract "tensor.extract",
    ExtractSlice "tensor.extract_slice",
    FromElements "tensor.from_elements",
    TensorGather "tensor.gather",
    TensorGenerate "tensor.generate",
    TensorInsert "tensor.insert",
    InsertSlice "tensor.insert_slice",
    Pad "tensor.pad",
    TensorRank "tensor.rank",
    Reshape "tensor.reshape",
    TensorScatter "tensor.scatter",
    Splat "tensor.splat",
    TensorYield "tensor.yield",

    Poison "ub.poison",

    Broadcast "vector.broadcast",
    VectorExtract "vector.extract",
    VectorInsert "vector.insert",
    Reduction "vector.reduction",
    Shuffle "vector.shuffle",
}
