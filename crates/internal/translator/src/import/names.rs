//! The script's symbols as `.fo` names.

use fo_core::Name;
use fo_parser::{Kind, is_name};
use rustc_hash::{FxHashMap, FxHashSet};

/// Gives out `.fo` names, each once, so that nothing is ever captured.
#[derive(Default)]
pub(super) struct Names {
    taken: FxHashSet<Name>,
    suffixes: FxHashMap<Name, usize>,
}

/// Names that are no keywords, but mean something in some places.
const BUILT_IN: [&str; 12] =
    ["abs", "any", "arbre", "distinct", "finite", "floor", "int", "nat", "num", "prop", "queue", "tree"];

impl Names {
    pub(super) fn fresh(&mut self, wish: &str) -> Name {
        let fits = |c: char| c.is_ascii_alphanumeric() || is_name(&format!("x{c}"));
        let mut base = wish.split(|c| !fits(c)).filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_");
        if !base.starts_with(|first: char| first.is_alphabetic() && is_name(first.encode_utf8(&mut [0; 4]))) {
            base.insert(0, 'v');
        }
        let lower = fo_parser::name(&base).to_ascii_lowercase();
        if !is_name(&lower)
            || BUILT_IN.contains(&lower.as_str())
            || Kind::spelt(&base).is_some_and(|kind| !matches!(kind, Kind::Std | Kind::Queues))
        {
            base.push('_');
        }
        let base = fo_parser::name(&base);
        let (mut name, suffix) = (base.clone(), self.suffixes.entry(base.clone()).or_insert(1));
        while !self.taken.insert(name.clone()) {
            *suffix += 1;
            name = format!("{base}_{suffix}").into();
        }
        name
    }
}
