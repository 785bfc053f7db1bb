//! Packing and installing the extension and the binary.

use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::path::PathBuf;

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::build::{self, Options};
use crate::notices::{self, Program};
use crate::{root, tools};

pub const EXTENSION: &str = "editors/vscode";

/// Which servers a package of the extension holds.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Servers {
    /// The binary, so that the package is for this platform alone
    Native,
    /// The one in WebAssembly, so that the package works everywhere
    Wasm,
    /// The binary, and WebAssembly for a machine on which that does not start
    Both,
}

#[derive(clap::Args)]
pub struct PackageOptions {
    #[command(flatten)]
    pub build: Options,
    /// Which servers it holds
    #[arg(long, value_enum, default_value_t = Servers::Native)]
    pub servers: Servers,
}

/// VS Code's name for this platform, if it has one.
fn platform() -> Option<String> {
    let system = match OS {
        "linux" if cfg!(target_env = "musl") => "alpine",
        "linux" => "linux",
        "macos" => "darwin",
        "windows" => "win32",
        _ => return None,
    };
    let processor = match (ARCH, system) {
        ("x86_64", _) => "x64",
        ("aarch64", _) => "arm64",
        ("arm", "linux") => "armhf",
        _ => return None,
    };
    Some(format!("{system}-{processor}"))
}

pub fn vsix(shell: &Shell, options: Options, servers: Servers) -> Result<PathBuf> {
    let (npm, extension) = (tools::npm()?, root().join(EXTENSION));
    let (mut programs, mut flags) = (Vec::new(), Vec::new());
    shell.remove_path(extension.join("server"))?;
    let folder = shell.create_dir(extension.join("server"))?;
    if servers != Servers::Wasm {
        shell.copy_file(build::binary(shell, options)?, folder.join(format!("fo{EXE_SUFFIX}")))?;
        programs.push(Program::Binary);
        flags.extend(platform().map(|platform| format!("--target={platform}")));
    }
    if servers != Servers::Native {
        shell.copy_file(build::module(shell, options)?, folder.join("fo.wasm"))?;
        programs.push(Program::Module);
    }
    build::npm_build(shell, EXTENSION)?;
    shell.write_file(extension.join("out/NOTICES.txt"), notices::of(shell, &programs, EXTENSION)?)?;

    let name = if servers == Servers::Wasm { "fo-universal.vsix" } else { "fo.vsix" };
    let (vsix, _inside) = (shell.create_dir(root().join("target"))?.join(name), shell.push_dir(extension));
    flags.extend(["--no-dependencies", "--allow-missing-repository", "--skip-license"].map(String::from));
    cmd!(shell, "{npm} exec --no -- vsce package {flags...} --out {vsix}").ignore_stdout().run()?;
    Ok(vsix)
}

/// Fills `target/dist` with what a release has for this platform: the extension, and the binary with its notices.
pub fn dist(shell: &Shell, options: Options) -> Result<PathBuf> {
    let name = format!("fo-{}", platform().unwrap_or(format!("{OS}-{ARCH}")));
    let (folder, staging) = (shell.create_dir("target/dist")?, shell.create_temp_dir()?);
    shell.copy_file(vsix(shell, options, Servers::Both)?, folder.join(format!("{name}.vsix")))?;
    let contents = shell.create_dir(staging.path().join(&name))?;
    shell.copy_file(build::binary(shell, options)?, &contents)?;
    shell.write_file(contents.join("NOTICES.txt"), notices::of_binary(shell)?)?;
    // Some `tar`s take the colon of a Windows drive for a host's, so this one gets no full path.
    let _inside = shell.push_dir(staging.path());
    cmd!(shell, "tar -czf {name}.tar.gz {name}").run()?;
    shell.copy_file(format!("{name}.tar.gz"), &folder)?;
    Ok(folder)
}

pub fn install(shell: &Shell) -> Result<()> {
    let vsix = vsix(shell, Options::default(), Servers::Native)?;
    match which::which("code") {
        Ok(code) => cmd!(shell, "{code} --install-extension {vsix} --force").run()?,
        Err(_) => {
            eprintln!("`code` is not on the PATH. In VS Code, run “Extensions: Install from VSIX…” on this file:");
            println!("{}", vsix.display());
        }
    }
    Ok(())
}
