//! The text of a file, in whichever encoding an editor saved it.

use super::{Reading, limits};
use crate::prelude::*;

/// What Windows-1252 has at 0x80 to 0x9F. Elsewhere its bytes are code points.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// Decodes UTF-8, UTF-16 or Windows-1252, and drops a byte-order mark.
pub(crate) fn decode(bytes: &[u8]) -> Reading<String> {
    // UTF-16 takes at most twice the bytes of UTF-8, and two for its mark.
    if let Some(refusal) = limits::refuse_length(bytes.len().saturating_sub(2) / 2) {
        return refusal;
    }
    let text = match bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => str::from_utf8(rest).ok().map(String::from),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ if bytes.contains(&0) => unmarked_utf16(bytes),
        _ => Some(str::from_utf8(bytes).map_or_else(|_| windows_1252(bytes), String::from)),
    };
    match text.filter(|text| !text.contains('\0')) {
        Some(text) => limits::refuse_length(text.len()).unwrap_or(Reading {
            value: Some(text),
            diagnostics: Vec::new(),
        }),
        None => Reading::refusal(
            "This file is damaged or is not plain text. Save it as text in UTF-8.".into(),
        ),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (pairs, []) = bytes.as_chunks() else {
        return None;
    };
    char::decode_utf16(pairs.iter().copied().map(unit))
        .map(Result::ok)
        .collect()
}

/// Programs are mostly ASCII, so the side on which the zero bytes fall gives the byte order.
fn unmarked_utf16(bytes: &[u8]) -> Option<String> {
    let zeros_from = |first| {
        let side = bytes.iter().skip(first).step_by(2);
        side.filter(|byte| **byte == 0).count()
    };
    match (zeros_from(0), zeros_from(1)) {
        (even, odd) if even.max(odd) * 8 < bytes.len() => None,
        (even, odd) if even > odd => utf16(bytes, u16::from_be_bytes),
        _ => utf16(bytes, u16::from_le_bytes),
    }
}

fn windows_1252(bytes: &[u8]) -> String {
    let character = |&byte: &u8| {
        let special = byte.checked_sub(0x80).map(usize::from);
        special
            .and_then(|index| WINDOWS_1252.chars().nth(index))
            .unwrap_or(char::from(byte))
    };
    bytes.iter().map(character).collect()
}
