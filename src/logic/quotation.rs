//! Terms as explicit values, for the interpreter and metafunctions.
