//! Tests of parsing, decoding and formatting.

mod encoding;
mod formatting;
mod parsing;

use fo_parser::Kind;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Tokens, half tokens and space in any order, so that most texts are broken.
fn soup(most: usize) -> impl Strategy<Value = String> {
    let spellings = Kind::ALL.iter().flat_map(|kind| kind.spellings());
    let words = Kind::ALL
        .iter()
        .filter(|kind| kind.is_contextual())
        .flat_map(|kind| kind.spellings())
        .map(|word| format!(" {word} "));
    let others =
        [" ", " ", " ", "\n", "\r\n", "\r", ";", ";\n", "x", "f(", "2", "1.5", "1e", "\"", "//", "/*", "*/", "é", "😀"];
    let habits = [
        "\nvar x",
        " // 2",
        "%",
        "#",
        " return ",
        " for ",
        "all(",
        " in range(",
        "\\",
        " is ",
        "1_0",
        ",000",
        "def f():",
    ];
    let piece = prop_oneof![
        2 => prop::sample::select(habits.to_vec()).prop_map(String::from),
        4 => prop::sample::select(spellings.copied().collect::<Vec<_>>()).prop_map(String::from),
        2 => prop::sample::select(words.collect::<Vec<_>>()),
        8 => prop::sample::select(others.to_vec()).prop_map(String::from),
        1 => any::<char>().prop_map(String::from),
    ];
    prop::collection::vec(piece, 0..most).prop_map(|pieces| pieces.concat())
}
