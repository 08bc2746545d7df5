//! Tests of the area `cert`.
