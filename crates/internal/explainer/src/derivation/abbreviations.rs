//! Names for the large negations that many steps carry along unchanged.

use fo_core::rewrite::map_parts;
use fo_core::{Formula, Name};

/// A negation with fewer atoms is always written out.
const LEAST_ATOMS: usize = 20;

/// So is one that fewer rewritten parts have.
const LEAST_USES: usize = 3;

/// The first of these that no name has is numbered.
const LETTERS: &str = "FGHKLMNPQR";

#[derive(Default)]
pub(super) struct Abbreviations {
    /// Inner ones first.
    entries: Vec<Entry>,
}

struct Entry {
    name: Name,
    formula: Formula,
    /// The formula with the earlier abbreviations.
    definition: Formula,
}

/// The direct subformulas of a normalised formula, or of a disjunction of them.
fn parts(formula: &Formula) -> &[Formula] {
    match formula {
        Formula::And(parts) | Formula::Or(parts) => parts,
        Formula::Not(inner) | Formula::Quantified(_, _, inner) => std::slice::from_ref(inner),
        _ => &[],
    }
}

/// Counts the atoms of `formula`, and adds its large negations with their counts to `found`, inner ones first.
fn large_negations<'a>(formula: &'a Formula, found: &mut Vec<(usize, &'a Formula)>) -> usize {
    let atoms = parts(formula).iter().map(|part| large_negations(part, found)).sum::<usize>().max(1);
    if matches!(formula, Formula::Not(_)) && atoms >= LEAST_ATOMS {
        found.push((atoms, formula));
    }
    atoms
}

impl Abbreviations {
    /// For the parts of `normalised` that recur in `shown`.
    pub fn new<'a>(normalised: &Formula, shown: impl Iterator<Item = &'a Formula>) -> Abbreviations {
        let (mut abbreviations, text) = (Abbreviations::default(), normalised.to_string());
        let Some(letter) = LETTERS.chars().find(|letter| !text.contains(*letter)) else { return abbreviations };
        let (mut candidates, mut uses) = (Vec::new(), Vec::new());
        large_negations(normalised, &mut candidates);
        shown.for_each(|formula| _ = large_negations(formula, &mut uses));
        for candidate in candidates {
            if uses.iter().filter(|used| **used == candidate).nth(LEAST_USES - 1).is_none() {
                continue;
            }
            let definition = abbreviations.apply(candidate.1);
            if large_negations(&definition, &mut Vec::new()) >= LEAST_ATOMS {
                let name = format!("{letter}{}", abbreviations.entries.len() + 1).into();
                abbreviations.entries.push(Entry { name, formula: candidate.1.clone(), definition });
            }
        }
        abbreviations
    }

    pub fn apply(&self, formula: &Formula) -> Formula {
        match self.entries.iter().find(|entry| entry.formula == *formula) {
            Some(entry) => Formula::Prop(entry.name.clone()),
            None if self.entries.is_empty() || parts(formula).is_empty() => formula.clone(),
            None => map_parts(formula, |part| self.apply(part)),
        }
    }

    /// Each name with what it stands for, outer ones first.
    pub fn definitions(&self) -> impl Iterator<Item = (&Name, &Formula)> {
        self.entries.iter().rev().map(|entry| (&entry.name, &entry.definition))
    }
}
