//! Tests of the area `replay`.
