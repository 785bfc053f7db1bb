//! The licence notices of all that a package bundles. Cargo tells which crates those are, and esbuild which npm packages.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde::Deserialize;
use walkdir::WalkDir;
use xshell::{Shell, cmd};

use crate::build::WASM_TARGET;
use crate::{root, tools};

const PREFACE: &str =
    "It bundles the software below, and Rust's standard library, which is copyright of The Rust Project
Developers and licensed under MIT OR Apache-2.0. Each text follows the packages that carry it.";

#[derive(Clone, Copy)]
pub enum Program {
    /// `fo`, for this machine.
    Binary,
    /// The WebAssembly server.
    Module,
}

/// The fields that Cargo's metadata and a `package.json` share.
#[derive(Deserialize)]
struct Manifest {
    name: String,
    version: String,
    license: Option<String>,
    #[serde(default)]
    authors: Vec<String>,
    #[serde(default)]
    manifest_path: PathBuf,
    /// A crate of this workspace has none.
    source: Option<serde_json::Value>,
}

/// The notices of `programs`, and of the last build of the npm project in `folder`.
pub fn of(shell: &Shell, programs: &[Program], folder: &str) -> Result<String> {
    let mut manifests = npm_packages(shell, &root().join(folder))?;
    for program in programs {
        manifests.extend(crates(shell, *program)?);
    }
    render(shell, &manifests)
}

/// The notices of the binary alone.
pub fn of_binary(shell: &Shell) -> Result<String> {
    render(shell, &crates(shell, Program::Binary)?)
}

fn crates(shell: &Shell, program: Program) -> Result<Vec<Manifest>> {
    #[derive(Deserialize)]
    struct Metadata {
        packages: Vec<Manifest>,
    }
    let (package, target) = match program {
        Program::Binary => ("fo", tools::host(shell)?),
        Program::Module => ("fo-wasm", WASM_TARGET.to_owned()),
    };
    let tree = cmd!(shell, "cargo tree --locked --package {package} --target {target} --edges normal,no-proc-macro");
    let tree = tree.args(["--prefix", "none"]).read()?;
    let linked: BTreeSet<Vec<&str>> = tree.lines().map(|line| line.split(' ').take(2).collect()).collect();
    let metadata = cmd!(shell, "cargo metadata --locked --format-version 1 --filter-platform {target}").read()?;
    let is_linked = |it: &Manifest| linked.contains(&vec![it.name.as_str(), &format!("v{}", it.version)]);
    let packages = serde_json::from_str::<Metadata>(&metadata)?.packages.into_iter();
    Ok(packages.filter(|it| it.source.is_some() && is_linked(it)).collect())
}

fn npm_packages(shell: &Shell, project: &Path) -> Result<Vec<Manifest>> {
    let inputs: Vec<String> = serde_json::from_str(&shell.read_file(project.join("out/bundled.json"))?)?;
    let folders: BTreeSet<String> = inputs.iter().filter_map(|input| package_folder(input)).collect();
    let read = |folder: &String| {
        let manifest_path = project.join(folder).join("package.json");
        let manifest: Manifest = serde_json::from_str(&shell.read_file(&manifest_path)?)?;
        Ok(Manifest { manifest_path, ..manifest })
    };
    folders.iter().map(read).collect()
}

/// The folder of the npm package that holds the file `input`, if any does.
fn package_folder(input: &str) -> Option<String> {
    let (above, within) = input.rsplit_once("node_modules/")?;
    let name: Vec<&str> = within.split('/').take(if within.starts_with('@') { 2 } else { 1 }).collect();
    Some(format!("{above}node_modules/{}", name.join("/")))
}

/// The texts of a package's licences, with those of the code that it carries within it.
fn texts(manifest: &Manifest) -> Result<Vec<String>> {
    let folder = manifest.manifest_path.parent().context("a manifest is in a folder")?;
    let entries = WalkDir::new(folder).sort_by_file_name().min_depth(1).into_iter();
    let mut texts = Vec::new();
    for entry in entries.filter_entry(|entry| entry.file_name() != "node_modules") {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().to_lowercase();
        let is_notice = ["licen", "unlicen", "copying", "copyright", "notice"].iter().any(|it| name.starts_with(it))
            || name.contains(".legal.");
        if is_notice && entry.file_type().is_file() {
            texts.push(String::from_utf8_lossy(&std::fs::read(entry.path())?).replace("\r\n", "\n").trim().to_owned());
        }
    }
    texts.retain(|text| !text.is_empty());
    Ok(texts)
}

fn render(shell: &Shell, manifests: &[Manifest]) -> Result<String> {
    let mut carriers: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for manifest @ Manifest { name, version, license, authors, .. } in manifests {
        let license = license.as_ref().with_context(|| format!("{name} states no licence"))?;
        let mut texts = texts(manifest)?;
        if texts.is_empty() {
            let authors = if authors.is_empty() { format!("the authors of {name}") } else { authors.join(", ") };
            texts.push(format!("Copyright {authors}. The package names its licence, and has no text of it."));
        }
        for text in texts {
            carriers.entry(text).or_default().insert(format!("{name} {version} ({license})"));
        }
    }
    let mut sections: Vec<String> =
        carriers.into_iter().map(|(text, names)| format!("{}\n\n{text}", Vec::from_iter(names).join("\n"))).collect();
    sections.sort();
    sections.insert(0, format!("fo has this licence:\n\n{}\n{PREFACE}", shell.read_file(root().join("LICENSE"))?));
    Ok(sections.join(&format!("\n\n{}\n\n", "=".repeat(80))) + "\n")
}
