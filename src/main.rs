//! The `nls-oracle` command.

fn main() -> std::process::ExitCode {
    nls_oracle::cli::main()
}
