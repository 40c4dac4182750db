//! Any text as LaTeX that prints it and does nothing else.

use crate::prelude::*;

/// A word may be broken after this many characters, so that long numbers and names wrap.
pub(super) const LONGEST_WORD: usize = 30;
/// TeX reads a line at a time into a buffer of fixed size.
const LONGEST_LINE: usize = 1000;
/// Letters of the Latin blocks that TeX cannot build from its standard fonts.
const MISSING_LATIN: &str = "ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ";

const SYMBOLS: &str = "¬neg ·cdot ×times ÷div ±pm −- ∧land ∨lor ⇒Rightarrow ⇐Leftarrow ⇔Leftrightarrow \
    →to ←leftarrow ↦mapsto ↔leftrightarrow ∀forall ∃exists ≠neq ≤leq ≥geq ≡equiv ≈approx ∈in \
    ∞infty ∑sum ∏prod √surd ⊓sqcap ⊴trianglelefteq △vartriangle ⪯preceq ⊢vdash ⊨models ⊤top ⊥bot \
    …ldots ⋯cdots ⋅cdot ∗ast ∣mid ⟨langle ⟩rangle ⌊lfloor ⌋rfloor ✓checkmark \
    αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi \
    ρrho ςvarsigma σsigma τtau υupsilon φvarphi χchi ψpsi ωomega \
    ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega";
/// Each lowered or raised character, followed by its ordinary form.
const SUBSCRIPTS: &str = "₀0₁1₂2₃3₄4₅5₆6₇7₈8₉9₊+₋-ᵢiⱼjₖkₙn";
const SUPERSCRIPTS: &str = "⁰0¹1²2³3⁴4⁵5⁶6⁷7⁸8⁹9⁺+⁻-ⁱiⁿnˣx";
/// The Cyrillic letters, each at its place in the AMS font.
const CYRILLIC: &str = "ЊЉЏЭІЄЂЋњљџэієђћЮЖЙЁ..ЅЯюжйё..ѕя................................\
    .АБЦДЕФГХИЈКЛМНОПЧРСТУВЩШЫЗ...ЬЪ.абцдефгхијклмнопчрстувщшыз...ьъ";

/// Running text.
pub(super) fn words(text: &str) -> String {
    escape(text, |character| match character {
        ' ' => Some(" ".into()),
        '_' | '%' | '&' | '#' => Some(format!("\\{character}")),
        '<' | '>' | '|' | '*' => Some(format!("\\ensuremath{{{character}}}")),
        // The roman font has other signs in these places.
        '\\' | '{' | '}' | '^' | '~' | '"' | '$' | '`' => Some(format!(
            "\\texttt{{{}}}",
            code(character.encode_utf8(&mut [0]))
        )),
        // Braces keep these from being read as an option, or joined into a dash or a double quote.
        '[' | ']' | '-' | '\'' => Some(format!("{{{character}}}")),
        _ => character.is_ascii_graphic().then(|| character.into()),
    })
}

/// Text in the typewriter font, with its spaces kept.
pub(super) fn code(text: &str) -> String {
    escape(text, |character| match character {
        ' ' => Some("\\ ".into()),
        '\t' => Some("\\ ".repeat(4)),
        // The font's upright quote and its grave accent.
        '\'' => Some("\\symbol{13}".into()),
        '`' => Some("\\symbol{18}".into()),
        '\\' | '{' | '}' | '^' | '~' | '$' | '_' | '%' | '&' | '#' => {
            Some(format!("\\symbol{{{}}}", u32::from(character)))
        }
        _ => character.is_ascii_graphic().then(|| character.into()),
    })
}

/// The command for a mathematical sign or a Greek letter.
pub(super) fn symbol(character: char) -> Option<String> {
    let name = SYMBOLS
        .split(' ')
        .filter(|_| !character.is_ascii())
        .find_map(|entry| entry.strip_prefix(character))?;
    Some(if name == "-" {
        name.into()
    } else {
        format!("\\{name}")
    })
}

fn escape(text: &str, ascii: impl Fn(char) -> Option<String>) -> String {
    let (mut escaped, mut word, mut line_start) = (String::new(), 0, 0);
    for character in text.chars() {
        word = if character == ' ' { 0 } else { word + 1 };
        if word > LONGEST_WORD {
            escaped += "\\allowbreak{}";
            word = 1;
        }
        if escaped.len() - line_start > LONGEST_LINE {
            escaped += "%\n{}";
            line_start = escaped.len();
        }
        escaped += &ascii(character).unwrap_or_else(|| beyond_ascii(character));
    }
    escaped
}

fn beyond_ascii(character: char) -> String {
    let ordinary = |table: &str| table.split_once(character)?.1.chars().next();
    let mathematics = symbol(character)
        .or_else(|| Some(format!("{{}}_{{{}}}", ordinary(SUBSCRIPTS)?)))
        .or_else(|| Some(format!("{{}}^{{{}}}", ordinary(SUPERSCRIPTS)?)));
    if let Some(mathematics) = mathematics {
        return format!("\\ensuremath{{{mathematics}}}");
    }
    if let Some(place) = CYRILLIC.chars().position(|letter| letter == character) {
        return format!("\\cyrillic{{{place}}}");
    }
    match character {
        '‘' => "{`}".into(),
        '’' | '′' => "{'}".into(),
        '“' => "{``}".into(),
        '”' | '″' => "{''}".into(),
        '–' => "{--}".into(),
        '—' => "{---}".into(),
        '≔' => ":=".into(),
        _ if character.is_whitespace() => "\\ ".into(),
        // The typewriter font lacks some of the accents.
        'À'..='ſ' if !MISSING_LATIN.contains(character) => format!("\\accented{{{character}}}"),
        _ => format!("\\glyph{{{:04X}}}", u32::from(character)),
    }
}
