use fo_core::Sort;
use fo_editor::{Tag, completions, folds, highlights, selection_ranges, signature_help, symbols};

use crate::{marked, whole};

fn labels(text: &str) -> Vec<String> {
    let (file, cursor) = marked(text);
    completions(&file, cursor).1.into_iter().map(|completion| completion.label).collect()
}

#[track_caller]
fn check_offers(text: &str, present: &[&str], absent: &[&str]) {
    let labels = labels(text);
    let has = |label: &&str| labels.iter().any(|it| it == label);
    assert!(present.iter().all(has) && !absent.iter().any(has), "{labels:?}");
}

#[test]
fn completion_follows_the_place() {
    let prelude = "const nil; def small(x) := x = cons(1, nil);\n";
    let check = |text, present, absent| check_offers(&format!("{prelude}{text}"), present, absent);
    check("$0", &["solve", "def", "def[k]", "import"], &["nil", "forall"]);
    check(
        "solve (exists gone. p) & forall here. sm$0",
        &["here", "p", "small", "nil", "forall", "finite"],
        &["gone", "solve", "queue"],
    );
    check("solve p & x = cons($0", &["x", "nil", "cons"], &["small", "forall", "p"]);
    check("solve forall x: $0", &["num", "prop"], &["queue", "nil"]);
    check("use $0", &["queues"], &["nil"]);
    check("solve x = 1\nass$0", &["assert", "and"], &["nil"]);
    for silent in ["// so$0", "solve forall $0", "def $0", "import \"$0\";", "solve x = 12$0"] {
        assert_eq!(labels(silent), [""; 0], "{silent}");
    }
}

#[test]
fn the_word_that_a_form_waits_for_is_offered() {
    let words = ["then", "else", "where"];
    let cases = [
        ("solve if x > 0 t$0", "then"),
        ("solve if (x > 0) t$0", "then"),
        ("solve y = (if p $0) & q;", "then"),
        ("solve if p then x = f(1) e$0", "else"),
        ("def d(p) := if p then if p then p else p\n$0", "else"),
        ("minimize x + y w$0", "where"),
        ("maximize n: if p then 1 else 2 w$0 x > 0;", "where"),
    ];
    for (text, word) in cases {
        check_offers(text, &[word, "and"], &words.into_iter().filter(|it| *it != word).collect::<Vec<_>>());
    }
    for text in ["solve p t$0", "solve if p then t$0", "minimize x where p w$0", "solve if (p $0"] {
        check_offers(text, &[], &words);
    }
}

#[test]
fn a_snippet_leaves_the_last_semicolon_to_the_user() {
    let (file, cursor) = marked("$0");
    for snippet in completions(&file, cursor).1.into_iter().filter_map(|it| it.snippet) {
        assert!(!snippet.ends_with(';') || !snippet.contains("$0") && !snippet.contains("${0"), "{snippet}");
    }
}

#[test]
fn items_are_offered_only_where_one_can_start() {
    let items = ["solve", "def[k]", "family", "game"];
    for start in ["f$0", "var x: num\nf$0", "solve p; f$0", "solve p\nf$0"] {
        check_offers(start, &items, &[]);
    }
    for inside in ["solve x = f$0", "solve x = 1 f$0", "solve p &\nf$0", "solve (p\n& f$0", "def d(x) := f$0"] {
        check_offers(inside, &[], &items);
    }
}

#[test]
fn the_word_being_completed_takes_in_combining_marks() {
    let (file, cursor) = marked("def e\u{301}gal := true; solve p&e\u{301}g$0");
    assert_eq!(&file.text()[completions(&file, cursor).0], "e\u{301}g");
}

#[test]
fn the_likeliest_action_comes_first() {
    let first = |text| {
        let (file, cursor) = marked(text);
        fo_editor::actions(&file, fo_parser::TextRange::empty(cursor))[0].id
    };
    let texts =
        ["solve $0~(p & q);", "$0solve exists z. x < z;", "def d := true; solve p & $0d;", "solve p $0& q | p;"];
    assert_eq!(texts.map(first), ["de-morgan", "solved-form", "inline", "simplify"]);
}

#[test]
fn inlining_crosses_a_difference_in_use_std() {
    let inlined = |library: &str, text: &str| {
        let (files, cursor) =
            crate::project(&[("main.fo", &format!("import \"lib.fo\"; {text}")), ("lib.fo", library)]);
        let edits =
            fo_editor::resolve_action(&files[0], fo_parser::TextRange::empty(cursor), "inline", &crate::patient())?;
        Ok::<_, String>(fo_parser::Edit::apply(files[0].text(), &edits).replace("import \"lib.fo\"; ", ""))
    };
    let library = "use std; def near(x) := abs(x) < 1; def pair(x) := x = f(_, _); def low(x) := floor(x) = 0;";
    assert_eq!(inlined(library, "solve $0near(y);").unwrap(), "use std;\nsolve abs(y) < 1;");
    assert_eq!(inlined(library, "solve ~$0pair(y);").unwrap(), "use std;\nsolve ~(y = f(_, _));");
    assert_eq!(inlined(library, "solve $0low(y);").unwrap(), "use std;\nsolve floor(y) = 0;");
    for other in ["z = max(1, 2)", "z = f(_)"] {
        assert!(
            inlined(library, &format!("solve $0near(y); solve {other};")).unwrap_err().contains("needs `use std;`")
        );
    }
    assert!(inlined("def d(x) := x = abs(1);", "use std; solve $0d(y);").unwrap_err().contains("builds a tree"));
    let spelt_out = inlined(library, "use std; def abs(x, y) := true; solve $0near(y);").unwrap();
    assert!(!spelt_out.contains("near"), "{spelt_out}");
}

#[test]
fn a_backslash_offers_characters() {
    let (file, cursor) = marked("solve \\fora$0");
    let (range, found) = completions(&file, cursor);
    assert_eq!(&file.text()[range], "\\fora");
    assert_eq!(found.iter().find(|it| it.label == "\\forall").unwrap().text, "∀");
    check_offers("solve p /\\$0", &["p"], &["\\forall"]);
}

#[test]
fn a_call_comes_with_its_parameters() {
    let (file, cursor) = marked("def win[k](x, y) := true; solve $0");
    let found = completions(&file, cursor).1;
    assert_eq!(found.iter().find(|it| it.label == "win").unwrap().snippet.as_deref(), Some("win[$1](${2:x}, ${3:y})"));
}

#[test]
fn signature_help_tracks_the_argument() {
    let active = |text: &str| {
        let (file, cursor) = marked(&format!("def d(x: num, p, y) := p;\nsolve {text}"));
        signature_help(&file, cursor).map(|help| help.label[help.parameters[help.active].clone()].to_owned())
    };
    assert_eq!(active("d($0").as_deref(), Some("x: num"));
    assert_eq!(active("d(1,\n  $0\nsolve q;").as_deref(), Some("p: prop"));
    assert_eq!(active("d(1, q, f(a, b$0));").as_deref(), Some("y"));
    assert_eq!(active("d(1, finite($0), 2);").as_deref(), Some("t"));
    assert_eq!(active("d(1, q, 2)$0;"), None);
    assert_eq!(active("d(abs($0), q, 2); use std;").as_deref(), Some("t"));
    assert_eq!(active("x = max(1, $0\nuse std;").as_deref(), Some("b"));
    assert_eq!(active("x = abs($0);"), None);
}

#[test]
fn symbols_folds_and_selections() {
    let (file, cursor) =
        marked("// One.\n// Two.\nconst a, b;\ndef p[0] :=\n  (x = f($0y)\n  | q);\nassert n: p[0];\nsolve x < 1;");
    let names: Vec<String> = symbols(&file).into_iter().map(|symbol| symbol.name).collect();
    assert_eq!(names, ["a", "b", "p[0]", "n", "solve x < 1;"]);
    let declared: Vec<_> = symbols(&marked("var x, y: num, n: 1..9;").0)
        .into_iter()
        .map(|it| format!("{} {}", it.detail, it.name))
        .collect();
    assert_eq!(declared, ["var x", "var y", "var n"]);
    let lines = |range: fo_parser::TextRange| (file.lines().line(range.start()), file.lines().line(range.end()));
    assert_eq!(folds(&file).iter().map(|fold| lines(fold.range)).collect::<Vec<_>>(), [(0, 1), (3, 5), (4, 5)]);
    let selected: Vec<&str> = selection_ranges(&file, cursor).into_iter().map(|range| &file.text()[range]).collect();
    assert_eq!(selected[..5], ["y", "(y)", "f(y)", "x = f(y)", "x = f(y)\n  | q"]);
    assert_eq!(selected.last(), Some(&file.text()));
}

#[test]
fn highlights_tell_names_apart() {
    let (file, _) = marked("const a; solve exists x: num. x < y & z = f(a);");
    let tag = |name| {
        highlights(&file, whole(&file))
            .filter(|it| &file.text()[it.range] == name)
            .map(|it| (it.tag, it.declaration))
            .collect::<Vec<_>>()
    };
    assert_eq!(tag("a"), [(Tag::Constant, true), (Tag::Constant, false)]);
    assert_eq!(tag("x"), [(Tag::Bound(Sort::Num), true), (Tag::Bound(Sort::Num), false)]);
    assert_eq!(
        [tag("y"), tag("f"), tag("num")].concat(),
        [Tag::Free(Sort::Num), Tag::Symbol, Tag::Sort].map(|tag| (tag, false))
    );
}
