//! Declared variables, richer sorts, shorthands, optima and recursion in the editor.

use std::sync::Arc;

use fo_analyzer::{File, analyse_text};
use fo_editor::{
    Answers, Options, Solution, State, Tag, actions, completions, highlights, quick_fixes, rename, resolve_action,
};
use fo_engine::{Engine, Limits};
use fo_parser::{Edit, TextRange, TextSize};

/// The file, and the place of its `$0`.
fn marked(text: &str) -> (Arc<File>, TextSize) {
    (analyse_text(&text.replace("$0", "")), TextSize::new(text.find("$0").unwrap_or(0) as u32))
}

fn limits() -> Limits {
    Limits { time: std::time::Duration::from_secs(300), ..Limits::default() }
}

fn everything(file: &File) -> TextRange {
    TextRange::up_to(TextSize::of(file.text()))
}

fn with_answers<T>(file: &File, look: impl FnOnce(&Answers) -> T) -> T {
    let solved = |item: &fo_analyzer::Item| {
        let solution = Solution::new(fo_engine::solve(item.draft().unwrap(), Engine::Auto, &limits()), limits().time);
        State::Solved(Arc::new(solution.with_blame(file, item, &limits()).unwrap_or(solution)))
    };
    look(&Answers::new(file, &Options { sort_hints: false, ..Options::default() }, &solved))
}

fn hover(text: &str) -> String {
    let (file, at) = marked(text);
    with_answers(&file, |answers| answers.hover(at, &limits()).unwrap().1.plain())
}

fn act(id: &str, text: &str) -> Result<String, String> {
    let (file, at) = marked(text);
    let action = actions(&file, TextRange::empty(at)).into_iter().find(|it| it.id == id).ok_or("not offered")?;
    action.disabled.map_or(Ok(()), Err)?;
    resolve_action(&file, TextRange::empty(at), id, &limits()).map(|edits| Edit::apply(file.text(), &edits))
}

#[test]
fn hints_show_optima_decimals_and_the_lack_of_std() {
    let file = analyse_text(
        "var x: num; maximize 2*x where x <= 3; minimize x where x > 1; maximize x where x > 1;
        solve 4*x = 1.0; solve x = 1.01^12; solve abs(1) = 1;",
    );
    let hints = with_answers(&file, |answers| answers.hints(everything(&file)));
    let expected = [
        "▸ maximum 6 at x = 3",
        "▸ infimum 1, approached but never reached",
        "▸ unbounded from above",
        "▸ x = 0.25",
        "▸ x ≈ 1.126825",
        "▸ ⚠ without `use std;`: false",
    ];
    assert_eq!(hints.iter().map(|hint| hint.label.as_str()).collect::<Vec<_>>(), expected);
    assert!(hints[4].tooltip.plain().contains("1126825030131969720661201/"));
}

#[test]
fn hovers_know_written_sorts() {
    assert!(hover("var c: {1, 2}; solve $0c > 0;").starts_with("c: {1, 2}\n"));
    assert!(hover("use std; solve $0abs(1) = 1;").contains("absolute value"));
    let given = hover("var c: {1, 2}; solve p & c $0> 0;");
    assert!(given.contains("is true") && given.contains("Given `c: {1, 2}`"), "{given}");
    let hidden = hover("var c: {1, 2}; solve exists c. c $0> 0;");
    assert!(hidden.contains("is contingent") && !hidden.contains("Given"), "{hidden}");
    assert!(hover("solve q & (p $0xor p);").contains("is false"));
}

#[test]
fn blame_counts_the_conjuncts_that_were_written() {
    let file = analyse_text("var x: num; solve exists c: {1, 2}. distinct(x, 8, 7) & x > 5 & x = c;");
    let problems = with_answers(&file, |answers| answers.problems(&[]));
    assert_eq!(problems.iter().map(|it| &file.text()[it.range]).collect::<Vec<_>>(), ["x > 5", "x = c"]);
}

#[test]
fn actions_keep_the_notation() {
    let cases = [
        ("de-morgan", "$0~(abs(x) < 1 & y = f(_))", "~(abs(x) < 1) | y != f(_)"),
        ("contrapositive", "x in {1, 2} $0-> (p xor q) & x^2 > 0.50", "~((p xor q) & x^2 > 0.50) -> ~(x in {1, 2})"),
        ("remove-arrows", "if p then q $0-> r else s", "if p then ~q | r else s"),
        ("prenex-form", "max(x, 1) > 2 $0& exists k: int. k > x", "exists k: num. max(x, 1) > 2 & int(k) & k > x"),
        ("simplify", "min(x, 1) < 0 $0& min(x, 1) < 1", "min(x, 1) < 0"),
    ];
    for (id, before, after) in cases {
        assert_eq!(act(id, &format!("use std; solve {before};")), Ok(format!("use std; solve {after};")));
    }
}

#[test]
fn actions_respect_declared_sorts_and_the_binders_that_hide_them() {
    let negation = |text| act("negation-normal-form", text);
    assert_eq!(negation("var x: num; solve $0~(x < 1);").unwrap(), "var x: num; solve x >= 1;");
    assert!(negation("var x: num; solve exists x. $0~(x < 1);").is_err());
    // Where `x` is a tree, both `n < 1` and `n >= 1` are false.
    assert!(!negation("use std; solve let n := abs(x) in $0~(n < 1);").unwrap().contains("n >= 1"));
    let (file, at) = marked("solve exists $0k: {}. p;");
    assert!(quick_fixes(&file, TextRange::empty(at)).iter().all(|(_, fix)| !fix.title.contains("Remove")));
}

#[test]
fn a_recursive_definition_is_unfolded_once_or_refused() {
    let even = "def even(n) := n = 0 | even(n - 2);";
    assert_eq!(
        act("inline", &format!("{even} solve $0even(x);")).unwrap(),
        format!("{even} solve x = 0 | even(x - 2);")
    );
    assert!(act("normalised-form", &format!("{even} solve $0even(x);")).unwrap_err().contains("`even` is recursive"));
    assert!(act("simplify", "def p(x) := x = 0 $0| p(x);").is_err());
    assert!(act("solved-form", "def p(x) := x = 0 | $0p(x);").is_err());
}

#[test]
fn a_declared_variable_is_one_name_in_the_whole_file() {
    let renamed = |text, new| {
        let (file, at) = marked(text);
        let edits =
            |places: Vec<fo_editor::Location>| places.iter().map(|it| Edit::replace(it.range, new)).collect::<Vec<_>>();
        rename(&file, at, new, &[]).map(|places| Edit::apply(file.text(), &edits(places)))
    };
    let text = "solve $0x > 0; var x: int; solve x = z & exists x. x = 1;";
    assert_eq!(renamed(text, "n").unwrap(), "solve n > 0; var n: int; solve n = z & exists x. x = 1;");
    assert!(renamed(text, "z").is_err());
    assert!(renamed("var n: int; solve $0x > 0;", "n").is_err());
    assert!(renamed("use std; solve x = $0f(1);", "abs").is_err());
    assert!(renamed("def $0p(x) := true; solve int(1);", "int").is_err());
}

#[test]
fn words_are_highlighted_and_completed_where_they_are_keywords() {
    let file = analyse_text("use std; solve mod = abs(7) mod 2;");
    let tags = |text: &str| {
        highlights(&file, everything(&file))
            .filter(|it| &file.text()[it.range] == text)
            .map(|it| it.tag)
            .collect::<Vec<_>>()
    };
    assert!(matches!(tags("mod")[..], [Tag::Free(_), Tag::Keyword]) && tags("abs") == [Tag::BuiltIn]);
    let offers = |text, label: &str| {
        let (file, at) = marked(text);
        completions(&file, at).1.iter().any(|it| it.label == label)
    };
    assert!(offers("use std; solve x = $0;", "abs") && !offers("solve x = $0;", "abs"));
    assert!(offers("def odd(x) := x = 1; var x: $0;", "odd") && offers("var n: int; solve $0;", "n"));
}
