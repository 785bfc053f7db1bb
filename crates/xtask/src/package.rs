//! Building and installing the binary and the extension.

use std::env::consts::EXE_SUFFIX;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

use crate::{root, tools};

#[derive(Clone, Copy, Default, clap::Args)]
pub struct Options {
    /// Use the debug build of the server, which is quicker to make
    #[arg(long)]
    debug: bool,
}

/// Builds `fo`, and gives its path wherever Cargo put it.
pub fn binary(shell: &Shell, options: Options) -> Result<PathBuf> {
    let profile = if options.debug { "dev" } else { "release" };
    let build = cmd!(shell, "cargo build --locked --package fo --profile {profile}");
    let mut build = std::process::Command::from(build.arg("--message-format=json-render-diagnostics"));
    let output = build.stderr(std::process::Stdio::inherit()).output()?;
    ensure!(output.status.success(), "the build failed");
    let messages = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<serde_json::Value>();
    let paths = messages.filter_map(|message| Some(PathBuf::from(message.ok()?["executable"].as_str()?)));
    paths.last().context("Cargo built no binary")
}

pub fn vsix(shell: &Shell, options: Options) -> Result<PathBuf> {
    let (npm, server, vsix) = (tools::npm()?, binary(shell, options)?, root().join("target/fo.vsix"));
    shell.create_dir("target")?;
    let _inside = shell.push_dir("editors/vscode");
    let modified = |path: &str| shell.current_dir().join(path).metadata().and_then(|file| file.modified()).ok();
    if modified("node_modules/.package-lock.json") < modified("package-lock.json") {
        cmd!(shell, "{npm} ci --no-audit --no-fund").run()?;
    }
    cmd!(shell, "{npm} run --silent build").run()?;
    shell.remove_path("server")?;
    shell.copy_file(server, shell.create_dir("server")?.join(format!("fo{EXE_SUFFIX}")))?;
    let flags = ["--no-dependencies", "--allow-missing-repository", "--skip-license"];
    cmd!(shell, "{npm} exec --no -- vsce package {flags...} --out {vsix}").ignore_stdout().run()?;
    Ok(vsix)
}

pub fn install(shell: &Shell) -> Result<()> {
    let vsix = vsix(shell, Options::default())?;
    match which::which("code") {
        Ok(code) => cmd!(shell, "{code} --install-extension {vsix} --force").run()?,
        Err(_) => {
            eprintln!("`code` is not on the PATH. In VS Code, run “Extensions: Install from VSIX…” on this file:");
            println!("{}", vsix.display());
        }
    }
    Ok(())
}

pub fn test_install(shell: &Shell) -> Result<()> {
    let outside = shell.create_temp_dir()?;
    let (top, home) = (root(), outside.path());
    let _outside = shell.push_dir(home);
    cmd!(shell, "git clone --quiet --bare {top} origin.git").run()?;
    let url = format!("file://{}/origin.git", home.display());
    // The debug profile and the checkout's target folder spare a second build of the dependencies.
    // One small query is solved, so the crates that the profile optimises for the tests need not be.
    let plain = ["fo-decomposer", "fo-core", "fo-engine"]
        .map(|name| format!("--config=profile.dev.package.{name}.opt-level=0"));
    cmd!(shell, "cargo install --locked --git {url} fo --root {home} --debug --target-dir {top}/target {plain...}")
        .run()?;
    shell.remove_path("origin.git")?;
    let answer = cmd!(shell, "{home}/bin/fo solve --format json -").stdin("solve exists z. x < z < 1;").read()?;
    ensure!(answer.contains(r#""solved":"x < 1""#), "the installed binary answered {answer}");
    println!("The installed binary works.");
    Ok(())
}
