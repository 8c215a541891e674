//! Errors and remarks as plain values, which outlive the program that they are about.

use std::fmt::{self, Write};

use arr_ir::{Location, Position};
use melior::diagnostic::DiagnosticSeverity;

/// What kind of message a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The work stopped.
    Error,
    /// The work went on, but something is suspect.
    Warning,
    /// The reason for a decision.
    Remark,
    /// More about another diagnostic.
    Note,
}

/// A message about a place in a program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// What kind it is.
    pub severity: Severity,
    /// Where it points. The line and the column are 0 if it is about the whole file, or no place is known.
    pub position: Position,
    /// The text.
    pub message: String,
    /// Related places.
    pub notes: Vec<Diagnostic>,
}

/// Why a program could not be parsed, compiled or run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    diagnostics: Vec<Diagnostic>,
}

/// The result of work that can fail with an [`Error`].
pub type Result<T = ()> = std::result::Result<T, Error>;

/// The start of `file`, for a message about all of it.
pub(crate) fn whole(file: &str) -> Position {
    Position { file: file.to_owned(), line: 0, column: 0 }
}

/// The place that `location` names, or else the whole of `file`.
pub(crate) fn position(location: Location, file: &str) -> Position {
    location.position().unwrap_or_else(|| whole(file))
}

impl Diagnostic {
    pub(crate) fn from_mlir(diagnostic: &melior::diagnostic::Diagnostic, file: &str) -> Self {
        let severity = match diagnostic.severity() {
            DiagnosticSeverity::Error => Severity::Error,
            DiagnosticSeverity::Warning => Severity::Warning,
            DiagnosticSeverity::Remark => Severity::Remark,
            DiagnosticSeverity::Note => Severity::Note,
        };
        // SAFETY: the location belongs to the context that is reporting the diagnostic.
        let location = unsafe { Location::from_raw(diagnostic.location().to_raw()) };
        // `melior` stops at a piece that is not UTF-8, and `to_string` would panic there.
        let mut message = String::new();
        if write!(message, "{diagnostic}").is_err() {
            message.push(char::REPLACEMENT_CHARACTER);
        }
        let notes = (0..diagnostic.note_count()).flat_map(|i| diagnostic.note(i));
        let notes = notes.map(|note| Self::from_mlir(&note, file)).collect();
        Self { severity, position: position(location, file), message, notes }
    }
}

impl Error {
    /// An error with one message.
    pub fn new(position: Position, message: impl fmt::Display) -> Self {
        let (severity, message) = (Severity::Error, message.to_string());
        Self { diagnostics: vec![Diagnostic { severity, position, message, notes: Vec::new() }] }
    }

    /// The failure of a step that reported `diagnostics`, which may lack the reason.
    pub(crate) fn reported(mut diagnostics: Vec<Diagnostic>, file: &str) -> Self {
        if diagnostics.iter().all(|diagnostic| diagnostic.severity != Severity::Error) {
            diagnostics.extend(Self::new(whole(file), "MLIR failed and gave no reason").diagnostics);
        }
        Self { diagnostics }
    }

    /// This error with a note about a related place, such as the call that led to it.
    #[must_use]
    pub fn with_note(mut self, position: Position, message: impl fmt::Display) -> Self {
        let note = Diagnostic {
            severity: Severity::Note,
            position,
            message: message.to_string(),
            notes: Vec::new(),
        };
        let cause = self.diagnostics.iter_mut().find(|diagnostic| diagnostic.severity == Severity::Error);
        cause.expect("every constructor includes an error").notes.push(note);
        self
    }

    /// The first error.
    pub fn cause(&self) -> &Diagnostic {
        let first = self.diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error);
        first.expect("every constructor includes an error")
    }

    /// All that was reported, in order: one error or more, and any remarks.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Remark => "remark",
            Self::Note => "note",
        })
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { severity, position, message, notes } = self;
        match position.line {
            0 => write!(f, "{}: {severity}: {message}", position.file)?,
            _ => write!(f, "{position}: {severity}: {message}")?,
        }
        notes.iter().try_for_each(|note| write!(f, "\n{note}"))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.diagnostics.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n"))
    }
}

impl std::error::Error for Error {}
