//! The larger developments of the library.
