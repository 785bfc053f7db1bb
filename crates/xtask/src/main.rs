//! The project's chores, run as `cargo xtask COMMAND`: packaging, installing, the playground, the tests that
//! need a real editor, a browser or TeX, and the benchmark. It uses `fo` as a user would, through its binary.

mod bench;
mod build;
mod crates;
mod editors;
mod helix;
mod latex;
mod notices;
mod package;
mod tools;
mod tree_sitter;
mod web;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Parser;
use xshell::Shell;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Build the server, pack it into the VS Code extension, and install that
    Install,
    /// Build the extension: target/fo.vsix, or target/fo-universal.vsix if it has no binary
    Package(package::PackageOptions),
    /// Build the files of a release for this platform, in target/dist
    Dist(build::Options),
    /// Build target/tree-sitter/fo.so, which Helix and Neovim highlight with
    Grammar,
    /// Build the playground and the manual, in target/web
    Web(web::SiteOptions),
    /// Test the playground and the extension's WebAssembly server in Chromium
    TestWeb(build::Options),
    /// Check the workflow file with actionlint
    TestWorkflow,
    /// Test the extension in a real VS Code
    TestVscode(build::Options),
    /// Test the Neovim set-up in a real Neovim
    TestNeovim(build::Options),
    /// Test the Helix set-up in a real Helix
    TestHelix(build::Options),
    /// Test that the Tree-sitter grammar reads files as the parser does
    TestTreeSitter,
    /// Test the Emacs mode in a real Emacs
    TestEmacs(build::Options),
    /// Compile the LaTeX of sample proofs and derivations
    TestLatex(build::Options),
    /// Package the crates, and install `fo` from the packages, outside the checkout
    TestInstall,
    /// Take the pictures in docs/images again
    Screenshots(build::Options),
    /// Measure the release build beside Z3, Yices and SWI-Prolog
    Bench(bench::Options),
    /// Measure the playground: its size, its first answer, and its solver beside the native one
    BenchWeb(build::Options),
    /// Run a command, then print its time and peak memory on standard error
    #[command(hide = true)]
    Measure {
        #[arg(last = true)]
        command: Vec<OsString>,
    },
}

fn main() -> Result<()> {
    let shell = Shell::new()?;
    shell.change_dir(root());
    match Task::parse() {
        Task::Install => package::install(&shell),
        Task::Package(options) => package::vsix(&shell, options.build, options.servers).map(print_path),
        Task::Dist(options) => package::dist(&shell, options).map(print_path),
        Task::Grammar => tree_sitter::library(&shell).map(print_path),
        Task::Web(options) => web::run(&shell, &options),
        Task::TestWeb(options) => web::test(&shell, options),
        Task::TestWorkflow => web::test_workflow(&shell),
        Task::TestVscode(options) => editors::vscode(&shell, options, "test:editor"),
        Task::TestNeovim(options) => editors::neovim(&shell, options),
        Task::TestHelix(options) => helix::test(&shell, options),
        Task::TestTreeSitter => tree_sitter::test(&shell),
        Task::TestEmacs(options) => editors::emacs(&shell, options),
        Task::TestLatex(options) => latex::test(&shell, options),
        Task::TestInstall => crates::test_install(&shell),
        Task::Screenshots(options) => editors::screenshots(&shell, options),
        Task::Bench(options) => bench::run(&shell, &options),
        Task::BenchWeb(options) => web::script(&shell, options, "bench"),
        Task::Measure { command } => bench::measure(&command),
    }
}

fn print_path(path: PathBuf) {
    println!("{}", path.display());
}

/// The top of the checkout.
fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("this crate is in crates/")
}
