//! Feeds the parsers damaged input. Any answer will do, but a signal, a panic, a hang or a silent failure.

use std::path::PathBuf;
use std::process::Output;
use std::{fs, io};

use fastrand::Rng;

use crate::Campaign;
use crate::trial::Tools;

const SEPARATOR: &str = "// -----\n";
/// One run of `arr-opt` parses this many damaged programs.
const BATCH: usize = 200;

const STRAYS: [&str; 30] = [
    "",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "<",
    ">",
    ",",
    ":",
    "=",
    "?",
    "_",
    "->",
    "\"",
    "\\",
    "%",
    "-",
    "0",
    "1",
    "-1",
    "64",
    "4294967296",
    "9223372036854775807",
    "-9223372036854775808",
    "99999999999999999999",
    "1e999",
    "é",
    "\0",
];

const OPTIONS: [&str; 4] = ["fp=strict", "cpu=x86-64-v3", "disable=fuse,layout", "unchecked=true remarks"];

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
    let mut tokens = tokens(text);
    let sort = |token: &str| token.chars().next().map(|c| (c.is_ascii_digit(), c.is_alphabetic(), c == '%'));
    for _ in 0..rng.usize(1..=2) {
        let Some(at) =
            rng.choice((0..tokens.len()).filter(|&at| !tokens[at].trim().is_empty()).collect::<Vec<_>>())
        else {
            break;
        };
        let end = (at + rng.usize(1..=6)).min(tokens.len());
        let alike: Vec<_> =
            tokens.iter().chain(&STRAYS).copied().filter(|&other| sort(other) == sort(tokens[at])).collect();
        match rng.u32(..6) {
            0 => _ = tokens.drain(at..end),
            1 => _ = tokens.splice(at..at, tokens[at..end].to_vec()),
            2 => tokens[at] = STRAYS[rng.usize(..STRAYS.len())],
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

/// Gives the number of failures.
pub fn campaign(campaign: &Campaign, samples: &[PathBuf]) -> io::Result<u64> {
    let tools = Tools::new(campaign.valgrind)?;
    let pieces = samples.iter().map(pieces).collect::<io::Result<Vec<_>>>()?.concat();
    let (mut tried, mut failed) = (0, 0);
    for seed in campaign.seeds() {
        let rng = &mut Rng::with_seed(seed);
        let Some((is_sac, piece)) = rng.choice(&pieces) else { break };
        let (tool, flags, mut inputs) = match rng.u32(..4) {
            _ if *is_sac => ("arr-translate", "--import-sac -".to_owned(), vec![damaged(rng, piece)]),
            0 => {
                let option = OPTIONS[rng.usize(..OPTIONS.len())];
                let flag = format!("--arr-pipeline={}", damaged(rng, option).replace(['\0', ' '], "\t"));
                ("arr-opt", flag, vec![String::new()])
            }
            _ => {
                let programs: Vec<_> = pieces.iter().filter(|piece| !piece.0).collect();
                let batch = (0..BATCH).map(|_| (rng.usize(..programs.len()), rng.fork()));
                let batch = batch.map(|(number, mut rng)| damaged(&mut rng, &programs[number].1) + "\n");
                ("arr-opt", "--split-input-file".to_owned(), batch.collect())
            }
        };
        tried += inputs.len();
        let run = |inputs: &[String]| {
            let output = tools.run(tool, std::slice::from_ref(&flags), inputs.join(SEPARATOR).as_bytes())?;
            io::Result::Ok(misconduct(&output))
        };
        let Some(kind) = run(&inputs)? else { continue };
        while inputs.len() > 1 {
            let later = inputs.split_off(inputs.len() / 2);
            if run(&inputs)?.is_none() {
                inputs = later;
            }
        }
        failed += 1;
        campaign.report(seed, &kind, format!("// {tool} {flags}\n{}", inputs[0]).as_bytes())?;
    }
    println!("{tried} damaged inputs: {failed} failed");
    Ok(failed)
}
