//! Files as editors save them, and positions in them.

use crate::prelude::*;
use crate::syntax::problem::span_of;
use crate::syntax::{decode, read_program};

const TEXT: &str = "// größe – “quoted”\r\nx := 2 × n { x = n + n }";

#[test]
fn every_encoding_gives_the_same_text() {
    let marked = format!("\u{feff}{TEXT}");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    };
    let files = [
        TEXT.as_bytes().to_vec(),
        marked.as_bytes().to_vec(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(TEXT, u16::to_le_bytes),
        utf16(TEXT, u16::to_be_bytes),
        b"// gr\xf6\xdfe \x96 \x93quoted\x94\r\nx := 2 \xd7 n { x = n + n }".to_vec(),
    ];
    for file in files {
        assert_eq!(decode(&file).value.as_deref(), Some(TEXT), "{file:?}");
    }
}

#[test]
fn what_is_not_text_is_refused() {
    let files: [&[u8]; 5] = [
        b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR",
        b"\xff\xfex",
        b"\xff\xfe\x00\xd8x\0",
        b"\xff\xfe\0\0x\0\0\0",
        b"\xef\xbb\xbf\xff",
    ];
    for file in files {
        let reading = decode(file);
        assert_eq!(reading.value, None, "{file:?}");
        assert!(reading.diagnostics[0].message.contains("not plain text"));
    }
}

#[test]
fn positions_count_characters_and_utf16_units() {
    for line_end in ["\n", "\r\n", "\r"] {
        let source = format!("// 😀{line_end}x := 1{line_end}{{ x ≤ 𝑛 ∧ $ }}");
        let span = read_program(&source).diagnostics[0].span;
        let before = source.split('$').next().unwrap();
        assert_eq!((span.line, span.column), (3, 11));
        assert_eq!(span.from as usize, before.encode_utf16().count());
        assert_eq!(span, span_of(&source, before.len()..before.len() + 1));
    }
}

#[test]
fn any_range_has_a_span() {
    let span = span_of("a≤", 2..99);
    assert_eq!((span.column, span.from, span.to), (2, 1, 2));
}
