//! Permalinks, in format 1. The page reads them, and packs its own programs here, so both agree.

use crate::prelude::*;
use crate::report::{Language, Method};
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;

/// What a link that names no limit means, for ever, whatever the engine's default becomes.
const IMPLIED_LIMIT: u32 = 8;
const BEST_COMPRESSION: u8 = 9;

/// The part of the address after `#`. The version comes last, so a link that is cut off shows it.
pub(crate) fn fragment(
    source: &str,
    gallery: &[(&str, &str)],
    method: Method,
    limit: u32,
    (language, function): (Language, Option<&str>),
) -> String {
    let source = with_line_feeds(source);
    let example = gallery
        .iter()
        .find(|(_, text)| with_line_feeds(text) == source);
    let program = match example {
        Some((name, _)) => format!("example={name}"),
        None => format!("program={}", pack(&source)),
    };
    let method = match method {
        Method::Auto | Method::Guess => "",
        Method::Paper => "&method=paper",
        Method::Distil => "&method=distil",
        Method::Derive => "&method=derive",
        Method::Iteration => "&method=iteration",
    };
    let limit = match limit {
        IMPLIED_LIMIT => String::new(),
        _ => format!("&limit={limit}"),
    };
    let language = match language {
        Language::Imp => "",
        Language::C => "&language=c",
        Language::Python => "&language=python",
        Language::Dafny => "&language=dafny",
    };
    let function = function.map_or(String::new(), |name| format!("&function={}", escaped(name)));
    format!("{program}{method}{limit}{language}{function}&v=1")
}

fn escaped(text: &str) -> String {
    let byte = |byte: u8| match byte {
        b'_' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => char::from(byte).into(),
        _ => format!("%{byte:02X}"),
    };
    text.bytes().map(byte).collect()
}

/// zlib, whose checksum shows damage, in the base 64 that is safe in addresses.
pub(crate) fn pack(text: &str) -> String {
    URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(text.as_bytes(), BEST_COMPRESSION))
}

/// The text as the page's editor would hold it.
fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

#[cfg(test)]
mod tests {
    use super::*;
    use miniz_oxide::inflate::decompress_to_vec_zlib;

    const GALLERY: &[(&str, &str)] = &[("skip", "SKIP\n{ True }\n")];

    #[test]
    fn an_example_is_named_whatever_its_line_endings() {
        let link = fragment(
            "SKIP\r\n{ True }\r",
            GALLERY,
            Method::Auto,
            8,
            (Language::Imp, None),
        );
        assert_eq!(link, "example=skip&v=1");
    }

    #[test]
    fn a_link_names_another_language_and_the_function() {
        let link = fragment("", GALLERY, Method::Auto, 8, (Language::Dafny, Some("é'&")));
        assert!(
            link.ends_with("&language=dafny&function=%C3%A9%27%26&v=1"),
            "{link}"
        );
    }

    #[test]
    fn any_other_program_is_packed_with_its_options() {
        let source = "λ := 1 { λ ≥ 1 }";
        let link = fragment(source, GALLERY, Method::Iteration, 5, (Language::Imp, None));
        let packed = link.strip_prefix("program=").unwrap();
        let packed = packed
            .strip_suffix("&method=iteration&limit=5&v=1")
            .unwrap();
        let unpacked = decompress_to_vec_zlib(&URL_SAFE_NO_PAD.decode(packed).unwrap());
        assert_eq!(unpacked.unwrap(), source.as_bytes());
    }
}
