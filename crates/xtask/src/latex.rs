//! Compiles the LaTeX that `fo` writes. The documents stay in `target/latex`, to be looked at.

use std::path::Path;

use anyhow::{Result, ensure};
use xshell::{Shell, cmd};

use crate::{build, root, tools};

const TO_PROVE: &[&str] = &["examples/proofs.fo", "tests/latex/proofs.fo", "tests/latex/names.fo"];
const TO_EXPLAIN: &[&str] = &["examples/decomposable.fo", "tests/latex/derivations.fo", "tests/latex/names.fo"];

/// The name of each document, the command that writes it, and the samples that it gets as one file.
const DOCUMENTS: [(&str, &str, &[&str]); 17] = [
    ("table", "prove --method table", TO_PROVE),
    ("tableau", "prove --method tableau", TO_PROVE),
    ("sequent", "prove --method sequent", TO_PROVE),
    ("natural", "prove --method natural", TO_PROVE),
    ("hilbert", "prove --method hilbert", TO_PROVE),
    ("resolution", "prove --method resolution", TO_PROVE),
    ("dpll", "prove --method dpll", TO_PROVE),
    ("bdd", "prove --method bdd", TO_PROVE),
    ("construction", "prove --method bdd --all", TO_PROVE),
    ("rules-5", "explain --rules 5", TO_EXPLAIN),
    ("rules-6", "explain --rules 6", TO_EXPLAIN),
    ("rules-28", "explain --rules 28", TO_EXPLAIN),
    ("unfolded", "explain --all", &["tests/latex/derivations.fo"]),
    ("queues", "explain", &["examples/queues.fo"]),
    ("game", "explain --query one_move", &["examples/heaps.fo"]),
    ("lists", "explain --calls", &["examples/lists.fo"]),
    ("types", "explain --calls", &["examples/types.fo"]),
];

/// A heading holds the path of its file, so the samples are read from a folder with this name.
const FOLDER: &str = "Логика 论理 🙂 ą #1 50% $a_b^c$ & {~} \\end--[x]";

/// What a log says of a page that is not as it should be.
const FAULTS: [&str; 4] = ["! ", "Overfull", "Missing character", "LaTeX Font Warning"];

pub fn test(shell: &Shell, options: build::Options) -> Result<()> {
    let (fo, packages) = (build::binary(shell, options)?, tools::tex_live(shell)?);
    shell.remove_path("target/latex")?;
    let _inside = shell.push_dir(shell.create_dir("target/latex")?);
    let _packages = shell.push_env("TEXINPUTS", format!("{}:", packages.display()));
    shell.create_dir(FOLDER)?;
    let mut faults = Vec::new();
    for (name, command, samples) in DOCUMENTS {
        let arguments = command.split(' ');
        let texts = samples.iter().map(|sample| shell.read_file(root().join(sample)));
        let file = Path::new(FOLDER).join("samples.fo");
        shell.write_file(&file, texts.collect::<Result<String, _>>()?)?;
        let run = cmd!(shell, "{fo} {arguments...} --format latex {file}").quiet().ignore_status().output()?;
        // The status is 1 where a formula is not valid.
        ensure!(matches!(run.status.code(), Some(0 | 1)), "fo {command}: {}", String::from_utf8_lossy(&run.stderr));
        shell.write_file(format!("{name}.tex"), run.stdout)?;
        faults.extend(compile(shell, name)?);
    }
    ensure!(faults.is_empty(), "in target/latex:\n{}", faults.join("\n"));
    println!("{} documents compile, and fit their pages.", DOCUMENTS.len());
    Ok(())
}

/// Runs pdfLaTeX on a document, and gives the faults in its log.
fn compile(shell: &Shell, name: &str) -> Result<Vec<String>> {
    let pdflatex = cmd!(shell, "pdflatex -interaction=batchmode -halt-on-error -no-shell-escape {name}.tex");
    let has_compiled = pdflatex.quiet().ignore_stdout().run().is_ok();
    let log = shell.read_binary_file(format!("{name}.log"))?;
    let log = String::from_utf8_lossy(&log);
    let faults = log.lines().filter(|line| FAULTS.iter().any(|fault| line.starts_with(fault)));
    let failure = (!has_compiled).then_some("pdflatex failed");
    Ok(faults.chain(failure).map(|fault| format!("{name}.log: {fault}")).collect())
}
