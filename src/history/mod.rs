//! Runs that can be sought in: stored states, branches, comparisons and the reduction graph.

mod branches;
pub mod compare;
pub mod graph;
mod quest;
mod run;
mod states;
#[cfg(test)]
mod tests;
mod watch;

pub use branches::{History, Moment, Setup};
pub use quest::{Direction, Goal, Quest};
pub use run::{Limits, Purpose, Run};
pub use watch::Timeline;
