//! Running compiled code under valgrind. It is made ahead of time and linked with a small host, since the compiler
//! itself would take half a minute there.

use std::cell::RefCell;
use std::error::Error as AnyError;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::num::NonZeroUsize;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, ExitStatus, Stdio};

use arr::{Array, ArrayType, Element, Error, Format, LibraryOptions, Position, Program, Settings, Signature};
use tempfile::TempDir;

/// Valgrind translates few instructions at a time, since a long run of masked loads exhausts its memory for that.
const OPTIONS: &str = "--quiet --error-exitcode=99 --vex-guest-max-insns=15 --partial-loads-ok=no --leak-check=full \
                       --show-leak-kinds=definite,indirect --errors-for-leak-kinds=definite,indirect";
/// The status of a call that has met an error in the program.
const FAULT: i32 = 2;

type Fallible<T> = Result<T, Box<dyn AnyError>>;

/// A program, linked with its host, which waits for calls.
pub struct Valgrind {
    host: RefCell<Child>,
    folder: TempDir,
    signatures: Vec<Signature>,
}

impl Valgrind {
    /// Compiles `program`. `settings` must name a processor without AVX-512, which valgrind lacks.
    pub fn compile(program: Program, settings: &Settings) -> Fallible<Self> {
        let signatures = program.entry_names().map(|name| program.signature(name).cloned());
        let signatures: Vec<_> = signatures.collect::<arr::Result<_>>()?;
        let library = program.compile_library(settings, &LibraryOptions::new("library", Format::Object))?;
        let calls: String =
            signatures.iter().enumerate().map(|(number, signature)| call(number, signature)).collect();

        let folder = tempfile::tempdir()?;
        fs::write(folder.path().join("library.o"), library.bytes)?;
        fs::write(folder.path().join("library.h"), library.header)?;
        fs::write(folder.path().join("host.c"), include_str!("host.c.in").replace("@calls@", &calls))?;
        let linked = Command::new("cc")
            .args(["host.c", "library.o", "-lm", "-o", "host"])
            .current_dir(&folder)
            .output()?;
        if !linked.status.success() {
            return Err(
                format!("error: cannot link the host: {}", String::from_utf8_lossy(&linked.stderr)).into()
            );
        }
        let mut command = Command::new("valgrind");
        command.args(OPTIONS.split_whitespace()).arg("./host").current_dir(&folder);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(File::create(folder.path().join("log"))?);
        let host = command.spawn().map_err(|error| format!("error: cannot start valgrind: {error}"))?;
        Ok(Self { host: host.into(), folder, signatures })
    }

    /// What the call gives, unless valgrind objects to it.
    pub(crate) fn run(
        &self,
        entry: &str,
        inputs: &[Array],
        threads: NonZeroUsize,
    ) -> Fallible<arr::Result<Vec<Array>>> {
        let number = self.signatures.iter().position(|known| known.name == entry).expect("an entry");
        let (path, mut arguments) = (|name| self.folder.path().join(name), Vec::new());
        for input in inputs {
            arguments.extend(input.shape().iter().flat_map(|extent| extent.to_ne_bytes()));
            arguments.extend(input.bytes());
        }
        fs::write(path("arguments"), arguments)?;

        match self.ask(number, threads) {
            Ok(status) if status.success() => {
                let mut written = &fs::read(path("results"))?[..];
                let results = self.signatures[number].results.iter().map(|ty| read(ty, &mut written));
                Ok(Ok(results.collect::<Option<_>>().ok_or("the host's output is cut short")?))
            }
            Ok(status) if status.code() == Some(FAULT) => {
                let said = fs::read_to_string(path("results"))?;
                Ok(Err(fault(&said).ok_or(said)?))
            }
            ended => {
                let how =
                    ended.map_or_else(|_| "the host has stopped".to_owned(), |status| status.to_string());
                Err(format!("{how}\n{}", fs::read_to_string(path("log"))?).into())
            }
        }
    }

    /// Has the host call its function of this `number`.
    fn ask(&self, number: usize, threads: NonZeroUsize) -> io::Result<ExitStatus> {
        let (mut host, mut status) = (self.host.borrow_mut(), [0; 4]);
        writeln!(host.stdin.as_mut().expect("a pipe"), "{number} {threads}")?;
        host.stdout.as_mut().expect("a pipe").read_exact(&mut status)?;
        Ok(ExitStatus::from_raw(i32::from_ne_bytes(status)))
    }
}

impl Drop for Valgrind {
    fn drop(&mut self) {
        // Waiting closes the host's input, which ends it.
        let _ = self.host.get_mut().wait();
    }
}

/// The case of the host's switch that calls one function.
fn call(number: usize, signature: &Signature) -> String {
    let (mut before, mut operands) = (String::new(), Vec::new());
    let (mut if_done, mut after) = (String::new(), String::new());
    for (i, ty) in signature.parameters.iter().enumerate() {
        let (element, rank) = (c_type(ty.element), ty.shape.len());
        before += &format!(
            "int64_t a{i}_shape[{rank} + 1]; {element} *a{i} = take(sizeof *a{i}, {rank}, a{i}_shape);\n"
        );
        operands.push(if rank == 0 { format!("*a{i}") } else { format!("a{i}, a{i}_shape") });
        after += &format!("free(a{i});\n");
    }
    for (i, ty) in signature.results.iter().enumerate() {
        let (element, rank) = (c_type(ty.element), ty.shape.len());
        before += &format!("int64_t r{i}_shape[{rank} + 1]; {element} r{i}_scalar, *r{i} = &r{i}_scalar;\n");
        operands.push(if rank == 0 { format!("r{i}") } else { format!("&r{i}, r{i}_shape") });
        if_done += &format!("give(r{i}, sizeof *r{i}, {rank}, r{i}_shape);\n");
        if rank > 0 {
            if_done += &format!("library_free(r{i});\n");
        }
    }
    let name = signature.name.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    let call = format!("status = library_{name}({});", operands.join(", "));
    format!("case {number}: {{\n{before}{call}\nif (!status) {{\n{if_done}}}\n{after}}} break;\n")
}

fn c_type(element: Element) -> String {
    match element {
        Element::I1 => "bool".to_owned(),
        Element::F32 => "float".to_owned(),
        Element::F64 => "double".to_owned(),
        _ => format!("int{}_t", element.bits()),
    }
}

/// Takes one result off the start of `written`.
fn read(ty: &ArrayType, written: &mut &[u8]) -> Option<Array> {
    let mut extent =
        |_| Some(usize::from_ne_bytes(written.split_off(..size_of::<usize>())?.try_into().ok()?));
    let shape = ty.shape.iter().map(&mut extent).collect::<Option<Vec<_>>>()?;
    let elements = written.split_off(..shape.iter().product::<usize>() * ty.element.bytes())?;
    Array::from_bytes(ty.element, &shape, elements).ok()
}

/// The error that `file:line:column: error: message` stands for.
fn fault(text: &str) -> Option<Error> {
    let (place, message) = text.split_once(": error: ")?;
    let mut parts = place.rsplitn(3, ':');
    let (column, line) = (parts.next()?.parse().ok()?, parts.next()?.parse().ok()?);
    Some(Error::new(Position { file: parts.next()?.to_owned(), line, column }, message))
}
