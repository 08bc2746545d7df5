//! How far the engine goes at each effort.

use super::problem::Effort;

/// The allowance of directed steps is for a goal of about this many nodes.
const USUAL_GOAL: usize = 1500;

#[derive(Clone, Copy)]
pub struct Limits {
    /// The highest level of a node that is visited.
    pub level: u8,
    /// The highest level at which a rule is applied, a call unfolded or a test split on as a guess.
    pub guessed_level: u8,
    pub age: u16,
    /// The nodes that directed steps may add between two splits.
    pub directed_nodes: usize,
    /// The nodes that relieving hypotheses may add between two splits.
    pub probing_nodes: usize,
    /// The nodes that the wide scope may add at first, and after each split.
    pub wide_nodes: [usize; 2],
    /// How deep guessed splits nest, and the steps that they may take in one case.
    pub guessed_splits: usize,
    pub guessing_steps: u64,
    /// After so many stuck cases, no more are split off.
    pub stuck_cases: usize,
}

impl Limits {
    pub fn of(effort: Effort) -> Limits {
        let normal = Limits {
            level: 4,
            guessed_level: 2,
            age: 3000,
            directed_nodes: 6000,
            probing_nodes: 600,
            wide_nodes: [300, 100],
            guessed_splits: 12,
            guessing_steps: 300_000,
            stuck_cases: 48,
        };
        match effort {
            Effort::Quick => Limits {
                level: 3,
                directed_nodes: 1500,
                probing_nodes: 150,
                wide_nodes: [100, 40],
                guessed_splits: 3,
                guessing_steps: 15_000,
                stuck_cases: 16,
                ..normal
            },
            Effort::Normal => normal,
            Effort::Thorough => Limits {
                level: 6,
                guessed_level: 3,
                age: 30_000,
                directed_nodes: 60_000,
                probing_nodes: 3000,
                wide_nodes: [1500, 300],
                guessed_splits: 30,
                guessing_steps: 5_000_000,
                stuck_cases: 128,
            },
        }
    }

    pub fn make_room_for(&mut self, goal_size: usize) {
        self.directed_nodes *= (goal_size / USUAL_GOAL).max(1);
    }
}
