//! Runs real editors on the built product.

use std::ffi::OsString;

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

use crate::package::{self, Servers};
use crate::{build, tools, tree_sitter, web};

/// Runs one of the extension's npm scripts, which installs the `.vsix` in a VS Code of its own.
pub fn vscode(shell: &Shell, options: build::Options, script: &str) -> Result<()> {
    let (npm, vsix, code_server) =
        (tools::npm()?, package::vsix(shell, options, Servers::Native)?, tools::code_server(shell)?);
    let _inside = shell.push_dir("editors/vscode");
    Ok(cmd!(shell, "{npm} run --silent {script}").env("FO_VSIX", vsix).env("FO_CODE_SERVER", code_server).run()?)
}

pub fn screenshots(shell: &Shell, options: build::Options) -> Result<()> {
    let pngquant = which::which("pngquant").context("the pictures are made small with pngquant")?;
    vscode(shell, options, "screenshots")?;
    web::script(shell, options, "screenshots")?;
    let pictures = shell.read_dir("docs/images")?;
    Ok(cmd!(shell, "{pngquant} --force --nofs --strip --ext .png 128 {pictures...}").quiet().run()?)
}

pub fn neovim(shell: &Shell, options: build::Options) -> Result<()> {
    let (nvim, path, home) = (tools::neovim(shell)?, path_with_fo(shell, options)?, shell.create_temp_dir()?);
    let runtime = home.path().join("runtime");
    shell.copy_file(tree_sitter::library(shell)?, shell.create_dir(runtime.join("parser"))?)?;
    shell.copy_file(tree_sitter::HIGHLIGHTS, shell.create_dir(runtime.join("queries/fo"))?)?;
    let test = cmd!(shell, "{nvim} --headless --clean -l editors/neovim/test.lua {runtime}");
    Ok(test.env("PATH", path).env("XDG_STATE_HOME", home.path()).run()?)
}

pub fn emacs(shell: &Shell, options: build::Options) -> Result<()> {
    let (emacs, path, home) = (tools::emacs(shell)?, path_with_fo(shell, options)?, shell.create_temp_dir()?);
    let test = cmd!(shell, "{emacs} --batch --load editors/emacs/test.el --funcall ert-run-tests-batch-and-exit");
    Ok(test.env("PATH", path).env("HOME", home.path()).run()?)
}

/// The PATH with a fresh build of `fo` in front.
pub fn path_with_fo(shell: &Shell, options: build::Options) -> Result<OsString> {
    let (fo, inherited) = (build::binary(shell, options)?, std::env::var_os("PATH").unwrap_or_default());
    Ok(std::env::join_paths(fo.parent().map(Into::into).into_iter().chain(std::env::split_paths(&inherited)))?)
}
