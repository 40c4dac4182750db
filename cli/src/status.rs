//! The exit status.

use loopstill_core::Verdict;
use std::process::ExitCode;

/// In the order in which they win over each other, weakest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success,
    Unknown,
    Refuted,
    BadInput,
}

impl Status {
    pub const ALL: [Status; 4] = [
        Status::Success,
        Status::Refuted,
        Status::Unknown,
        Status::BadInput,
    ];

    /// The verdict that leads to this status.
    pub fn word(self) -> &'static str {
        match self {
            Status::Success => "proved",
            Status::Unknown => "unknown",
            Status::Refuted => "refuted",
            Status::BadInput => "error",
        }
    }
}

impl From<Verdict> for Status {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Proved => Status::Success,
            Verdict::Refuted => Status::Refuted,
            Verdict::Error => Status::BadInput,
            _ => Status::Unknown,
        }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        ExitCode::from(match status {
            Status::Success => 0,
            Status::Refuted => 1,
            Status::BadInput => 2,
            Status::Unknown => 3,
        })
    }
}

/// How many files ended in each way.
#[derive(Clone, Copy, Default)]
pub struct Tally([usize; 4]);

impl Tally {
    pub fn add(&mut self, status: Status) {
        self.0[status as usize] += 1;
    }

    pub fn count(&self, status: Status) -> usize {
        self.0[status as usize]
    }

    pub fn total(&self) -> usize {
        self.0.iter().sum()
    }

    pub fn worst(&self) -> Status {
        let seen = Status::ALL.into_iter().filter(|&each| self.count(each) > 0);
        seen.max().unwrap_or(Status::Success)
    }
}
