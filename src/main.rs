//! The `zetadb` program.

/// Setting up a field makes many short vectors, and the system's allocator takes an eighth of that time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    zetadb::run_program()
}
