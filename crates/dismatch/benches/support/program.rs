//! The program that is timed.

/// `just` names the shipped build here, which spares each benchmark that slow build of its own.
pub(crate) fn path() -> String {
    std::env::var("DISMATCH").unwrap_or_else(|_| env!("CARGO_BIN_EXE_dismatch").to_owned())
}
