//! Building the binary, the WebAssembly module and the JavaScript.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

use crate::{root, tools};

pub const WASM_TARGET: &str = "wasm32-unknown-unknown";

/// The size of the stack that the module keeps in its own memory. `fo-wasm` lets the solver use half of it.
const WASM_STACK_BYTES: usize = 32 << 20;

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

/// Builds the server in WebAssembly, and gives the module's path.
pub fn module(shell: &Shell, options: Options) -> Result<PathBuf> {
    let profile = if options.debug { "wasm-debug" } else { "wasm" };
    // The toolchain may be another one, which would otherwise build all the macros again at each turn.
    let (folder, stack) = (root().join("target/wasm"), format!("-Clink-arg=-zstack-size={WASM_STACK_BYTES}"));
    tools::wasm_cargo(shell)?
        .args(["rustc", "--locked", "--package", "fo-wasm", "--crate-type", "cdylib"])
        .args(["--target", WASM_TARGET, "--profile", profile, "--target-dir"])
        .arg(&folder)
        .args(["--", &stack])
        .run()?;
    Ok(folder.join(WASM_TARGET).join(profile).join("fo_wasm.wasm"))
}

/// Installs the packages of the npm project in `folder`, unless they are up to date.
pub fn npm_install(shell: &Shell, folder: &str) -> Result<()> {
    let (npm, _inside) = (tools::npm()?, shell.push_dir(folder));
    let modified = |path: &str| shell.current_dir().join(path).metadata().and_then(|file| file.modified()).ok();
    if modified("node_modules/.package-lock.json") < modified("package-lock.json") {
        cmd!(shell, "{npm} ci --no-audit --no-fund").run()?;
    }
    Ok(())
}

pub fn npm_build(shell: &Shell, folder: &str) -> Result<()> {
    npm_install(shell, folder)?;
    let (npm, _inside) = (tools::npm()?, shell.push_dir(folder));
    Ok(cmd!(shell, "{npm} run --silent build").run()?)
}
