//! All that `fo-smtlib` offers.

use fo_logic::Name;
use fo_logic::Query;
use fo_smtlib::*;
use std::fmt::Debug;
use std::fmt::Display;
use std::ops::Range;

use super::is;

fn export_error_variants(value: ExportError) {
    match value {
        ExportError::Product(a) => is::<String>(a),
        ExportError::Unanswered(a) => is::<Name>(a),
        ExportError::Queues | ExportError::Finite | ExportError::TooLarge | ExportError::Trees => {}
    }
}
fn export_error_traits()
where
    ExportError: Send + Sync + Clone + Debug + PartialEq + Eq + std::error::Error + Display,
{
}

fn export(query: &Query) -> Result<String, ExportError> {
    fo_smtlib::export(query)
}

fn import_error_fields(ImportError { message, span }: ImportError) -> (String, Range<usize>) {
    (message, span)
}
fn import_error_traits()
where
    ImportError: Send + Sync + Clone + Debug + PartialEq + Eq + std::error::Error + Display,
{
}

fn import(text: &str) -> Result<String, ImportError> {
    fo_smtlib::import(text)
}
