//! A script is refused at a place inside it, or becomes a file with a query and no error.
#![no_main]

use fo_analyzer::Severity;

libfuzzer_sys::fuzz_target!(|script: &str| {
    match fo_translator::import(script) {
        Err(error) => assert!(script.get(error.span).is_some()),
        Ok(text) => {
            let file = fo_analyzer::analyse_text(&text);
            let error = file.diagnostics().iter().find(|diagnostic| diagnostic.severity() == Severity::Error);
            assert_eq!((error, file.queries().next().is_some()), (None, true), "{text}");
        }
    }
});
