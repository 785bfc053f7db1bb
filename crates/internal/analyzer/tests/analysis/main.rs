//! Tests of names, sorts, lowering, imports and reuse.

mod diagnostics;
mod habits;
mod incremental;
mod lints;
mod lowering;
mod shorthands;
mod sugar;

use std::path::Path;
use std::sync::Arc;

use fo_analyzer::File;
use proptest::test_runner::{Config, RngSeed};

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Finds a file among `files`.
fn loader<'a>(files: &'a [(&str, impl AsRef<str>)]) -> impl FnMut(&Path) -> Result<String, String> + 'a {
    |path| {
        files
            .iter()
            .find(|(name, _)| Path::new(name) == path)
            .map(|(_, text)| text.as_ref().into())
            .ok_or("no such file".into())
    }
}

/// The analysis of the first of `files`.
fn analyse(files: &[(&str, &str)]) -> Arc<File> {
    fo_analyzer::analyse(Path::new(files[0].0), files[0].1, &mut loader(files))
}
