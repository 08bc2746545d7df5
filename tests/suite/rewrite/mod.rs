//! Tests of the area `rewrite`.
