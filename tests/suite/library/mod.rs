//! Tests of the area `library`.
