//! Every answer that is shown in `examples`, `tests/answers`, the README and `docs` is the real one.
//!
//! In `.fo` text, `// => ANSWER` after a query is its verdict or its short form, and
//! `// => error CODE` or `// => warning CODE` is a diagnostic of the item before it. In a `console`
//! block, each `$` line that runs `fo` is followed by its output. To write the real solved forms and
//! outputs into the files, run the tests with `UPDATE_EXPECT=1`.

use std::path::Path;
use std::process::Command;

use crate::{FO, PATIENT, Run, command, files_in, read, root};

const MARK: &str = "// => ";

/// Its blocks make up one file, as they do for a reader who follows it.
const TUTORIAL: &str = "docs/tutorial.md";

/// `text` with the real answers in its comments.
fn answered(text: &str, folder: &Path) -> String {
    let run = Run::of(&mut command(folder, &format!("solve --format json --form short {PATIENT} -")), text);
    let results = run.json();
    for error in results.iter().filter(|line| line["severity"] == "error") {
        assert!(text.contains(&format!("error {}", error["code"].as_str().unwrap())), "{error} in\n{text}");
    }
    let (mut rewritten, mut start, mut previous) = (String::new(), 0, 0);
    for (line, number) in text.lines().zip(1..) {
        let Some((code, shown)) = line.split_once(MARK) else {
            rewritten += &format!("{line}\n");
            continue;
        };
        // A comment on a line of its own says more about the same item.
        start = if code.trim().is_empty() && previous + 1 == number { start } else { previous };
        previous = number;
        let mut near = results.iter().filter(|result| (start + 1..=number).contains(&result["line"].as_u64().unwrap()));
        let real = match shown.split_once(' ') {
            Some((severity @ ("error" | "warning"), code)) => {
                assert!(near.any(|it| it["severity"] == severity && it["code"] == code), "`{line}` in\n{}", run.stdout);
                shown
            }
            _ => {
                let answer = near.rfind(|it| it["kind"] != "diagnostic");
                let answer = answer.unwrap_or_else(|| panic!("`{line}` has no answer in\n{}", run.stdout));
                let verdict = answer["verdict"].as_str().unwrap();
                if shown == verdict { shown } else { answer["short"].as_str().unwrap_or(verdict) }
            }
        };
        rewritten += &format!("{code}{MARK}{real}\n");
    }
    rewritten
}

/// A terminal session with the real output after each command. Times are left as they are shown.
fn replayed(session: &str) -> String {
    let inherited = std::env::var_os("PATH").unwrap();
    let folders = [Path::new(FO).parent().unwrap().to_owned()].into_iter().chain(std::env::split_paths(&inherited));
    let path = std::env::join_paths(folders).unwrap();
    let mut rewritten = String::new();
    for entry in format!("\n{session}").split("\n$ ").skip(1) {
        let (line, shown) = entry.split_once('\n').unwrap_or((entry, ""));
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("exec 2>&1; {line}")]).current_dir(root()).env("PATH", &path).env("NO_COLOR", "1");
        let real = (line.starts_with("fo ") || line.contains("| fo ")).then(|| Run::of(&mut shell, "").stdout);
        let untimed = |text: &str| {
            text.trim_end().lines().map(|line| line.split("\"millis\"").take(1).collect()).collect::<Vec<String>>()
        };
        let output = real.filter(|real| untimed(real) != untimed(shown));
        rewritten += format!("$ {line}\n{}", output.as_deref().unwrap_or(shown)).trim_end();
        rewritten.push('\n');
    }
    rewritten
}

/// Says how the file differs from `real`, unless it is being updated.
fn difference(path: &Path, real: &str) -> Option<String> {
    let shown = read(path);
    if shown != real && std::env::var_os("UPDATE_EXPECT").is_some() {
        std::fs::write(path, real).unwrap();
        return None;
    }
    let ((shown, real), number) = shown.lines().zip(real.lines()).zip(1..).find(|((shown, real), _)| shown != real)?;
    Some(format!("{}:{number}\n  shown: {shown}\n  real:  {real}\n", path.display()))
}

#[test]
fn files_show_their_real_answers() {
    let files = [files_in("examples", "fo"), files_in("tests/answers", "fo")].concat();
    let wrong: String =
        files.iter().filter_map(|path| difference(path, &answered(&read(path), path.parent().unwrap()))).collect();
    assert!(wrong.is_empty(), "{wrong}(UPDATE_EXPECT=1 writes the real answers)");
}

#[test]
fn the_manual_shows_real_answers() {
    let mut wrong = String::new();
    for path in [vec![root().join("README.md")], files_in("docs", "md")].concat() {
        let is_one_file = path.ends_with(TUTORIAL);
        let text = read(&path);
        let parts = text.split("\n```").enumerate().map(|(position, part)| match part.split_once('\n') {
            Some(("fo", block)) if position % 2 == 1 && !is_one_file => {
                format!("fo\n{}", answered(block, &root().join("examples")).trim_end())
            }
            Some(("console", block)) if position % 2 == 1 => format!("console\n{}", replayed(block).trim_end()),
            _ => part.to_owned(),
        });
        wrong.extend(difference(&path, &parts.collect::<Vec<_>>().join("\n```")));
    }
    assert!(wrong.is_empty(), "{wrong}(UPDATE_EXPECT=1 writes the real answers)");
}

#[test]
fn the_tutorial_shows_the_answers_of_its_blocks_in_one_file() {
    let (text, mut is_inside) = (read(TUTORIAL), false);
    // Prose becomes empty lines, so that each query keeps its line number.
    let code = text.lines().map(|line| {
        let is_code = is_inside && line != "```";
        is_inside = is_code || line == "```fo";
        if is_code { format!("{line}\n") } else { "\n".to_owned() }
    });
    let code = answered(&code.collect::<String>(), root());
    assert!(code.matches(MARK).count() >= 25);
    let real = text.lines().zip(code.lines()).map(|(shown, real)| if real.is_empty() { shown } else { real });
    let wrong = difference(&root().join(TUTORIAL), &(real.collect::<Vec<_>>().join("\n") + "\n"));
    assert_eq!(wrong, None, "UPDATE_EXPECT=1 writes the real answers");
}

#[test]
fn a_wrong_answer_is_noticed() {
    assert_eq!(answered("solve 2*x = 1; // => x = 2\n", root()), "solve 2*x = 1; // => x = 1/2\n");
    assert_eq!(
        replayed("$ echo 'solve 1<2;' | fo fmt -\nsolve 1<2;"),
        "$ echo 'solve 1<2;' | fo fmt -\nsolve 1 < 2;\n"
    );
}
