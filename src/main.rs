//! The `dgvem` program.

fn main() -> std::process::ExitCode {
    dgvem::command_line()
}
