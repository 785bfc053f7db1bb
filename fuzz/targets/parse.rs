//! Any bytes decode or are refused, any text parses without loss, analysis points inside it, its fixes
//! apply, and its queries print.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(decoded) = fo_parser::decode(bytes) else { return };
    let file = fo_analyzer::analyse_text(&decoded.text);
    assert_eq!(file.parse().node().to_string(), decoded.text);
    let printer = file.printer().with_decimals().with_rounding();
    for query in file.queries().filter_map(|item| item.query()) {
        assert!(!printer.formula(&query.formula).contains('#'), "a reserved name shows");
    }
    for diagnostic in file.diagnostics() {
        if let Some(fix) = &diagnostic.fix {
            fo_analyzer::analyse_text(&fo_parser::Edit::apply(&decoded.text, &fix.edits));
        }
        assert!(decoded.text.get(std::ops::Range::<usize>::from(diagnostic.range)).is_some(), "{diagnostic:?}");
    }
});
