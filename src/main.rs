//! The `nls-oracle` command.

fn main() {}
