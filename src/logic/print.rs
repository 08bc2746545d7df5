//! Terms and clauses in the notation that users write.
