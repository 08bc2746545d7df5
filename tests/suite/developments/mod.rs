//! The larger developments of `lib/`: their tours are accepted, and their theorems notice a fault.

mod imp;
mod javak;

use crate::support::{Project, repository};

#[track_caller]
fn tour_is_accepted(tour: &str) {
    let tour = repository("events").join(tour);
    Project::new(&[]).nqrs(&["run", "--jobs", "1", tour.to_str().unwrap()]).exits(0);
}
