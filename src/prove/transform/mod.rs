//! Ways to trade a clause that simplification cannot close for others, shared by both engines.

mod eliminate;
mod fertilize;
mod fresh;
mod generalize;
mod irrelevance;
mod solve;
mod subsume;
mod tidy;

pub use eliminate::eliminate_destructors;
pub use fertilize::{Setting, fertilize};
pub use fresh::Supply;
pub use generalize::{common_subterms, generalize};
pub use irrelevance::drop_irrelevant;
pub use solve::{definition, solve_for_variables};
pub use subsume::subsumption;
pub use tidy::{coalesce, tidy};
