//! The project's chores, run as `cargo xtask COMMAND`: packaging, installing, the tests that need
//! a real editor or TeX, and the benchmark. It uses `fo` as a user would, through its binary.

mod bench;
mod editors;
mod helix;
mod latex;
mod package;
mod tools;
mod tree_sitter;

use std::ffi::OsString;
use std::path::Path;

use anyhow::Result;
use clap::Parser;
use xshell::Shell;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Build the server, pack it into the VS Code extension, and install that
    Install,
    /// Build target/fo.vsix
    Package(package::Options),
    /// Build target/tree-sitter/fo.so, which Helix and Neovim highlight with
    Grammar,
    /// Test the extension in a real VS Code
    TestVscode(package::Options),
    /// Test the Neovim set-up in a real Neovim
    TestNeovim(package::Options),
    /// Test the Helix set-up in a real Helix
    TestHelix(package::Options),
    /// Test that the Tree-sitter grammar reads files as the parser does
    TestTreeSitter,
    /// Test the Emacs mode in a real Emacs
    TestEmacs(package::Options),
    /// Compile the LaTeX of sample proofs and derivations
    TestLatex(package::Options),
    /// Test `cargo install --git` on the last commit, outside the checkout
    TestInstall,
    /// Take the pictures in docs/images again
    Screenshots(package::Options),
    /// Measure the release build beside Z3, Yices and SWI-Prolog
    Bench(bench::Options),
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
        Task::Package(options) => package::vsix(&shell, options).map(|vsix| println!("{}", vsix.display())),
        Task::Grammar => tree_sitter::library(&shell).map(|library| println!("{}", library.display())),
        Task::TestVscode(options) => editors::vscode(&shell, options, "test:editor"),
        Task::TestNeovim(options) => editors::neovim(&shell, options),
        Task::TestHelix(options) => helix::test(&shell, options),
        Task::TestTreeSitter => tree_sitter::test(&shell),
        Task::TestEmacs(options) => editors::emacs(&shell, options),
        Task::TestLatex(options) => latex::test(&shell, options),
        Task::TestInstall => package::test_install(&shell),
        Task::Screenshots(options) => editors::screenshots(&shell, options),
        Task::Bench(options) => bench::run(&shell, &options),
        Task::Measure { command } => bench::measure(&command),
    }
}

/// The top of the checkout.
fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("this crate is in crates/")
}
