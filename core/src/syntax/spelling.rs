//! One spelling for each name, whatever font or encoding it was pasted in.
//!
//! A name is folded to Unicode's NFKC or else refused, so two spellings of it are never two
//! variables. The whole of NFKC would add 50 kB to the page's download.

use crate::prelude::*;
use alloc::borrow::Cow;
use unicode_ident::is_xid_start;

/// In these tables, each character is followed by the one that it stands for.
const RAISED: &str = "⁰0¹1²2³3⁴4⁵5⁶6⁷7⁸8⁹9⁺+⁻-⁽(⁾)\
    ᵃaᵇbᶜcᵈdᵉeᶠfᵍgʰhⁱiʲjᵏkˡlᵐmⁿnᵒoᵖpʳrˢsᵗtᵘuᵛvʷwˣxʸyᶻzᴬAᴮBᴰDᴱEᴵIᴶJᴷKᴸLᴹMᴺNᴾPᴿRᵀT";
const VARIANTS: &str = "′'’'ₐaₑeₕhᵢiⱼjₖkₗlₘmₙnₒoₚpᵣrₛsₜtᵤuᵥvₓx\
    ℬBℭCℂCℰEℱFℋHℌHℍHℐIℑIℒLℳMℕNℙPℚQℛRℜRℝRℤZℨZℯeℊgℎhℓlℴo\
    µμϵεϑθϰκϖπϱρϕφϴΘ\u{2126}Ω\u{212a}K\u{212b}Å";

/// The last is Thai's.
const LIGATURES: [(char, &str); 6] = [
    ('ﬀ', "ff"),
    ('ﬁ', "fi"),
    ('ﬂ', "fl"),
    ('ﬃ', "ffi"),
    ('ﬄ', "ffl"),
    ('\u{e33}', "\u{e4d}\u{e32}"),
];

/// The mathematical alphabets repeat these, once for each font.
const LATIN: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
const GREEK: &str = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΘΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂εθκφρπ";
const DIGITS: &str = "0123456789";

/// Each combining accent, with pairs of a letter and what the accent makes of it.
#[rustfmt::skip]
const ACCENTS: [(char, &str); 14] = [
    ('\u{300}', "AÀEÈIÌOÒUÙaàeèiìoòuùЕЀИЍеѐиѝ"),
    ('\u{301}', "AÁEÉIÍOÓUÚYÝaáeéiíoóuúyýCĆcćLĹlĺNŃnńRŔrŕSŚsś\
        ZŹzźΑΆΕΈΗΉΙΊΟΌΥΎΩΏαάεέηήιίοόυύωώГЃКЌгѓкќ"),
    ('\u{302}', "AÂEÊIÎOÔUÛaâeêiîoôuûCĈcĉGĜgĝHĤhĥJĴjĵSŜsŝWŴwŵYŶyŷ"),
    ('\u{303}', "AÃNÑOÕaãnñoõIĨiĩUŨuũ"),
    ('\u{304}', "AĀaāEĒeēIĪiīOŌoōUŪuū"),
    ('\u{306}', "AĂaăEĔeĕGĞgğIĬiĭOŎoŏUŬuŭУЎИЙийуў"),
    ('\u{307}', "CĊcċEĖeėGĠgġIİZŻzż"),
    ('\u{308}', "AÄEËIÏOÖUÜaäeëiïoöuüyÿYŸΙΪΥΫιϊυϋЕЁІЇеёії"),
    ('\u{30a}', "AÅaåUŮuů"),
    ('\u{30b}', "OŐoőUŰuű"),
    ('\u{30c}', "CČcčDĎdďEĚeěLĽlľNŇnňRŘrřSŠsšTŤtťZŽzž"),
    ('\u{326}', "SȘsșTȚtț"),
    ('\u{327}', "CÇcçGĢgģKĶkķLĻlļNŅnņRŖrŗSŞsşTŢtţ"),
    ('\u{328}', "AĄaąEĘeęIĮiįUŲuų"),
];

/// Ranges that hold every letter or sign with a second spelling, and some rare ones between them.
#[rustfmt::skip]
const AMBIGUOUS: [(u32, u32); 49] = [
    (0xaa, 0xba), (0x132, 0x133), (0x13f, 0x140), (0x149, 0x149), (0x17f, 0x17f), (0x1c3, 0x1cc),
    (0x1f1, 0x1f3), (0x2b0, 0x2bc), (0x2e0, 0x2e4), (0x374, 0x374), (0x3d0, 0x3f9), (0x558, 0x558),
    (0x587, 0x58c), (0x675, 0x678), (0x93c, 0x93c), (0x951, 0x95f), (0x9dc, 0x9df), (0x9fe, 0x9fe),
    (0xa33, 0xa36), (0xa59, 0xa5e), (0xb5c, 0xb5d), (0xbd7, 0xbd7), (0xedc, 0xedd), (0xf43, 0xf43),
    (0xf4d, 0xf4d), (0xf52, 0xf52), (0xf57, 0xf57), (0xf5c, 0xf5c), (0xf69, 0xf69),
    (0x10fc, 0x11ff), (0x1d2c, 0x1dbf), (0x1e9a, 0x1e9b), (0x1f70, 0x1f7d), (0x1fbb, 0x2188),
    (0x2c7c, 0x2c7d), (0x2d6f, 0x2d6f), (0x3038, 0x303a), (0x309f, 0x309f), (0x30ff, 0x30ff),
    (0x3131, 0x318e), (0xa69c, 0xa7ff), (0xab5c, 0xab69), (0xf900, 0xffff), (0x10780, 0x107bf),
    (0x16d40, 0x16d7f), (0x1b123, 0x1b126), (0x1d400, 0x1e08f), (0x1ee00, 0x1eeff),
    (0x2f800, 0x2fa1f),
];

pub(super) fn fold(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let mut folded = String::new();
    for character in text.chars() {
        let accented = |letters| partner(letters, folded.chars().next_back()?);
        if let Some(letter) = entry(&ACCENTS, character).and_then(accented) {
            folded.pop();
            folded.push(letter);
        } else if let Some(letters) = entry(&LIGATURES, character) {
            folded.push_str(letters);
        } else {
            folded.push(plain(character).unwrap_or(character));
        }
    }
    folded.into()
}

/// The first character of a folded name that would leave it with a second spelling.
pub(super) fn refused(folded: &str) -> Option<char> {
    let mut follows_sign = false;
    folded.chars().find(|&character| {
        let code = u32::from(character);
        // The scripts of India and Thailand cannot be written without their vowel signs.
        let is_sign = (0x900..0xe80).contains(&code) && !is_xid_start(character);
        // Two signs may join or change places, unless the second is one for a nasal or a tone.
        let may_follow = matches!(code % 0x80, 1..=3) || matches!(code, 0xe48..=0xe4d);
        let is_clear = if core::mem::replace(&mut follows_sign, is_sign) && is_sign {
            may_follow
        } else {
            character.is_ascii() || is_sign || is_xid_start(character)
        };
        !is_clear || (AMBIGUOUS.iter()).any(|&(first, last)| (first..=last).contains(&code))
    })
}

pub(super) fn is_raised(character: char) -> bool {
    !character.is_ascii() && partner(RAISED, character).is_some()
}

fn plain(character: char) -> Option<char> {
    let code = u32::from(character);
    let (first, alphabet) = match code {
        0x2080..=0x2089 => (0x2080, DIGITS),
        0xff10..=0xff5a => return char::from_u32(code - 0xff10 + u32::from('0')),
        0x1d400..=0x1d6a3 => (0x1d400, LATIN),
        0x1d6a8..=0x1d7c9 => (0x1d6a8, GREEK),
        0x1d7ce..=0x1d7ff => (0x1d7ce, DIGITS),
        _ => return partner(VARIANTS, character).or_else(|| partner(RAISED, character)),
    };
    let place = (code - first) as usize % alphabet.chars().count();
    alphabet.chars().nth(place)
}

fn entry(table: &[(char, &'static str)], key: char) -> Option<&'static str> {
    Some(table.iter().find(|entry| entry.0 == key)?.1)
}

/// What follows `key` in a text that is made of pairs.
pub(super) fn partner(pairs: &str, key: char) -> Option<char> {
    let mut rest = pairs.chars();
    while rest.next()? != key {
        rest.next();
    }
    rest.next()
}
