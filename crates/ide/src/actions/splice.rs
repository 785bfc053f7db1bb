//! Puts a new formula in place of a subformula.
//!
//! The text follows the item's spellings, keeps its comments beside their atoms, and has only the
//! parentheses it needs. It is then analysed again, and refused unless it reads back as intended.

use fo_analysis::{File, Item};
use fo_logic::rewrite::flatten;
use fo_logic::{Formula, Printer};
use fo_syntax::ast::Expr;
use fo_syntax::{Edit, Kind, Parse, TextRange, TextSize, line_ending};
use rustc_hash::FxHashMap;

use crate::cursor::{ranged_tokens, source};
use crate::focus::Focus;
use crate::style::Style;

pub(crate) fn replace(focus: &Focus, formula: &Formula) -> Result<Vec<Edit>, String> {
    let (printer, style) = (focus.printer(), Style::of(source(focus.item)));
    let printed = printer.formula(formula);
    let attempt = |reuse| place(focus, &style.respell(&decorate(focus, &printer, &printed, reuse)), formula);
    attempt(true).or_else(|_| attempt(false))
}

/// The atoms of a formula's syntax, in order.
fn atoms(expr: &Expr, found: &mut Vec<Expr>) {
    match expr.kind() {
        Kind::LetExpr => expr.children().iter().skip(1).for_each(|body| atoms(body, found)),
        kind if kind == Kind::ParenExpr || (Kind::QuantifiedExpr..=Kind::NotExpr).contains(&kind) => {
            expr.children().iter().for_each(|child| atoms(child, found));
        }
        _ => found.push(expr.clone()),
    }
}

/// `printed` with the comments of the focus, and if `reuse` is set, with its atoms as they were written.
fn decorate(focus: &Focus, printer: &Printer, printed: &str, reuse: bool) -> String {
    const KEYWORD: &str = "solve ";
    let (text, mut old, mut new) = (focus.item.syntax().text(), Vec::new(), Vec::new());
    atoms(&focus.expr, &mut old);
    old.retain(|atom| focus.range.contains_range(atom.range()));
    Parse::new(&format!("{KEYWORD}{printed};")).items()[0].ast().body().inspect(|body| atoms(body, &mut new));
    let mut places: FxHashMap<&str, Vec<TextRange>> = FxHashMap::default();
    for range in new.iter().filter_map(|atom| atom.range().checked_sub(TextSize::of(KEYWORD))) {
        places.entry(printed.get(std::ops::Range::<usize>::from(range)).unwrap_or_default()).or_default().push(range);
    }
    let key = |atom: &Expr| focus.item.semantics().formula(atom).map(|it| printer.formula(&it)).unwrap_or_default();

    let (mut edits, line_break) = (Vec::new(), format!("{}    ", line_ending(focus.file.text())));
    for (_, range) in ranged_tokens(focus.text(), focus.range.start()).filter(|(kind, _)| kind.is_comment()) {
        let (comment, next) = (&text[range], old.partition_point(|atom| atom.range().start() < range.start()));
        let gap = if comment.starts_with("//") { line_break.as_str() } else { " " };
        // A comment on a line of its own is about what follows; any other, about what precedes.
        let leads = text[..range.start().into()].trim_end_matches([' ', '\t']).ends_with(['\n', '\r']);
        let atom = if leads { old.get(next) } else { old[..next].last() };
        edits.push(match atom.and_then(|atom| places.get(key(atom).as_str())?.first()) {
            Some(place) if !leads => {
                Edit::insert(place.end(), format!(" {comment}{}", gap.strip_suffix(' ').unwrap_or(gap)))
            }
            place => Edit::insert(place.map_or(0.into(), |place| place.start()), format!("{comment}{gap}")),
        });
    }
    let plain = |atom: &&Expr| !atom.node().descendants_with_tokens().any(|it| it.kind().is_comment());
    for atom in old.iter().filter(|_| reuse).filter(plain) {
        let written = places.remove(key(atom).as_str()).unwrap_or_default();
        edits.extend(written.into_iter().map(|place| Edit::replace(place, &text[atom.range()])));
    }
    Edit::apply(printed, &edits)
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
    let key = |formula: &Formula| (formula.to_string(), formula.free_variables());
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

/// The item's new source, broken into lines if the new `text` has made one long line of it.
fn laid_out(item: &Item, text: &str, ending: &str) -> String {
    match source(item) {
        line if text.chars().count() > 80 && !line.contains(['\n', '\r']) => {
            fo_syntax::format(line).trim_end().replace('\n', ending)
        }
        source => source.to_owned(),
    }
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
    use crate::testing::{check, check_refused};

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
        check("De Morgan", "solve $0~(p // first\n & q);", "solve ~p // first\n    | ~q;");
        check(
            "Simplify",
            "solve p $0& /* gone */ true /* too */ & q;",
            "solve p /* gone */ & q;".replace("solve ", "solve /* too */ ").as_str(),
        );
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
