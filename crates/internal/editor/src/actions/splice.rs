//! Puts a new formula in place of a subformula.
//!
//! The text follows the item's spellings, keeps its comments beside their atoms, and has only the
//! parentheses it needs. It is then analysed again, and refused unless it reads back as intended.

use fo_analyzer::{File, Item};
use fo_core::rewrite::flatten;
use fo_core::{Formula, Notation, Printer};
use fo_parser::ast::Expr;
use fo_parser::{Edit, Kind, Parse, SyntaxNode, TextRange, TextSize, line_ending};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::cursor::{ranged_tokens, source};
use crate::focus::Focus;
use crate::style::{Style, notation};

/// What makes an item of a formula, so that it can be parsed and formatted.
const KEYWORD: &str = "solve ";

pub(crate) fn replace(focus: &Focus, formula: &Formula) -> Result<Vec<Edit>, String> {
    let (printer, style) = (focus.printer(), Style::of(source(focus.item)));
    let formula = &*printer.vocabulary.within(formula);
    let item = fo_parser::format(&with_own_xor(focus, &format!("{KEYWORD}{};", printer.formula(formula))));
    let printed = item[KEYWORD.len()..].trim().trim_end_matches(';');
    let attempt = |reuse| place(focus, &style.respell(&decorate(focus, &printer, printed, reuse)), formula);
    attempt(true).or_else(|_| attempt(false))
}

/// `item` with `xor` as the focus's item spells it, or else as its notation does. Only a parser can tell it from a name.
fn with_own_xor(focus: &Focus, item: &str) -> String {
    let operators = |node: SyntaxNode| {
        node.descendants_with_tokens().filter_map(|it| it.into_token()).filter(|token| token.kind() == Kind::Xor)
    };
    let spelling = match operators(focus.item.syntax().node()).next() {
        Some(own) => own.text().to_owned(),
        None if notation(source(focus.item)) == Notation::Unicode => "⊕".to_owned(),
        None => return item.to_owned(),
    };
    let printed = operators(Parse::new(item).items()[0].node());
    Edit::apply(item, &printed.map(|token| Edit::replace(token.text_range(), &spelling)).collect::<Vec<_>>())
}

/// Whether it is made by brackets, a connective or a binder.
pub(crate) fn is_compound(expr: &Expr) -> bool {
    expr.kind() == Kind::ParenExpr || (Kind::QuantifiedExpr..=Kind::NotExpr).contains(&expr.kind())
}

/// The atoms of a formula's syntax, in order.
fn atoms(expr: &Expr, found: &mut Vec<Expr>) {
    match expr.kind() {
        Kind::LetExpr => expr.children().iter().skip(1).for_each(|body| atoms(body, found)),
        _ if is_compound(expr) => expr.children().iter().for_each(|child| atoms(child, found)),
        _ => found.push(expr.clone()),
    }
}

/// `printed` with the comments of the focus, and if `reuse` is set, with its atoms as they were written.
fn decorate(focus: &Focus, printer: &Printer, printed: &str, reuse: bool) -> String {
    let (text, mut old, mut new) = (focus.item.syntax().text(), Vec::new(), Vec::new());
    atoms(&focus.expr, &mut old);
    old.retain(|atom| focus.range.contains_range(atom.range()));
    Parse::new(&format!("{KEYWORD}{printed};")).items()[0].ast().body().inspect(|body| atoms(body, &mut new));
    let mut places: FxHashMap<&str, Vec<TextRange>> = FxHashMap::default();
    for range in new.iter().filter_map(|atom| atom.range().checked_sub(TextSize::of(KEYWORD))) {
        places.entry(printed.get(std::ops::Range::<usize>::from(range)).unwrap_or_default()).or_default().push(range);
    }
    let key = |atom: &Expr| focus.item.semantics().formula(atom).map(|it| printer.formula(&it)).unwrap_or_default();

    // The ends of lines that have a `//` comment by now.
    let (mut edits, mut closed) = (Vec::new(), FxHashSet::default());
    for (_, range) in ranged_tokens(focus.text(), focus.range.start()).filter(|(kind, _)| kind.is_comment()) {
        let (comment, next) = (&text[range], old.partition_point(|atom| atom.range().start() < range.start()));
        let (ends_line, before) = (comment.starts_with("//"), &text[..range.start().into()]);
        // A comment on a line of its own is about what follows; any other, about what precedes.
        let leads = starts_line(before);
        let atom = if leads { old.get(next) } else { old[..next].last() };
        let place = atom.and_then(|atom| places.get(key(atom).as_str())?.first());
        edits.push(match place.filter(|_| !leads) {
            Some(place) => {
                let rest = printed[place.end().into()..].trim_start_matches(|c| ends_line && c == ')');
                let end = TextSize::of(printed) - TextSize::of(rest);
                match (ends_line, rest.starts_with('\n')) {
                    (true, true) if !closed.insert(end) => Edit::insert(end, format!("\n{comment}")),
                    (true, false) => Edit::insert(end, format!(" {comment}\n")),
                    (false, _) if closed.contains(&end) => Edit::insert(end, format!("\n{comment}")),
                    _ => Edit::insert(end, format!(" {comment}")),
                }
            }
            None => {
                let start = place.map_or(0, |place| printed[..place.start().into()].trim_end_matches('(').len());
                Edit::insert(TextSize::new(start as u32), format!("{comment}{}", if ends_line { "\n" } else { " " }))
            }
        });
    }
    let plain = |atom: &&Expr| !atom.node().descendants_with_tokens().any(|it| it.kind().is_comment());
    for atom in old.iter().filter(|_| reuse).filter(plain) {
        let written = places.remove(key(atom).as_str()).unwrap_or_default();
        edits.extend(written.into_iter().map(|place| Edit::replace(place, &text[atom.range()])));
    }
    Edit::apply(printed, &edits)
}

fn starts_line(before: &str) -> bool {
    before.trim_end_matches([' ', '\t']).ends_with(['\n', '\r'])
}

/// The file with `range` of the focus's item replaced by `text`, and the index of that item.
fn trial(focus: &Focus, range: TextRange, text: &str) -> (File, usize) {
    let edit = Edit::replace(range + focus.item.start(), text);
    let index = focus.file.parse().item_index(focus.item.start()).unwrap_or(0);
    (focus.file.with_text(&Edit::apply(focus.file.text(), &[edit])), index)
}

fn meaning(item: &Item, expr: Option<Expr>) -> Option<Formula> {
    item.semantics().formula(&expr.filter(|_| !item.semantics().has_error())?).map(|formula| flatten(&formula))
}

/// The edit that writes `text`, which must read as `intended`, in place of the focus.
pub(crate) fn place(focus: &Focus, text: &str, intended: &Formula) -> Result<Vec<Edit>, String> {
    let bracketed = format!("({text})");
    let (reference, index) = trial(focus, focus.range, &bracketed);
    let item = reference.items().get(index).ok_or("the result cannot be written here")?;
    if let Some(error) = item.syntax().errors().first() {
        return Err(format!("the result cannot be read back: {}", error.message));
    }
    let range = TextRange::at(focus.range.start(), TextSize::of(&bracketed));
    let written = meaning(item, item.syntax().node().covering_element(range).into_node().and_then(Expr::cast));
    // Printing puts numbers in one form, and the free variables tell a name from a call.
    let printer = Printer::default().with_std().with_decimals();
    let key = |formula: &Formula| (printer.formula(formula), formula.free_variables());
    if written.as_ref().map(key) != Some(key(&flatten(intended))) {
        return Err("a binder here hides a name that the result needs".into());
    } else if item.name().is_some_and(|name| reference.global(name) != focus.file.global(name)) {
        return Err("a parameter would stop being a `prop`; declare its sort first".into());
    }

    let whole = |item: &Item| meaning(item, item.syntax().ast().body());
    let (expected, (outermost, _)) = (whole(item), focus.outermost());
    // `~x < y` is right, but it is read wrongly by people.
    let bare = !(focus.is_negated() && matches!(intended, Formula::Compare(..)));
    let candidates = [bare.then_some((outermost, text)), (outermost != focus.range).then_some((focus.range, text))];
    let mut trials = candidates.into_iter().flatten().map(|(range, text)| trial(focus, range, text).0);
    let lean = trials.find(|file| file.items().get(index).is_some_and(|item| whole(item) == expected));
    let result = &lean.as_ref().unwrap_or(&reference).items()[index];
    Ok(vec![difference(focus.item, &laid_out(result, text, line_ending(focus.file.text())))])
}

/// The item's new source, formatted if the new `text` is long or has several lines.
fn laid_out(item: &Item, text: &str, ending: &str) -> String {
    if text.chars().count() <= 80 && !text.contains(['\n', '\r']) {
        return source(item).to_owned();
    }
    let (mut source, ast) = (source(item).to_owned(), item.syntax().ast());
    // Lines line up only if the first starts one too.
    if let Some(body) = ast.body().filter(|body| body.node().text() == text && text.contains('\n')) {
        let start = usize::from(body.range().start() - ast.range().start());
        source.insert_str(start, if starts_line(&source[..start]) { "" } else { "\n" });
    }
    fo_parser::format(&source.replace("\r\n", "\n").replace('\r', "\n")).trim_end().replace('\n', ending)
}

/// The smallest edit that gives `item` this source.
pub(crate) fn difference(item: &Item, new: &str) -> Edit {
    let shared = |(a, b): (char, char)| (a == b && a != '\r' && a != '\n').then_some(a.len_utf8());
    let old = source(item);
    let lines =
        old.split_inclusive('\n').zip(new.split_inclusive('\n')).take_while(|(a, b)| a == b).map(|(a, _)| a.len());
    let skipped: usize = lines.sum();
    let prefix = skipped + old[skipped..].chars().zip(new[skipped..].chars()).map_while(shared).sum::<usize>();
    let suffix: usize = old[prefix..].chars().rev().zip(new[prefix..].chars().rev()).map_while(shared).sum();
    let range = TextRange::new(TextSize::of(&old[..prefix]), TextSize::of(&old[..old.len() - suffix]));
    Edit::replace(range + item.range().start(), &new[prefix..new.len() - suffix])
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_refused, outcome};

    #[test]
    fn adds_only_needed_parentheses() {
        check("De Morgan", "solve r & $0~(p & q);", "solve r & (~p | ~q);");
        check("De Morgan", "solve r | $0~(p & q);", "solve r | ~p | ~q;");
        check("Remove `->`", "solve (p $0-> q) | r;", "solve ~p | q | r;");
        check("De Morgan", "solve $0~(forall x. x < y) & r;", "solve (exists x. ~(x < y)) & r;");
    }

    #[test]
    fn keeps_comments_beside_their_atoms() {
        check("contrapositive", "solve p /* why */ $0-> q;", "solve ~q -> ~p /* why */;");
        check("De Morgan", "solve $0~(p // first\n & q);", "solve\n    ~p // first\n  | ~q;");
        check(
            "De Morgan",
            "solve r &\r\n$0~((p | q) // one\r\n& s);",
            "solve r &\r\n    (~(p | q) // one\r\n      | ~s);",
        );
        check(
            "Simplify",
            "solve p $0& /* gone */ true /* too */ & q;",
            "solve p /* gone */ & q;".replace("solve ", "solve /* too */ ").as_str(),
        );
    }

    #[test]
    fn two_line_comments_on_one_atom_stay_two() {
        let long = "x = a_long_name(a_long_name(a_long_name(a_long_name(y))))";
        let after =
            outcome("De Morgan", &format!("solve $0~({long} // one\n& // two\n {long} & p);")).unwrap().unwrap();
        assert_eq!(fo_parser::tokens(&after).filter(|(kind, _)| kind.is_comment()).count(), 2, "{after}");
    }

    #[test]
    fn keeps_spellings_and_numbers() {
        check("De Morgan", "solve $0not (x < 0.50 and q);", "solve not (x < 0.50) or not q;");
        check("De Morgan", "solve $0¬(∀x. x = y);", "solve ∃x. x ≠ y;");
        check("De Morgan", "solve $0!(p && q);", "solve !p || !q;");
    }

    #[test]
    fn acts_on_the_selected_operands_only() {
        check("De Morgan", "solve p & $0q & r$0 & s;", "solve p & ~(~q | ~r) & s;");
    }

    #[test]
    fn keeps_a_parameter_a_prop() {
        check_refused("Simplify", "def d(p) := p $0| ~p; solve d(x < 1);", "declare its sort");
    }
}
