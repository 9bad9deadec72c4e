//! The `nls-oracle` command.

/// On Linux it serves GMP too, which allocates for every number.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    nls_oracle::cli::main()
}
