//! Any bytes decode or are refused, any text parses without loss, and analysis points inside it.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(decoded) = fo_syntax::decode(bytes) else { return };
    let file = fo_analysis::analyse_text(&decoded.text);
    assert_eq!(file.parse().node().to_string(), decoded.text);
    for diagnostic in file.diagnostics() {
        assert!(decoded.text.get(std::ops::Range::<usize>::from(diagnostic.range)).is_some(), "{diagnostic:?}");
    }
});
