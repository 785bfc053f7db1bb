//! Files as people save them.

use crate::{Run, command, files_in, fo, read, solve};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// `text`, which is all in Latin-1, in each encoding and with each kind of line end.
fn encodings(text: &str) -> [(&'static str, Vec<u8>); 6] {
    let marked = format!("\u{feff}{text}");
    [
        ("UTF-16 LE", utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes)),
        ("UTF-16 BE", utf16(&marked, u16::to_be_bytes)),
        ("Windows-1252", text.chars().map(|character| u8::try_from(character).unwrap()).collect()),
        ("byte-order mark", marked.into()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
    ]
}

#[test]
fn the_examples_get_the_same_answers_however_they_are_saved() {
    for path in files_in("examples", "fo") {
        let text = format!("{}solve été = 1 & y = été - 2;\n", read(&path));
        let retyped = [
            ("tabs", text.replace(' ', "\t")),
            ("pasted from a PDF", text.replace(" - ", " − ").replace(' ', "\u{a0}")),
            ("accents of both kinds", text.replace("= été", "= e\u{301}te\u{301}")),
            ("no final newline", text.trim_end().to_owned()),
        ];
        let summary = |run: Run| {
            let lines: Vec<_> = run.answers().iter().map(|answer| answer["line"].as_u64()).collect();
            (run.status, lines, run.column("solved"), run.column("example"))
        };
        let expected = summary(solve(&text));
        assert_eq!((expected.0, expected.2.last().unwrap().as_str()), (Some(0), "été = 1 & y = -1"));
        for (form, bytes) in encodings(&text).into_iter().chain(retyped.map(|(form, text)| (form, text.into()))) {
            let run = solve(bytes);
            assert_eq!(run.stderr.contains("read as Windows-1252"), form == "Windows-1252", "{form}: {}", run.stderr);
            assert_eq!(summary(run), expected, "{} with {form}", path.display());
        }
    }
}

#[test]
fn an_empty_file_is_fine_and_a_binary_one_is_refused() {
    for arguments in ["solve -", "check -", "fmt -", "explain -", "prove -"] {
        let run = fo(arguments, "");
        assert_eq!((run.status, run.stdout + &run.stderr), (Some(0), String::new()), "{arguments}");
        fo(arguments, b"\x89PNG\r\n\x1a\n\0\0\0\r").says(2, "not text");
    }
}

#[test]
fn fmt_keeps_the_encoding_and_line_ends() {
    let folder = tempfile::tempdir().unwrap();
    let (path, run) = (folder.path().join("a.fo"), |arguments| Run::of(&mut command(folder.path(), arguments), ""));
    let (before, after) = ("// été\nsolve  x<1 ;\nsolve y;\n", "// été\nsolve x < 1;\nsolve y;\n");
    for ((form, untidy), (_, tidy)) in encodings(before).into_iter().zip(encodings(after)) {
        std::fs::write(&path, &untidy).unwrap();
        run("fmt --check a.fo").says(1, "a.fo is not formatted");
        assert_eq!(std::fs::read(&path).unwrap(), untidy, "{form}");
        assert_eq!((run("fmt a.fo").status, run("fmt --check .").status), (Some(0), Some(0)), "{form}");
        assert_eq!(std::fs::read(&path).unwrap(), tidy, "{form}");
    }
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn fmt_leaves_a_broken_item_and_says_so() {
    let run = fo("fmt -", "solve  x  == 1;\nsolve  y;\n");
    assert_eq!(run.stdout, "solve  x  == 1;\nsolve y;\n");
    run.says(1, "1 item has syntax errors");
}

#[cfg(unix)]
#[test]
fn fmt_keeps_links_and_permissions() {
    use std::os::unix::fs::PermissionsExt;
    let folder = tempfile::tempdir().unwrap();
    let (real, link) = (folder.path().join("real.fo"), folder.path().join("link.fo"));
    std::os::unix::fs::symlink(&real, &link).unwrap();
    std::fs::write(&real, "solve  p;\n").unwrap();
    for (mode, status, text) in [(0o440, 2, "solve  p;\n"), (0o640, 0, "solve p;\n")] {
        std::fs::set_permissions(&real, std::fs::Permissions::from_mode(mode)).unwrap();
        assert_eq!(Run::of(&mut command(folder.path(), "fmt link.fo"), "").status, Some(status));
        assert_eq!((read(&real).as_str(), real.metadata().unwrap().permissions().mode() & 0o777), (text, mode));
    }
    assert!(link.is_symlink());
}

#[test]
fn the_examples_are_formatted() {
    let run = fo("fmt --check examples", "");
    assert_eq!(run.status, Some(0), "{run:?}");
}

#[cfg(unix)]
#[test]
fn a_file_that_is_imported_by_two_paths_is_one_file() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("lib.fo"), "def small(x) := x < 1;").unwrap();
    std::os::unix::fs::symlink("lib.fo", folder.path().join("alias.fo")).unwrap();
    let text = "import \"lib.fo\"; import \"alias.fo\"; assert small(0);";
    Run::of(&mut command(folder.path(), "solve -"), text).says(0, "true");
}
