//! With `def positive(x: num) := x > 0`, `positive(y)` becomes `num(y) & y > 0`.

use fo_analyzer::{Builtin, File, Item, Meaning};
use fo_core::rewrite::{visit, visit_terms};
use fo_core::{Domain, Formula, FormulaSugar, Operation, Quantifier, Term, Test};
use fo_parser::{Edit, TextSize, line_ending};

use super::{Context, Edits, Offer, splice};
use crate::focus::Focus;
use crate::trial;

pub(super) fn offer<'a>(context: &'a Context) -> Option<Offer<'a>> {
    let (focus, rewriter) = context.foci.first()?;
    let Formula::Call(call) = &focus.formula else { return None };
    let title = format!("Inline the definition of `{}`", call.name);
    let body = match focus.check_calls().and_then(|()| rewriter.clone().inline(call).map_err(|it| it.to_string())) {
        Ok(body) => {
            without_evident_sorts(body, &focus.surroundings().map_or(Formula::Bool(true), |it| it.assumption()))
        }
        Err(why) => return Some(Offer::disabled(title, why)),
    };
    // An imported file may differ from this one in having `use std`.
    Some(match (focus.file.uses_std(), word_of_std(&body), tree_named_like_std(&body)) {
        (false, Some(word), _) => {
            Offer::new(format!("{title}, and add `use std;`"), move || with_std(focus, &body, word))
        }
        (true, _, Some(word)) => {
            Offer::disabled(title, format!("its `{word}` builds a tree, but here it would compute"))
        }
        _ => Offer::replace(&title, focus, Ok(body)),
    })
}

/// `body` without the tests, such as `nat(3)`, that hold of a numeral or that are `given`.
fn without_evident_sorts(body: Formula, given: &Formula) -> Formula {
    let is_given = |test: &Formula| given.conjuncts().contains(test);
    let is_evident = |test: &Formula| match test {
        Formula::Test(Test::Int, Term::Number(number)) => number.is_integer(),
        Formula::Test(Test::Int, term) => is_given(test) || is_given(&Formula::member(term.clone(), Domain::Nat)),
        Formula::Sugar(FormulaSugar::Member(term, domain)) => match (term, domain) {
            (Term::Number(number), Domain::Nat) => number.is_integer() && !number.is_negative(),
            (Term::Number(number), Domain::Range(low, high)) => {
                matches!((&**low, &**high), (Term::Number(low), Term::Number(high)) if number.is_integer() && (low..=high).contains(&number))
            }
            (Term::Number(_), Domain::Set(elements)) => elements.contains(term),
            (Term::Apply(_, children), Domain::Set(elements)) if children.is_empty() => elements.contains(term),
            _ => is_given(test),
        },
        _ => false,
    };
    match body {
        Formula::And(parts) => Formula::all(parts.into_iter().filter(|part| !is_evident(part)).collect()),
        // A binder may hide what is given.
        Formula::Quantified(Quantifier::Exists, binders, inner) => {
            Formula::quantified(Quantifier::Exists, binders, without_evident_sorts(*inner, &Formula::Bool(true)))
        }
        other => other,
    }
}

fn word_of_std(formula: &Formula) -> Option<&'static str> {
    let mut word = None;
    visit(formula, &mut |part| word = word.or(matches!(part, Formula::Sugar(FormulaSugar::Wildcard)).then_some("_")));
    visit_terms(formula, &mut |term| match term {
        Term::Sugar(sugar) if sugar.needs_std() => word = Some(sugar.word()),
        Term::Operation(Operation::Floor, _) => word = Some("floor"),
        _ => {}
    });
    word
}

fn tree_named_like_std(formula: &Formula) -> Option<&'static str> {
    let mut word = None;
    visit_terms(formula, &mut |term| {
        if let Term::Apply(name, children) = term {
            let computes = |it: &&(&str, Builtin)| name == it.0 && it.1.is_function() && it.1.takes(children.len());
            word = word.or(Builtin::ALL.iter().find(computes).map(|(name, _)| *name));
        }
    });
    word
}

/// The edits that add `use std;` and write `body`, unless that line changes what the file says.
fn with_std(focus: &Focus, body: &Formula, word: &str) -> Edits {
    let line = format!("use std;{}", line_ending(focus.file.text()));
    let (top, shift) = (focus.file.above(&focus.file.items()[0]), TextSize::of(&line));
    let addition = Edit::insert(top, line);
    let file = trial::edited(focus.file, std::slice::from_ref(&addition));
    let changes =
        || format!("its `{word}` needs `use std;`, which would change the meaning of other names in this file");
    if !meanings(&file).eq(meanings(focus.file)) || tree_named_like_std(body).is_some() {
        return Err(changes());
    }
    let moved = Context::new(&file, focus.range + focus.item.start() + shift).ok_or_else(changes)?;
    let edits = splice::replace(moved.focus().ok_or_else(changes)?, body)?;
    Ok([addition].into_iter().chain(edits.into_iter().map(|edit| Edit { range: edit.range - shift, ..edit })).collect())
}

/// What each name means, and whether it is a wildcard.
fn meanings(file: &File) -> impl Iterator<Item = (Meaning, bool)> {
    file.items().iter().map(Item::semantics).flat_map(|semantics| {
        let is_wildcard =
            |meaning| matches!(meaning, Meaning::Variable(index) if semantics.variables()[index].wildcard);
        semantics.occurrences().iter().map(move |it| (it.meaning, is_wildcard(it.meaning)))
    })
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_refused};

    fn inlines(definitions: &str, before: &str, after: &str) {
        check("Inline", &format!("{definitions} solve {before};"), &format!("{definitions} solve {after};"));
    }

    #[test]
    fn keeps_the_sorts_of_parameters() {
        inlines("def d(x: num) := x != 0;", "~$0d(y)", "~(num(y) & y != 0)");
        inlines("def d(x: num) := x != 0;", "forall y: num. $0d(y + 1)", "forall y: num. y + 1 != 0");
    }

    #[test]
    fn leaves_out_a_sort_that_evidently_holds() {
        inlines("def d(n: nat, i: 1..9) := n < i;", "$0d(3, 4)", "3 < 4");
        inlines("const a; def d(c: {a, 1}, n: int) := c != n;", "$0d(a, -2)", "a != -2");
        inlines("def d(n: nat) := n < 5;", "$0d(-3)", "nat(-3) & -3 < 5");
        inlines("var y: nat; def d(n: int) := n < 5;", "$0d(y)", "y < 5");
        inlines("var y: int; def d(n: nat) := n < 5;", "$0d(y)", "nat(y) & y < 5");
    }

    #[test]
    fn a_call_on_an_undefined_term_stays_false() {
        inlines("def d(x) := x != 0;", "$0d(1/y)", "num(1/y) & 1/y != 0");
        inlines("def d(x) := x != 0;", "let n := 1/y in $0d(n)", "let n := 1/y in n = n & n != 0");
    }

    #[test]
    fn captures_nothing() {
        inlines("def d(x) := exists y. x = f(y);", "$0d(y)", "exists y1. y = f(y1)");
        inlines("const a; def d(x) := x = a;", "exists a. $0d(a)", "exists a. a = a()");
        check_refused("Inline", "def e := true; def d := e; solve forall e: prop. e | $0d;", "hides");
    }

    #[test]
    fn unfolds_a_family_one_step() {
        inlines("def p[0](x) := x = 0; def p[k](x) := x = k | p[k - 1](x);", "$0p[2](y)", "y = 2 | p[1](y)");
    }
}
