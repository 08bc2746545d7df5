//! Results as text: for a terminal, as JSON lines, as JUnit XML and as HTML.
//!
//! Everything here returns a string. Text for a terminal carries colours, which the caller strips
//! where they are not wanted, and any text of a user's in it has been made [`harmless`].

pub mod baseline;
mod chains;
pub mod failure;
pub mod html;
pub mod json;
pub mod junit;
mod markup;
mod message;
pub mod outline;
pub mod profile;
pub mod provenance;
pub mod snippet;
pub mod steps;
pub mod style;
pub mod terminal;

pub use message::{Status, Tally, diagnostic, message};
pub use style::harmless;
