//! Every feature, at every offset of half-typed files.

use fo_analyzer::analyse_text;
use fo_editor::{Answers, Options, State};
use fo_engine::Limits;
use fo_parser::{Edit, TextRange, TextSize};

use crate::{deep, whole};

const ITEMS: [&str; 9] = [
    "/// é😀\r\ndef p[k](x, y: num, q) := q & p[k - 1](x + 1, 2y, ~q);",
    "assert n: ∀x y. let t := f(x, [a, ..z]) in t ≠ y /* c */ -> (x < 1.5 <-> w);",
    "use queues; const a, b; import \"a.fo\";",
    "solve exists! u v. d(u) == -u / 0 | FORALL x. 1e3",
    "def d(x) := x = y; slove d(1)",
    "solve forall u, v. ~(u + 1 = w & // c\n(p | q));",
    "% é\np([X|_], 'a') :- \\+ q(X) ; X is 7 // 2.\n?- p(Y, a).",
    "def f(n):\n  if n % 2: return n // 2\n  return -f(n) if n else k",
    "def g(x) := x + g(y); solve all([1|t] for i in range(2))",
];

#[test]
fn no_request_panics_and_every_range_is_in_the_text() {
    let cuts = ITEMS.iter().flat_map(|item| item.char_indices().map(move |(at, _)| (item, at)).step_by(3));
    let texts = cuts.flat_map(|(item, at)| [format!("{}\nsolve p;", &item[..at]), item[at..].to_owned()]);
    deep(|| texts.for_each(|text| exercise(&text)));
}

fn exercise(text: &str) {
    let file = analyse_text(text);
    let inside =
        |range: TextRange| assert!(text.get(std::ops::Range::<usize>::from(range)).is_some(), "{range:?} in {text:?}");
    let applies = |edits: &[Edit]| assert_ne!(Edit::apply(text, edits), text);
    let (options, limits) = (Options::default(), Limits { time: std::time::Duration::ZERO, ..Limits::default() });
    let answers = Answers::new(&file, &options, &|_| State::Idle);
    answers.problems(&[]).iter().for_each(|problem| inside(problem.range));
    answers.hints(whole(&file)).iter().for_each(|hint| inside(TextRange::empty(hint.offset)));
    answers.lenses(whole(&file)).iter().for_each(|lens| inside(lens.range));
    fo_editor::highlights(&file, whole(&file)).for_each(|highlight| inside(highlight.range));
    fo_editor::folds(&file).iter().for_each(|fold| inside(fold.range));
    fo_editor::symbols(&file)
        .iter()
        .for_each(|symbol| assert!(symbol.range.contains_range(symbol.focus) && !symbol.name.is_empty()));
    for offset in (0..=text.len()).filter(|at| text.is_char_boundary(*at)).map(|at| TextSize::new(at as u32)) {
        answers.hover(offset, &limits).inspect(|(range, _)| inside(*range));
        inside(fo_editor::completions(&file, offset).0);
        fo_editor::finished_abbreviations(&file, offset).iter().for_each(|edit| inside(edit.range));
        fo_editor::signature_help(&file, offset).inspect(|help| assert!(!help.label.is_empty()));
        fo_editor::selection_ranges(&file, offset).into_iter().for_each(inside);
        let renamed = fo_editor::rename(&file, offset, "y", &[]).unwrap_or_default();
        let defined = fo_editor::definitions(&file, offset);
        renamed.iter().chain(&defined).for_each(|place| inside(place.range));
        for range in [TextRange::empty(offset), TextRange::new(offset, TextSize::of(text))] {
            answers.subject(range).inspect(|subject| inside(subject.range));
            fo_editor::quick_fixes(&file, range).iter().for_each(|(_, fix)| applies(&fix.edits));
            for action in fo_editor::actions(&file, range).iter().filter(|_| u32::from(offset) % 4 == 0) {
                _ = fo_editor::resolve_action(&file, range, action.id, &limits).map(|edits| Edit::apply(text, &edits));
            }
        }
    }
}
