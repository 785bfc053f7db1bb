//! A queue that is written out in full behaves as a tree with a root for its length, which the search can read.
//!
//! There are two differences: a queue has another sort, and it cannot contain itself. So a question that tests sorts
//! is not translated, and whoever translates one sees to cycles and to the sorts of its free variables.

use fo_core::rewrite::{calls_in, map_parts, map_subterms, visit};
use fo_core::{Formula, Name, Sort, Term, Test};

use fo_basis::question::Question;

/// No user can write this symbol.
const ROOT: Name = Name::new_static("[]");

/// The question over trees, with no sort of tree or queue declared. `None` if it has a rest `..`, a call that may see
/// a queue, or a test that tells queues from trees.
pub(crate) fn as_trees(question: &Question) -> Option<Question<'static>> {
    let mut fits = true;
    for formula in [&question.query.formula, &question.domain] {
        fits &= calls_in(formula).is_empty();
        visit(formula, &mut |part| fits &= !tells_sorts(part) && part.terms().into_iter().all(is_closed));
    }
    let mut translated = question.with_formula(map_terms(&question.query.formula, &as_tree));
    translated.domain = map_terms(&question.domain, &as_tree);
    translated.free.iter_mut().filter(|var| is_structure(var.sort)).for_each(|var| var.sort = Sort::Any);
    (fits && !translated.has_queue_terms()).then_some(translated)
}

fn is_structure(sort: Sort) -> bool {
    matches!(sort, Sort::Arbre | Sort::Queue)
}

fn tells_sorts(formula: &Formula) -> bool {
    match formula {
        Formula::Test(test, _) => matches!(test, Test::Arbre | Test::Queue),
        Formula::Quantified(_, binders, _) => binders.iter().any(|binder| is_structure(binder.sort)),
        _ => false,
    }
}

fn is_closed(term: &Term) -> bool {
    !matches!(term, Term::Queue { rest: Some(_), .. }) && term.children().into_iter().all(is_closed)
}

fn as_tree(term: &Term) -> Term {
    match map_subterms(term, as_tree) {
        Term::Queue { front, rest: None, .. } => Term::Apply(ROOT, front),
        other => other,
    }
}

/// The term with its queues back.
pub(crate) fn restore(term: &Term) -> Term {
    match map_subterms(term, restore) {
        Term::Apply(root, front) if root == ROOT => Term::Queue { front, rest: None, back: Vec::new() },
        other => other,
    }
}

/// Changes the terms of the comparisons and the tests.
pub(crate) fn map_terms(formula: &Formula, image: &dyn Fn(&Term) -> Term) -> Formula {
    match formula {
        Formula::Compare(first, links) => {
            Formula::Compare(image(first), links.iter().map(|(relation, term)| (*relation, image(term))).collect())
        }
        Formula::Test(test, term) => Formula::Test(*test, image(term)),
        _ => map_parts(formula, |part| map_terms(part, image)),
    }
}

/// Whether a value that was found over trees has the sort, which the translation may have dropped.
pub(crate) fn has_sort(value: &Term, sort: Sort) -> bool {
    match value {
        Term::Number(_) => !is_structure(sort),
        Term::Queue { .. } => sort != Sort::Arbre,
        _ => sort != Sort::Queue,
    }
}
