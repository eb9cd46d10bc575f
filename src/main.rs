//! The `zetadb` program.

fn main() -> std::process::ExitCode {
    zetadb::run_program()
}
