//! Tests of the area `egraph`.
