//! Tests of the area `tip`.
