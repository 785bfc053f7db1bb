//! Formatting changes only space, and a second pass changes nothing.
#![no_main]

use fo_parser::{Kind, format, tokens};

fn words(text: &str) -> Vec<(Kind, &str)> {
    tokens(text).filter(|(kind, _)| *kind != Kind::Whitespace).map(|(kind, token)| (kind, token.trim_end())).collect()
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let formatted = format(text);
    assert_eq!(words(&formatted), words(text));
    assert_eq!(format(&formatted), formatted);
});
