//! The certificate checker.

fn main() {}
