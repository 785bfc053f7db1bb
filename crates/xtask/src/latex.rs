//! Compiles the LaTeX that `fo` writes. The documents stay in `target/latex`, to be looked at.

use std::path::Path;

use anyhow::{Result, ensure};
use xshell::{Shell, cmd};

use crate::{package, root, tools};

const METHODS: [&str; 9] =
    ["table", "tableau", "sequent", "natural", "hilbert", "resolution", "dpll", "bdd", "bdd --all"];

/// A heading holds the path of its file, so the samples are read from a folder with this name.
const FOLDER: &str = "Логика 论理 🙂 ą #1 50% $a_b^c$ & {~} \\end--[x]";

/// What a log says of a page that is not as it should be.
const FAULTS: [&str; 4] = ["! ", "Overfull", "Missing character", "LaTeX Font Warning"];

/// Each command, and the samples that it gets.
fn runs() -> Vec<(String, &'static [&'static str])> {
    let to_prove: &[&str] = &["examples/proofs.fo", "tests/latex/proofs.fo", "tests/latex/names.fo"];
    let to_explain: &[&str] = &["tests/latex/derivations.fo", "tests/latex/names.fo"];
    let proofs = METHODS.map(|method| (format!("prove --method {method}"), to_prove));
    proofs.into_iter().chain([("explain".to_owned(), to_explain)]).collect()
}

pub fn test(shell: &Shell, options: package::Options) -> Result<()> {
    let (fo, packages) = (package::binary(shell, options)?, tools::tex_live(shell)?);
    shell.remove_path("target/latex")?;
    let _inside = shell.push_dir(shell.create_dir("target/latex")?);
    let _packages = shell.push_env("TEXINPUTS", format!("{}:", packages.display()));
    shell.create_dir(FOLDER)?;
    let mut faults = Vec::new();
    for (command, samples) in runs() {
        let arguments: Vec<&str> = command.split(' ').collect();
        let name = arguments.iter().map(|word| word.trim_start_matches('-')).collect::<Vec<_>>().join("-");
        let texts = samples.iter().map(|sample| shell.read_file(root().join(sample)));
        let file = Path::new(FOLDER).join("samples.fo");
        shell.write_file(&file, texts.collect::<Result<String, _>>()?)?;
        let run = cmd!(shell, "{fo} {arguments...} --format latex {file}").quiet().ignore_status().output()?;
        // The status is 1 where a formula is not valid.
        ensure!(matches!(run.status.code(), Some(0 | 1)), "fo {command}: {}", String::from_utf8_lossy(&run.stderr));
        shell.write_file(format!("{name}.tex"), run.stdout)?;
        faults.extend(compile(shell, &name)?);
    }
    ensure!(faults.is_empty(), "in target/latex:\n{}", faults.join("\n"));
    println!("{} documents compile, and fit their pages.", runs().len());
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
