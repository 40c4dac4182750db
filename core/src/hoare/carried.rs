//! Which variables a loop carries from one turn to the next.

use crate::prelude::*;
use crate::program::{Label, Loop, Statement, StatementKind};
use crate::term::Name;

/// The variables whose values may differ between visits to the loop's head. One that is assigned
/// only on the way out, such as a flag before a `break`, is not among them.
pub(crate) fn carried(each: &Loop) -> Vec<Name> {
    let mut names = each.body.assigned();
    if (each.body).contains(|kind| matches!(kind, StatementKind::Leave(_))) {
        let changed = follow(&each.body, Set::new(), &mut Map::new()).unwrap_or_default();
        names.retain(|name| changed.contains(name));
    }
    names
}

/// What may have been changed on reaching the statement's end, given what may have been before it;
/// `None` if no path gets there. The same is added to `leaving` for each label that is jumped to.
fn follow(
    statement: &Statement,
    mut changed: Set<Name>,
    leaving: &mut Map<Label, Set<Name>>,
) -> Option<Set<Name>> {
    let either = |first: Option<Set<Name>>, second: Option<Set<Name>>| {
        first.into_iter().chain(second).reduce(|mut all, more| {
            all.extend(more);
            all
        })
    };
    match &statement.kind {
        StatementKind::Skip | StatementKind::Assert(_) | StatementKind::Assume(_) => Some(changed),
        StatementKind::Assign(name, _) | StatementKind::Choose(name) => {
            changed.insert(name.clone());
            Some(changed)
        }
        StatementKind::Sequence(parts) => {
            (parts.iter()).try_fold(changed, |changed, part| follow(part, changed, leaving))
        }
        StatementKind::If {
            then, otherwise, ..
        } => either(
            follow(then, changed.clone(), leaving),
            follow(otherwise, changed, leaving),
        ),
        StatementKind::Block { body, .. } => follow(body, changed, leaving),
        StatementKind::While(inner) => {
            changed.extend(inner.body.assigned());
            follow(&inner.body, changed.clone(), leaving);
            Some(changed)
        }
        StatementKind::Labelled(label, body) => {
            let mut inside = Map::new();
            let onward = follow(body, changed, &mut inside);
            let arriving = inside.remove(label);
            for (label, changed) in inside {
                leaving.entry(label).or_default().extend(changed);
            }
            either(onward, arriving)
        }
        StatementKind::Leave(label) => {
            leaving.entry(*label).or_default().extend(changed);
            None
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::testing::program;

    fn carried_by(body: &str) -> String {
        let program = program(&format!("WHILE i < n DO BEGIN {body} END {{ True }}"));
        format!("{:?}", carried(program.loops()[0]))
    }

    #[test]
    fn what_is_assigned_on_the_way_out_is_not_carried() {
        assert_eq!(
            carried_by("IF i = 3 THEN BEGIN f := 1; BREAK END; i := i + 1"),
            "[i]"
        );
        assert_eq!(
            carried_by("IF i = 3 THEN BEGIN f := 1; RETURN END; i := i + 1"),
            "[i]"
        );
    }

    #[test]
    fn what_comes_back_by_any_way_is() {
        assert_eq!(
            carried_by("IF i = 3 THEN BEGIN f := 1; CONTINUE END; BREAK"),
            "[f]"
        );
        assert_eq!(carried_by("WHILE True DO BEGIN f := 1; BREAK END"), "[f]");
        assert_eq!(carried_by("f := 1; IF i = 3 THEN BREAK"), "[f]");
    }
}
