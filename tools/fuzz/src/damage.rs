//! Feeds the parsers damaged input. Any answer will do, but a signal, a panic, a hang or a silent failure.

use std::path::PathBuf;
use std::process::Output;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::{fs, io};

use fastrand::Rng;

use crate::campaign::Campaign;
use crate::trial::Tools;

const SEPARATOR: &str = "// -----\n";
/// One run of `arr-opt` parses this many damaged programs.
const BATCH: usize = 200;

/// Tokens that a sample may lack, with spaces between them. The first is empty.
const STRAYS: &str = " ( ) [ ] { } < > , : = ? _ -> \" \\ % - 0 1 -1 64 4294967296 9223372036854775807 \
                      -9223372036854775808 99999999999999999999 1e999 é \0";

/// Options of passes, which are damaged after their first `=`.
const OPTIONS: [&str; 7] = [
    "--arr-pipeline=fp=strict",
    "--arr-pipeline=cpu=x86-64-v3",
    "--arr-pipeline=disable=fuse,layout",
    "--arr-pipeline=unchecked=true remarks",
    "--arr-pipeline=grid=2x2",
    "--arr-pipeline=grid=auto:4",
    "--arr-rewrite=nodes=50 iterations=3 force=rebracket explain",
];
/// What the options are tried on.
const PROGRAM: &str = "func.func @main(%a: tensor<?xi32>) -> tensor<?xi32> {
  %r = arr.map (%x = %a : tensor<?xi32>) -> tensor<?xi32> { arr.yield %x : i32 }
  return %r : tensor<?xi32>
}";

/// `text` cut into words and single other characters.
fn tokens(text: &str) -> Vec<&str> {
    let in_word = |c: char| c.is_alphanumeric() || "%._".contains(c);
    let (mut tokens, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let length = rest.find(|c| !in_word(c)).unwrap_or(rest.len()).max(first.len_utf8());
        tokens.push(&rest[..length]);
        rest = &rest[length..];
    }
    tokens
}

/// `text` with a few tokens dropped, repeated, or replaced: by a stray one, or by one of its own of that sort.
fn damaged(rng: &mut Rng, text: &str) -> String {
    let (mut tokens, strays) = (tokens(text), STRAYS.split(' ').collect::<Vec<_>>());
    let sort = |token: &str| token.chars().next().map(|c| (c.is_ascii_digit(), c.is_alphabetic(), c == '%'));
    for _ in 0..rng.usize(1..=2) {
        let Some(at) =
            rng.choice((0..tokens.len()).filter(|&at| !tokens[at].trim().is_empty()).collect::<Vec<_>>())
        else {
            break;
        };
        let end = (at + rng.usize(1..=6)).min(tokens.len());
        let alike: Vec<_> =
            tokens.iter().chain(&strays).copied().filter(|&other| sort(other) == sort(tokens[at])).collect();
        match rng.u32(..6) {
            0 => _ = tokens.drain(at..end),
            1 => _ = tokens.splice(at..at, tokens[at..end].to_vec()),
            2 => tokens[at] = strays[rng.usize(..strays.len())],
            _ => tokens[at] = alike[rng.usize(..alike.len())],
        }
    }
    tokens.concat()
}

/// The programs of an MLIR file without their comments, or all of any other file.
fn pieces(path: &PathBuf) -> io::Result<Vec<(bool, String)>> {
    let text = fs::read_to_string(path)?;
    if path.extension().is_some_and(|extension| extension == "sac") {
        return Ok(vec![(true, text)]);
    }
    let code = |piece: &str| {
        piece.lines().filter(|line| !line.trim().starts_with("//")).collect::<Vec<_>>().join("\n")
    };
    let functions =
        |piece| code(piece).split_inclusive("\n}").map(|text| (false, text.to_owned())).collect::<Vec<_>>();
    Ok(text.split(SEPARATOR).flat_map(functions).filter(|piece| !piece.1.trim().is_empty()).collect())
}

/// What is wrong with how a tool ended, if anything.
fn misconduct(output: &Output) -> Option<String> {
    let said = String::from_utf8_lossy(&output.stderr);
    match output.status.code() {
        _ if said.contains("internal error") || said.contains("panicked") => {
            Some("an internal error".to_owned())
        }
        Some(1 | 2) if said.is_empty() => Some("a failure with no message".to_owned()),
        Some(0..=2) => None,
        _ => Some(output.status.to_string()),
    }
}

/// A tool, its flags, and the programs to give it at once.
fn draw(rng: &mut Rng, pieces: &[(bool, String)]) -> (&'static str, Vec<String>, Vec<String>) {
    let (sac, mlir): (Vec<_>, Vec<_>) = pieces.iter().partition(|piece| piece.0);
    let any = |rng: &mut Rng, among: &[&(bool, String)]| {
        let text = &among[rng.usize(..among.len())].1;
        damaged(rng, text) + "\n"
    };
    match rng.u32(..8) {
        0..5 if !sac.is_empty() => {
            ("arr-translate", vec!["--import-sac".into(), "-".into()], vec![any(rng, &sac)])
        }
        0..6 if !mlir.is_empty() => {
            ("arr-opt", vec!["--split-input-file".into()], (0..BATCH).map(|_| any(rng, &mlir)).collect())
        }
        _ => {
            let (pass, options) =
                OPTIONS[rng.usize(..OPTIONS.len())].split_once('=').expect("it has options");
            (
                "arr-opt",
                vec![format!("{pass}={}", damaged(rng, options).replace('\0', ""))],
                vec![PROGRAM.into()],
            )
        }
    }
}

/// Whether all went well.
pub fn campaign(campaign: &Campaign, samples: &[PathBuf]) -> io::Result<bool> {
    let tools = Tools::new()?;
    let pieces = samples.iter().map(pieces).collect::<io::Result<Vec<_>>>()?.concat();
    let (tried, failed) = (AtomicUsize::new(0), AtomicUsize::new(0));
    campaign.run(|seed| {
        let (tool, flags, mut inputs) = draw(&mut Rng::with_seed(seed), &pieces);
        tried.fetch_add(inputs.len(), Relaxed);
        let run = |inputs: &[String]| {
            io::Result::Ok(misconduct(&tools.run(tool, &flags, inputs.join(SEPARATOR).as_bytes())?))
        };
        let Some(kind) = run(&inputs)? else { return Ok(()) };
        while inputs.len() > 1 {
            let later = inputs.split_off(inputs.len() / 2);
            if run(&inputs)?.is_none() {
                inputs = later;
            }
        }
        failed.fetch_add(1, Relaxed);
        campaign.report(seed, &kind, &format!("// {tool} {}\n{}", crate::flags::quoted(&flags), inputs[0]))
    })?;
    let (tried, failed) = (tried.into_inner(), failed.into_inner());
    println!("{tried} damaged inputs: {failed} failed");
    Ok(failed == 0)
}
