//! Quick fixes. Those that need only one token come with their diagnostics; the rest are made here.

mod add_parameter;
mod add_sort;
mod binder_list;
mod declare_constant;
mod misspelling;
mod remove_binder;
mod use_queues;

use fo_analyzer::{Code, Diagnostic, File, Item, Meaning, Origin, Variable};
use fo_parser::{Fix, TextRange};
use rustc_hash::FxHashSet;

pub(crate) use self::add_sort::make_numbers;

/// The fixes that bear on `range`, each with the diagnostic that it mends, if there is one.
pub fn quick_fixes(file: &File, range: TextRange) -> Vec<(Option<&Diagnostic>, Fix)> {
    /// A selection can cover a whole file of errors.
    const MOST_DIAGNOSTICS: usize = 20;
    let mut fixes: Vec<(Option<&Diagnostic>, Fix)> = Vec::new();
    for diagnostic in file.diagnostics().iter().filter(|it| it.range.intersect(range).is_some()).take(MOST_DIAGNOSTICS)
    {
        let made = Subject::new(file, diagnostic.range).map_or(Vec::new(), |subject| match diagnostic.code {
            Code::TreeArithmetic => vec![add_sort::fix(&subject)],
            Code::UnusedBinder => vec![remove_binder::fix(&subject)],
            Code::UnboundVariable => vec![add_parameter::fix(&subject), declare_constant::fix(&subject)],
            Code::QueuesOff | Code::ImportQueues => vec![use_queues::fix(&subject)],
            Code::Syntax => misspelling::keyword(&subject).into_iter().map(Some).collect(),
            _ => Vec::new(),
        });
        fixes.extend(
            diagnostic.fix.iter().cloned().chain(made.into_iter().flatten()).map(|fix| (Some(diagnostic), fix)),
        );
    }
    // A free variable of a query is no fault, but it may have been meant as something else.
    if let Some(subject) = Subject::new(file, range).filter(|subject| subject.item.kind().is_some()) {
        fixes.extend(
            [misspelling::variable(&subject), declare_constant::fix(&subject)]
                .into_iter()
                .flatten()
                .map(|fix| (None, fix)),
        );
    }
    let mut seen = FxHashSet::default();
    fixes.retain(|(_, fix)| seen.insert(fix.clone()));
    fixes
}

/// The place that a fix is for.
struct Subject<'a> {
    file: &'a File,
    item: &'a Item,
    /// Within the item.
    range: TextRange,
}

impl<'a> Subject<'a> {
    fn new(file: &'a File, range: TextRange) -> Option<Subject<'a>> {
        let item = file.item_at(range.start())?;
        Some(Subject { file, item, range: range - item.start() })
    }

    fn variable(&self) -> Option<&'a Variable> {
        let semantics = self.item.semantics();
        match semantics.occurrence_at(self.range.start()).filter(|it| it.range.contains_range(self.range))?.meaning {
            Meaning::Variable(index) => Some(&semantics.variables()[index]),
            _ => None,
        }
    }

    fn free_variable(&self) -> Option<&'a Variable> {
        self.variable().filter(|variable| variable.origin == Origin::Free && variable.declared.is_none())
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::check;

    #[test]
    fn syntax_errors_bring_their_own_fixes() {
        check("Add `;`", "solve x = 1$0 // one\nsolve p;", "solve x = 1; // one\nsolve p;");
        check("Insert `*`", "solve $02x = 1;", "solve 2*x = 1;");
        check("Write `=`", "solve x $0== 1;", "solve x = 1;");
        check("Write `forall`", "solve $0FORALL x. x = x;", "solve forall x. x = x;");
        check("Write `0.015`", "solve x = $01.5e-2;", "solve x = 0.015;");
        check("Add `)`", "solve x = f$0(y;", "solve x = f(y);");
    }
}
