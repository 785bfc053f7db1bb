//! Quick fixes. Those that need only one token come with their diagnostics; the rest are made here.

mod add_parameter;
mod add_sort;
mod bind_variable;
mod binder_list;
mod cons_list;
mod declare_constant;
mod disjunction;
mod misspelling;
mod remove_binder;
mod result_parameter;
mod unbound;
mod use_queues;

use fo_analyzer::{Code, Diagnostic, File, Item, Meaning, Origin, Variable};
use fo_parser::ast::Expr;
use fo_parser::{Fix, TextRange};
use rustc_hash::FxHashSet;

pub(crate) use self::add_sort::make_numbers;
use crate::trial;

/// The fixes that bear on `range`, each with the diagnostic that it mends, if there is one.
pub fn quick_fixes(file: &File, range: TextRange) -> Vec<(Option<&Diagnostic>, Fix)> {
    /// A selection can cover a whole file of errors.
    const MOST_DIAGNOSTICS: usize = 20;
    let mut fixes: Vec<(Option<&Diagnostic>, Fix)> = Vec::new();
    for diagnostic in file.diagnostics().iter().filter(|it| it.range.intersect(range).is_some()).take(MOST_DIAGNOSTICS)
    {
        let made = Subject::new(file, diagnostic.range).map_or(Vec::new(), |subject| subject.fixes(diagnostic.code));
        fixes.extend(diagnostic.fix.iter().cloned().chain(made).map(|fix| (Some(diagnostic), fix)));
    }
    // A free variable of a query is no fault, but it may be a misspelling.
    let in_query = Subject::new(file, range).filter(|subject| subject.item.kind().is_some());
    fixes.extend(in_query.and_then(|subject| misspelling::variable(&subject)).map(|fix| (None, fix)));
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

    /// The likeliest first.
    fn fixes(&self, code: Code) -> Vec<Fix> {
        let harmless =
            |fixes: Vec<Fix>| fixes.into_iter().filter(|fix| trial::is_harmless(self.file, &fix.edits)).collect();
        match code {
            Code::TreeArithmetic => harmless(Vec::from_iter(add_sort::fix(self))),
            Code::UnusedBinder => harmless(Vec::from_iter(remove_binder::fix(self))),
            Code::UnboundVariable => harmless(unbound::fixes(self)),
            // These mend what hid an item's other faults, so more may show afterwards.
            Code::TermAsFormula | Code::FormulaAsTerm => Vec::from_iter(result_parameter::fix(self)),
            Code::ForeignOperator => Vec::from_iter(cons_list::fix(self)),
            Code::QueuesOff | Code::ImportQueues => {
                cons_list::fix(self).into_iter().chain(use_queues::fix(self)).collect()
            }
            Code::Syntax => disjunction::fix(self).into_iter().chain(misspelling::keyword(self)).collect(),
            _ => Vec::new(),
        }
    }

    /// The innermost expression around it.
    fn expr(&self) -> Option<Expr> {
        let node = self.item.syntax().node();
        node.covering_element(node.text_range().intersect(self.range)?).ancestors().find_map(Expr::cast)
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
