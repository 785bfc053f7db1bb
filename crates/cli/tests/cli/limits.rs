//! Past each limit there is a refusal that names it. All of this runs under a cap on memory.
#![cfg(target_os = "linux")]

use std::process::Command;

use crate::{FO, Run, joined};

/// Runs `fo` in 3 GiB of address space, of which each thread's stack reserves a quarter of a GiB.
fn capped(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    Run::of(Command::new("sh").args(["-c", &format!("ulimit -v 3145728 && exec \"$0\" {arguments}"), FO]), input)
}

#[test]
fn file_size() {
    capped("solve -", " ".repeat(fo_parser::MAX_FILE_BYTES + 1)).says(2, "limit of 64 MiB");
}

#[test]
fn a_refused_item_leaves_the_others_their_answers() {
    let family = "def p[0] := true; def p[k] := p[k - 1];";
    let refused = [
        (format!("solve {}p;", "(".repeat(100_000)), "limit of 1000 levels"),
        (format!("solve {}p;", "~".repeat(100_000)), "limit of 1000 levels"),
        (format!("solve x = {};", "9".repeat(100_000)), "limit of 10000 digits"),
        (format!("{family} solve p[1000000000];"), "limit of 10000"),
    ];
    for (item, limit) in refused {
        let run = capped("solve --jobs 1 -", format!("{item}\nsolve 2*x = 1;"));
        run.says(1, limit);
        run.says(1, "x = 1/2");
    }
}

#[test]
fn every_command_takes_the_deepest_formula() {
    let depth = fo_parser::MAX_NESTING - 2;
    let text = format!("assert {}p | ~p{};", "(q -> ".repeat(depth / 2), ")".repeat(depth / 2));
    for arguments in
        ["solve --jobs 1 --timeout 300", "fmt", "explain --steps 3 --timeout 2", "prove --method natural", "export"]
    {
        let run = capped(&format!("{arguments} -"), &text);
        assert!(run.status == Some(0) && !run.stdout.is_empty(), "{arguments}: {run:?}");
    }
}

#[test]
fn time_and_memory() {
    // Its solved form has 2⁴⁰ cases, so no machine is fast enough to answer first.
    let wide = format!("solve {};", joined(40, " & ", |n| format!("(x{n} = f(y{n}) | x{n} < y{n})")));
    let text = format!("{wide}\nsolve true;");
    assert_eq!(capped("solve --jobs 1 --format json --timeout 0.3 -", &text).column("reason")[0], "time limit");
    let run = capped("solve --jobs 1 --format json --timeout 300 --memory 1 -", &text);
    assert_eq!(run.column("reason"), ["memory limit", ""]);
}

#[test]
fn proofs_and_scripts() {
    let chain = joined(30, " <-> ", |n| format!("p{n}"));
    capped("prove -", format!("assert {chain};")).says(1, "limit of 10000 symbols");
    capped("import -", "(".repeat(1_000_000)).says(1, "limit of 20000 levels");
    let squares = "(let ((a (* a a))) ".repeat(60);
    let script = format!("(assert (let ((a 10)) {squares}(< a 1){}))", ")".repeat(60));
    capped("import -", script).says(1, "limit of 10000 digits");
}

#[test]
fn sugar_that_outgrows_its_text_is_spelt_out_under_the_limits() {
    let wide = format!("solve distinct({});\n", joined(1000, ", ", |at| format!("v{at}"))).repeat(100);
    let high = "solve x^10000 = y^10000;\n".repeat(5000);
    assert_eq!(capped("check -", [wide.as_str(), &high].concat()).status, Some(0));
    let reasons = capped("solve --format json --jobs 1 --memory 4 --timeout 300 -", wide).column("reason");
    assert_eq!(reasons, ["memory limit"; 100]);
}
