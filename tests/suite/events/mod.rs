//! Tests of the area `events`.
