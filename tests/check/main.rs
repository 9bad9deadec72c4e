//! `check`, through the command and through the library.

#[cfg(feature = "cli")]
mod command;
mod faults;
mod verdict;
