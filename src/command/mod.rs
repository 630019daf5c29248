//! Studies of a solver that is another program.

#[allow(dead_code)]
mod result;
