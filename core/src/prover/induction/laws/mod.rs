//! The named laws of the operators. Each is proved from the prelude and the laws before it.

mod table;

pub(crate) use table::Law;

/// A law as it is written down.
struct Entry {
    name: &'static str,
    title: &'static str,
    source: &'static str,
    plan: Plan,
}

/// How to look for a law's proof. A wrong plan can only fail.
enum Plan {
    /// Unfolding alone.
    Distil,
    /// These splits in turn, and in each case rewriting by these laws.
    Split(&'static [Split], &'static [Law]),
}

/// A way to divide a goal into cases.
enum Split {
    /// Induction on a variable, from its predecessor.
    Induct(&'static str),
    /// Induction on a variable, from all smaller values.
    Descend(&'static str),
    /// A variable is zero or a successor.
    Shape(&'static str),
    /// A condition is true or false.
    Cases(&'static str),
}

impl Law {
    /// The name by which its proof is asked for.
    pub fn name(self) -> &'static str {
        self.entry().name
    }

    /// What it says, in plain words.
    pub fn title(self) -> &'static str {
        self.entry().title
    }

    /// Its statement, in the ASCII form that reads back.
    pub fn source(self) -> &'static str {
        self.entry().source
    }

    pub fn named(name: &str) -> Option<Law> {
        Law::ALL.iter().copied().find(|law| law.name() == name)
    }
}
