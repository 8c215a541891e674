//! Declarations of `cpp/Glue.cpp`.

use std::ffi::c_void;

use mlir_sys::{
    MlirAttribute, MlirBlock, MlirContext, MlirDialectRegistry, MlirLocation, MlirOperation, MlirStringRef,
    MlirValue,
};

#[repr(C)]
pub struct PassOption {
    pub name: MlirStringRef,
    pub initial: MlirStringRef,
    pub description: MlirStringRef,
}

#[repr(C)]
pub struct PassInfo {
    pub argument: MlirStringRef,
    pub description: MlirStringRef,
    pub options: *const PassOption,
    pub option_count: usize,
    pub add_dialects: extern "C" fn(MlirDialectRegistry),
    pub run: unsafe extern "C" fn(*const c_void, *mut c_void, MlirOperation, *const MlirStringRef) -> bool,
    pub definition: *const c_void,
}

pub type Append = unsafe extern "C" fn(MlirStringRef, *mut c_void);

unsafe extern "C" {
    pub fn arrRegisterPass(info: &'static PassInfo);
    pub fn arrPassIsFirst(pass: *mut c_void) -> bool;
    pub fn arrPassRunPipeline(pass: *mut c_void, pipeline: MlirStringRef) -> bool;
    pub fn arrRegisterPipeline(
        name: MlirStringRef,
        description: MlirStringRef,
        expand: unsafe extern "C" fn(*const c_void, MlirStringRef, Append, *mut c_void) -> bool,
        definition: *const c_void,
    );
    pub fn arrEmitRemark(location: MlirLocation, message: MlirStringRef);
    pub fn arrOperationIsMemoryEffectFree(op: MlirOperation) -> bool;
    pub fn arrOperationGetName(op: MlirOperation) -> MlirStringRef;
    pub fn arrOperationGetClass(op: MlirOperation) -> *const c_void;
    pub fn arrOperationGetAttributes(op: MlirOperation) -> MlirAttribute;
    pub fn arrOperationQuarantine(op: MlirOperation);
    pub fn arrBlockVisitDescendants(
        block: MlirBlock,
        visit: unsafe extern "C" fn(MlirOperation, *mut c_void),
        state: *mut c_void,
    );
    pub fn arrOperationGetIndexBits(op: MlirOperation) -> u64;
    pub fn arrOperationGetPrevious(op: MlirOperation) -> MlirOperation;
    pub fn arrBlockGetLastOperation(block: MlirBlock) -> MlirOperation;
    pub fn arrOperationFold(op: MlirOperation, results: *mut MlirValue) -> bool;
    pub fn arrFastMathGet(context: MlirContext, bits: u32) -> MlirAttribute;
    pub fn arrFastMathGetBits(attribute: MlirAttribute) -> u32;
    pub fn arrResourceElementsGetBytes(attribute: MlirAttribute) -> MlirStringRef;
}
