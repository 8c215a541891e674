//! Constant arrays go round LLVM, which would copy them several times, and straight to the linker.

use std::error::Error;
use std::io::Write;

use arr_ir::{Attr, Op, Opcode};
use arr_machine::Target;
use object::elf::SHF_ALLOC;
use object::write::{Object, Symbol, SymbolSection};
use object::{
    Architecture, BinaryFormat, Endianness, SectionFlags, SectionKind, SymbolFlags, SymbolKind, SymbolScope,
};

/// A cache line, and the widest vector.
const ALIGNMENT: u64 = 64;
/// Linkers put this section last, so that code reaches the others even if it has more than 2 GiB.
const LARGE_DATA: &str = ".lrodata";
const SHF_X86_64_LARGE: u32 = 0x1000_0000;

/// An array that code names by a symbol.
pub struct Constant<'a> {
    /// The symbol.
    pub symbol: &'a str,
    /// The elements.
    pub bytes: &'a [u8],
}

/// Whether `symbol` is no constant after all, but the word of an array that is kept.
pub fn is_slot(symbol: &str) -> bool {
    symbol.starts_with(arr_runtime::kept::SYMBOL)
}

/// Turns each private constant of `module` that holds a resource into a declaration.
pub fn take_from(module: Op) -> Vec<Constant<'static>> {
    let [private, external] = ["#llvm.linkage<private>", "#llvm.linkage<external>"]
        .map(|linkage| Attr::literal(module.context(), linkage));
    let take = |global: Op| {
        let symbol = global.attr("sym_name")?.as_str()?;
        let is_ours = (global.attr("constant").is_some() || is_slot(symbol))
            && global.attr("linkage") == Some(private)
            && global.int("alignment") <= ALIGNMENT as i64;
        let bytes = global.attr("value").filter(|_| is_ours)?.resource_bytes()?;
        global.remove_attr("value");
        global.remove_attr("dso_local");
        global.set_attr("linkage", external);
        Some(Constant { symbol, bytes })
    };
    module.body().ops().into_iter().filter(|op| op.is(Opcode::LlvmGlobal)).filter_map(take).collect()
}

/// Writes an object file that defines `constants` as hidden symbols, without a copy of them in memory.
pub fn write_object(constants: &[Constant], target: &Target, file: impl Write) -> Result<(), Box<dyn Error>> {
    let architecture = if target.is_x86() { Architecture::X86_64 } else { Architecture::Aarch64 };
    let mut object = Object::new(BinaryFormat::Elf, architecture, Endianness::Little);
    object.add_section(Vec::new(), b".note.GNU-stack".to_vec(), SectionKind::Other);
    for Constant { symbol, bytes } in constants {
        let (name, kind) = match is_slot(symbol) {
            true => (".data", SectionKind::Data),
            false if target.is_x86() => (LARGE_DATA, SectionKind::ReadOnlyData),
            false => (".rodata", SectionKind::ReadOnlyData),
        };
        let section = object.add_section(Vec::new(), name.into(), kind);
        if name == LARGE_DATA {
            object.section_mut(section).flags =
                SectionFlags::Elf { sh_flags: (SHF_ALLOC | SHF_X86_64_LARGE).into() };
        }
        object.set_section_data(section, *bytes, ALIGNMENT);
        object.add_symbol(Symbol {
            name: symbol.as_bytes().to_vec(),
            value: 0,
            size: bytes.len() as u64,
            kind: SymbolKind::Data,
            scope: SymbolScope::Linkage,
            weak: false,
            section: SymbolSection::Section(section),
            flags: SymbolFlags::None,
        });
    }
    object.write_stream(file)
}
