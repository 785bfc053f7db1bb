use fo_editor::{definitions, references, rename};
use fo_parser::Edit;

use crate::{marked, project};

/// The files after a rename, or why it is refused.
fn renamed(files: &[(&str, &str)], new: &str) -> Result<Vec<String>, String> {
    let (files, cursor) = project(files);
    let places = rename(&files[0], cursor, new, &files)?;
    let edits = |path: &std::path::Path| {
        places.iter().filter(|it| *it.path == *path).map(|it| Edit::replace(it.range, new)).collect::<Vec<_>>()
    };
    Ok(files.iter().map(|file| Edit::apply(file.text(), &edits(file.path()))).collect())
}

#[test]
fn definitions_follow_scope_and_imports() {
    let targets = |text: &str| {
        let (files, cursor) = project(&[("main.fo", text), ("lib.fo", "def p[0] := true; def p[k] := false;")]);
        definitions(&files[0], cursor)
            .iter()
            .map(|it| format!("{} {:?}", it.path.display(), it.range))
            .collect::<Vec<_>>()
    };
    assert_eq!(targets("solve forall x. x = 1 & exists x. $0x = 2;"), ["main.fo 31..32"]);
    assert_eq!(targets("import \"lib.fo\"; solve $0p[1];"), ["lib.fo 4..5", "lib.fo 22..23"]);
    assert_eq!(targets("import \"li$0b.fo\";"), ["lib.fo 0..0"]);
}

#[test]
fn references_keep_to_one_meaning() {
    let count = |text| {
        let (file, cursor) = marked(text);
        references(&file, cursor, &[]).len()
    };
    assert_eq!(count("solve $0x = x & exists x. x = 1; solve x = 2;"), 2);
    assert_eq!(count("const $0a; solve x = a & exists a. a = a();"), 3);
    assert_eq!(count("solve $0f(x) = f(x, y); solve y = f(1);"), 2);
}

#[test]
fn rename_crosses_imports_in_both_directions() {
    let files = |cursor: &'static str| {
        [
            ("a.fo", cursor),
            ("lib.fo", "def d(x) := x = s(1);"),
            ("b.fo", "import \"lib.fo\"; solve d(s(2));"),
            ("apart.fo", "def d := s(1) = 1;"),
        ]
    };
    assert_eq!(
        renamed(&files("import \"lib.fo\"; solve $0d(s(y));"), "e").unwrap(),
        [
            "import \"lib.fo\"; solve e(s(y));",
            "def e(x) := x = s(1);",
            "import \"lib.fo\"; solve e(s(2));",
            "def d := s(1) = 1;"
        ]
    );
    assert_eq!(
        renamed(&files("import \"lib.fo\"; solve d($0s(y));"), "t").unwrap(),
        [
            "import \"lib.fo\"; solve d(t(y));",
            "def d(x) := x = t(1);",
            "import \"lib.fo\"; solve d(t(2));",
            "def d := s(1) = 1;"
        ]
    );
}

#[test]
fn rename_refuses_to_change_a_meaning() {
    let refused = [
        ("solve forall $0x. x < y;", "y"),
        ("solve forall $0x. exists y. x < y;", "y"),
        ("solve $0x < y;", "y"),
        ("solve forall $0x y. x = 1;", "y"),
        ("const a; solve $0x = 1;", "a"),
        ("const a; solve exists $0x. x = a;", "a"),
        ("const $0a; solve y = 1;", "y"),
        ("const $0a; solve exists y. y = a;", "y"),
        ("const $0a; solve x = b();", "b"),
        ("solve $0f(x) = g(x);", "g"),
        ("solve $0f(x) = y;", "num"),
        ("def $0d := true; solve p;", "p"),
        ("def $0d := true; def e := true;", "e"),
        ("def $0d(x) := x = f(x);", "f"),
        ("def $0d(x) := x = 1; solve forall y: d. y = 1;", "any"),
        ("def $0d(x) := x = 1; solve exists y: d. true;", "prop"),
        ("def $0d(x) := x = 1; solve y in d;", "any"),
        ("solve $0x = 1;", "forall"),
        ("solve $0x = 1;", "two words"),
        ("solve $0num(x);", "y"),
    ];
    for (text, new) in refused {
        assert!(renamed(&[("main.fo", text)], new).is_err(), "{text} {new}");
    }
    let why = renamed(&[("lib.fo", "const $0a;"), ("user.fo", "import \"lib.fo\";\nsolve y = 1;")], "y");
    assert_eq!(why.unwrap_err(), "`y` would capture the free variable on line 2 of user.fo.");
}

#[test]
fn rename_allows_a_name_that_is_used_out_of_reach() {
    assert_eq!(
        renamed(&[("main.fo", "solve y = 1 & forall $0x. x = 2;")], "y").unwrap(),
        ["solve y = 1 & forall y. y = 2;"]
    );
}
