//! Builds the Tree-sitter grammar, and checks that it reads files as the real parser does.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use fo_parser::ast::Expr;
use fo_parser::{Kind, Parse, TextSize};
use xshell::{Shell, cmd};

use crate::{root, tools};

const SOURCE: &str = "syntax/tree-sitter";
pub const HIGHLIGHTS: &str = "syntax/tree-sitter/queries/highlights.scm";

/// The folders whose `.fo` files both parsers read.
const SAMPLES: [&str; 3] = [SOURCE, "examples", "tests"];

/// Generates and compiles the parser outside the sources, and gives the library.
pub fn library(shell: &Shell) -> Result<PathBuf> {
    let (tree_sitter, folder) = (tools::tree_sitter(shell)?, shell.create_dir("target/tree-sitter")?);
    for file in ["grammar.js", "tree-sitter.json"] {
        shell.copy_file(Path::new(SOURCE).join(file), &folder)?;
    }
    let _inside = shell.push_dir(&folder);
    cmd!(shell, "{tree_sitter} generate").quiet().run()?;
    cmd!(shell, "{tree_sitter} build --output fo.so").quiet().env("XDG_CACHE_HOME", &folder).run()?;
    Ok(folder.join("fo.so"))
}

pub fn test(shell: &Shell) -> Result<()> {
    let grammar = shell.read_file(Path::new(SOURCE).join("grammar.js"))?;
    for spelling in Kind::ALL.iter().flat_map(|kind| kind.spellings()) {
        ensure!(grammar.contains(&format!("{spelling:?}")), "the Tree-sitter grammar lacks `{spelling}`");
    }
    let (tree_sitter, library, folder) = (tools::tree_sitter(shell)?, library(shell)?, shell.create_temp_dir()?);
    let (samples, copy) = (samples()?, folder.path().join("sample.fo"));
    let mut nodes = 0;
    for sample in &samples {
        let parse = sound_items(&fo_parser::decode(&shell.read_binary_file(sample)?)?.text);
        shell.write_file(&copy, parse.text())?;
        let command = cmd!(shell, "{tree_sitter} parse --lib-path {library} --lang-name fo {copy}");
        let output = command.ignore_status().output()?;
        let tree = String::from_utf8(output.stdout)?;
        let failure =
            || format!("{}{}", tree.lines().last().unwrap_or_default(), String::from_utf8_lossy(&output.stderr));
        ensure!(output.status.success(), "Tree-sitter cannot read {}: {}", sample.display(), failure());
        nodes += compare(&parse, &tree, sample)?;
    }
    println!("tree-sitter: {nodes} nodes agree in {} files", samples.len());
    Ok(())
}

fn samples() -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in SAMPLES.iter().flat_map(|folder| walkdir::WalkDir::new(root().join(folder)).sort_by_file_name()) {
        files.extend(Some(entry?.into_path()).filter(|path| path.extension().is_some_and(|it| it == "fo")));
    }
    Ok(files)
}

/// Some samples have errors on purpose, and each parser recovers in its own way.
fn sound_items(text: &str) -> Parse {
    let parse = Parse::new(text);
    Parse::new(
        &parse.items().iter().filter(|item| item.errors().is_empty()).map(|item| item.text()).collect::<String>(),
    )
}

/// Checks that Tree-sitter has each expression of `parse`, and gives their number. It has more, since its chains nest.
fn compare(parse: &Parse, tree: &str, sample: &Path) -> Result<usize> {
    let theirs: HashSet<&str> =
        tree.lines().filter_map(|line| Some(line.split_once('(')?.1.trim_end_matches(')'))).collect();
    let line_starts: Vec<usize> =
        [0].into_iter().chain(parse.text().match_indices('\n').map(|(at, _)| at + 1)).collect();
    let point = |offset: TextSize| {
        let row = line_starts.partition_point(|start| *start <= offset.into()) - 1;
        format!("[{row}, {}]", usize::from(offset) - line_starts[row])
    };
    let mut count = 0;
    for expr in parse.node().descendants().filter_map(Expr::cast) {
        let (rule, range) = (rule(&expr), expr.range());
        let node = format!("{rule} {} - {}", point(range.start()), point(range.end()));
        ensure!(
            theirs.contains(node.as_str()),
            "in {}, Tree-sitter has no {rule} for `{}`",
            sample.display(),
            expr.node()
        );
        count += 1;
    }
    Ok(count)
}

fn rule(expr: &Expr) -> &'static str {
    use fo_parser::ast::Shape::*;
    match expr.shape() {
        Quantified { .. } => "quantified",
        Let { .. } => "abbreviation",
        Iff(_) => "equivalence",
        Implies(_) => "implication",
        Or(_) => "disjunction",
        And(_) => "conjunction",
        Not(_) => "negation",
        Compare(_) => "comparison",
        Member { .. } => "membership",
        Sequent { .. } => "sequent",
        If { .. } => "conditional",
        Sum(_) => "sum",
        Product(_) => "product",
        Power { .. } => "power",
        Negate(_) => "negative",
        Paren(_) => "parenthesised",
        Number(_) => "number",
        Bool(_) => "boolean",
        Name(_) => "name",
        Apply { .. } => "application",
        Tuple(_) => "tuple",
        Queue(_) => "queue",
        Spread(_) => "spread",
        Set(_) => "set",
        Range { .. } => "range",
        Missing => "MISSING",
    }
}
