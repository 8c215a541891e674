//! Running a program over MPI. Ranks are processes, so each call launches `arr-run` anew, on files.

use std::error::Error as AnyError;
use std::fs::{self, File};
use std::process::Command;

use arr::{Array, Error, FloatMode, Program, Result, Signature};
use arr_array::npy;

/// All the ranks are on this machine, and talk through shared memory and loopback.
const LAUNCHER: &str = "--allow-run-as-root --oversubscribe --bind-to none --mca btl self,vader \
                        --mca oob_tcp_if_include lo --mca mpi_yield_when_idle 1 --timeout 300";

/// A program on a process grid.
pub struct Grid {
    text: String,
    signatures: Vec<Signature>,
    shape: String,
    fp: FloatMode,
}

impl Grid {
    /// `program` on a grid of `shape`, such as `2x2`.
    pub fn new(program: &Program, shape: &str, fp: FloatMode) -> Result<Self> {
        let signatures = program.entry_names().map(|name| program.signature(name).cloned());
        let text = program.module().as_operation().to_string();
        Ok(Self { text, signatures: signatures.collect::<Result<_>>()?, shape: shape.to_owned(), fp })
    }

    pub(crate) fn run(&self, entry: &str, inputs: &[Array]) -> Result<Vec<Array>> {
        let signature = self.signatures.iter().find(|known| known.name == entry).expect("an entry");
        self.launch(signature, inputs).map_err(|problem| Error::new(signature.position.clone(), problem))
    }

    fn launch(
        &self,
        signature: &Signature,
        inputs: &[Array],
    ) -> std::result::Result<Vec<Array>, Box<dyn AnyError>> {
        let folder = tempfile::tempdir()?;
        let path = |name: String| folder.path().join(name);
        fs::write(path("program.mlir".into()), &self.text)?;
        let extents = self.shape.trim_start_matches("auto:").split('x').map(str::parse::<usize>);
        let ranks = extents.product::<std::result::Result<usize, _>>()?;

        let mut command = Command::new("mpirun");
        command.args(LAUNCHER.split_whitespace()).args(["-n", &ranks.to_string()]).current_dir(&folder);
        // Launches that share a temporary folder race to make and remove their session directory in it.
        command.env("TMPDIR", folder.path());
        command.arg(std::env::current_exe()?.with_file_name("arr-run")).arg("program.mlir");
        command.args(["--entry", &signature.name, "--grid", &self.shape, "--fp", &self.fp.to_string()]);
        for (number, input) in inputs.iter().enumerate() {
            npy::write(input, File::create(path(format!("in{number}.npy")))?)?;
            command.arg(format!("--input=in{number}.npy"));
        }
        let outputs: Vec<_> = (0..signature.results.len()).map(|number| format!("out{number}.npy")).collect();
        let ended = command.args(outputs.iter().map(|name| format!("--output={name}"))).output()?;
        if !ended.status.success() {
            let said = String::from_utf8_lossy(&ended.stderr);
            return Err(said.lines().find(|line| line.contains("error")).unwrap_or(&said).into());
        }
        // A file cannot tell `index` from `i64`.
        let read = |(name, ty): (String, &arr::ArrayType)| {
            let array = npy::read(path(name))?;
            Ok(Array::from_bytes(ty.element, array.shape(), array.bytes())?)
        };
        outputs.into_iter().zip(&signature.results).map(read).collect()
    }
}
