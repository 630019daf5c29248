//! The `dgvem` command.

fn main() {}
