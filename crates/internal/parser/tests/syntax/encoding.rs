use fo_parser::{DecodeError, decode, encode, name};

const TEXT: &str = "// é\nsolve x·2 = 1;\n";

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

#[test]
fn each_form_gives_the_same_text_and_is_written_back_as_it_was() {
    for ending in ["\n", "\r\n", "\r"] {
        let plain = TEXT.replace('\n', ending);
        let marked = format!("\u{feff}{plain}");
        let forms = [
            (plain.as_bytes().to_vec(), false),
            (marked.as_bytes().to_vec(), false),
            (utf16(&marked, u16::to_le_bytes), false),
            (utf16(&marked, u16::to_be_bytes), false),
            (utf16(&plain, u16::to_le_bytes), false),
            (utf16(&plain, u16::to_be_bytes), false),
            (plain.chars().map(|c| c as u8).collect(), true),
        ];
        for (bytes, guessed) in forms {
            let decoded = decode(&bytes).unwrap();
            assert_eq!((decoded.text.as_str(), decoded.encoding.note().is_some()), (TEXT, guessed));
            assert_eq!(encode(&decoded.text, decoded.encoding).unwrap(), bytes);
        }
    }
    assert_eq!(decode(b"").unwrap().text, "");
}

#[test]
fn what_cannot_be_read_safely_is_refused() {
    assert_eq!(decode(b"// \xc3\xa9\n// \xe9\n"), Err(DecodeError::Mixed { line: 2 }));
    assert_eq!(decode(b"\xff\xfe\0\0s\0\0\0"), Err(DecodeError::Utf32));
    assert_eq!(decode(b"\xff\xfes\0o"), Err(DecodeError::DamagedUtf16));
    assert_eq!(decode(b"PK\x03\x04\0\0"), Err(DecodeError::Binary));
    assert!(encode("∀", decode(b"\xe9").unwrap().encoding).is_err());
}

#[test]
fn windows_1252_that_is_utf8_by_accident_is_not_mixed() {
    let cases: [(&[u8], &str); 4] = [
        (b"// \xab\xa0caf\xe9\xa0\xbb", "// «\u{a0}café\u{a0}»"),
        (b"// \x84Fu\xdf\x93", "// „Fuß“"),
        (b"// \x93IRM\xc3\x94", "// “IRMÃ”"),
        (b"// \xe9t\xe9\x85\x94 2\xa0\xd7\xa03", "// été…” 2\u{a0}×\u{a0}3"),
    ];
    for (bytes, text) in cases {
        assert_eq!(decode(bytes).unwrap().text, text);
    }
    for utf8 in ["∀x", "λ", "a — b", "CÔTE", "да", "中文", "x²"] {
        assert_eq!(decode(&[utf8.as_bytes(), b"\n// \xe9"].concat()), Err(DecodeError::Mixed { line: 2 }), "{utf8}");
    }
}

#[test]
fn accents_are_composed_and_ligatures_undone() {
    assert!(fo_parser::is_name("e\u{301}te\u{301}'"));
    assert_eq!(name("e\u{301}te\u{301}"), "été");
    assert_eq!([name("ﬁnite"), name("x₁")], ["finite", "x₁"]);
}
