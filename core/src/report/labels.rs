//! The labels in the steps' pictures, for the hand-outs and the page alike. The page's copy,
//! `www/src/engine/labels.ts`, is generated with its types.

macro_rules! labels {
    ($($name:ident = $text:literal;)*) => {
        $(pub const $name: &str = $text;)*

        #[cfg(test)]
        pub const ALL: &[(&str, &str)] = &[$((stringify!($name), $text)),*];
    };
}

labels! {
    IDEA = "The idea";

    GUARD = "The guard, now false";
    POSTCONDITION = "The postcondition";
    ABOVE = "Before it";
    BELOW = "After it";
    PATH = "Path";
    BEFORE = "Before";
    AFTER = "After";

    IN_COMMON = "In common";
    NO_PARTNER = "With no partner";
    RENAMING = "Renaming";

    PUTATIVE = "Putative invariant";
    LAST = "At the exit";
    EARLIER = "One iteration earlier";
    INITIAL = "On entry";
    SOLVED = "Solved";
    CLOSED_FORM = "Closed form";

    RAW = "As WLP gives it";
    SIMPLIFIED = "Simplified";

    KEPT = "Kept";
    DROPPED = "Dropped";
    TRIED = "Tried";
    CLOSEST = "Closest";
    SUGGESTION = "What may help";

    ENTRY = "Entry";
    PRESERVATION = "Preservation";
    EXIT = "Exit";
    GIVEN = "Given";
    SHOW = "Show";
    HOLDS = "Holds";
    FAILS = "Fails";
    UNKNOWN = "Unknown";
    STATE = "Starting from";
    LEADS_TO = "It leads to";
    IS_FALSE = "This is false";

    IN_CASE = "Case";
    AFTER_ASSIGNMENTS = "after the assignments";
    NO_FAULTS = "No run faults on the way";
    NOT_WORKED = "more are proved, but not worked out here.";

    INVARIANT = "invariant";
    CONSEQUENCE = "follows";
    FRAME = "untouched by the loop";
    BESIDES = "Besides";

    UNFOLD = "unfold";
    CASE = "case split";
    CONSTRUCTOR = "constructor";
    LEMMA = "lemma";
    WHISTLE = "whistle";
    GENERALISE = "generalise";
    FOLD = "fold";
    LEAF = "done";
}
