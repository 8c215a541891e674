//! Why a call failed.

/// A run-time error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    /// `file:line:column`, or empty if the op had no location.
    pub location: String,
    /// What went wrong.
    pub message: String,
}

impl Fault {
    /// A fault that no op is to blame for.
    pub fn unlocated(message: impl ToString) -> Self {
        Self { location: String::new(), message: message.to_string() }
    }
}
