use std::path::Path;
use std::sync::Arc;

use fo_analyzer::{File, Workspace};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::{analyse, loader, seeded};

const MAIN: &str = "import \"lib.fo\";\nconst a;\ndef near(x) := below(x, 1);\ndef p[0](q) := q;\n\
    def p[k](q) := ~p[k - 1](q);\nsolve one: near(x);\nsolve two: p[2](y = a);\nassert three: x < 1;\n";
const LIBRARY: &str = "def below(x, y) := x < y;\nconst nil;\n";

/// Sets one file's text, and returns the main file with how many items were parsed and analysed.
fn edit(workspace: &mut Workspace, path: &str, text: &str) -> (Arc<File>, usize, usize) {
    let before = workspace.counters();
    workspace.set_text(Path::new(path), text);
    let file = workspace.file(Path::new("main.fo"), &mut loader(&[("lib.fo", LIBRARY)])).unwrap();
    (file, workspace.counters().parsed - before.parsed, workspace.counters().analysed - before.analysed)
}

#[test]
fn an_edit_costs_its_item_and_those_that_depend_on_it() {
    // For each edit: the items parsed, the items analysed, and the queries that are new.
    let cases: [(&str, String, usize, usize, &[&str]); 6] = [
        ("main.fo", MAIN.replace("x < 1;", "x < 2;"), 1, 1, &["three"]),
        ("main.fo", MAIN.replace("solve two", "// A comment.\nsolve   two"), 1, 1, &[]),
        ("main.fo", MAIN.replace("(x, 1)", "(x, 2)"), 1, 1, &["one"]),
        ("main.fo", MAIN.replace("const a", "const b"), 1, 2, &["two"]),
        ("main.fo", MAIN.replace("near(x) :=", "near(x: num) :="), 1, 2, &["one"]),
        ("lib.fo", LIBRARY.replace('<', "<="), 1, 1, &["one"]),
    ];
    for (path, text, parsed, analysed, new) in cases {
        let mut workspace = Workspace::default();
        let (before, ..) = edit(&mut workspace, "main.fo", MAIN);
        let (after, did_parse, did_analyse) = edit(&mut workspace, path, &text);
        let changed = before.queries().zip(after.queries()).filter(|(old, new)| old.query() != new.query());
        let changed: Vec<&str> = changed.map(|(_, new)| new.name().unwrap().as_str()).collect();
        assert_eq!((did_parse, did_analyse, &changed[..]), (parsed, analysed, new), "{text}");
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_series_of_edits_gives_a_fresh_analysis(edits in prop::collection::vec((
        prop::bool::weighted(0.3),
        any::<Index>(),
        any::<bool>(),
        select(vec![0, 0, 0, 1, 3, 20]),
        select(vec![
            "", "", ";", "x", "1", " & q", "(", "/*", "*/", "//", "\n", ": num", "const x;", "const y;", "use queues;",
            "def near(x) := x;", "def p[1](q) := p[2](q);", "def q := true;", "def below := q;", "solve near(nil);",
            "solve p[3](q);", "solve x = [a(1)];", "import \"main.fo\";", "import \"lib.fo\";",
        ]),
    ), 1..12)) {
        let (mut workspace, mut texts) = (Workspace::default(), [MAIN.to_owned(), LIBRARY.to_owned()]);
        edit(&mut workspace, "main.fo", MAIN);
        for (in_library, place, at_line_start, deleted, inserted) in edits {
            let text = &mut texts[usize::from(in_library)];
            let start = place.index(text.len() + 1);
            let start = if at_line_start { text[..start].rfind('\n').map_or(0, |end| end + 1) } else { start };
            text.replace_range(start..text.len().min(start + deleted), inserted);
            let (file, ..) = edit(&mut workspace, if in_library { "lib.fo" } else { "main.fo" }, text);
            prop_assert!(file == analyse(&[("main.fo", &texts[0]), ("lib.fo", &texts[1])]), "{texts:?}");
        }
    }
}
