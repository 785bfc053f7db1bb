//! The WebAssembly server, the playground, and their tests in Chromium.

use std::path::{Path, PathBuf};

use anyhow::Result;
use xshell::{Cmd, Shell, cmd};

use crate::build::{self, Options};
use crate::notices::{self, Program};
use crate::package::{self, Servers};
use crate::{root, tools};

const PLAYGROUND: &str = "editors/web";

#[derive(clap::Args)]
pub struct SiteOptions {
    #[command(flatten)]
    build: Options,
    /// Then serve it on this machine
    #[arg(long, value_name = "PORT", num_args = 0..=1, default_missing_value = "8000")]
    serve: Option<u16>,
}

pub fn run(shell: &Shell, options: &SiteOptions) -> Result<()> {
    let folder = site(shell, options.build)?;
    println!("{}", folder.display());
    match options.serve.map(|port| port.to_string()) {
        Some(port) => Ok(cmd!(shell, "node {PLAYGROUND}/out/site/serve.mjs {folder} {port}").quiet().run()?),
        None => Ok(()),
    }
}

fn site(shell: &Shell, options: Options) -> Result<PathBuf> {
    let (module, folder) = (build::module(shell, options)?, root().join("target/web"));
    // The panel's code finds its libraries in the extension's folder.
    build::npm_install(shell, package::EXTENSION)?;
    build::npm_build(shell, PLAYGROUND)?;
    {
        let _inside = shell.push_dir(PLAYGROUND);
        cmd!(shell, "node out/site/build.mjs {module} {folder}").quiet().run()?;
    }
    shell.write_file(folder.join("NOTICES.txt"), notices::of(shell, &[Program::Module], PLAYGROUND)?)?;
    Ok(folder)
}

/// Runs Node.js on scripts of the playground's, which find the site and the native server in their environment.
fn node<'a>(shell: &'a Shell, site: &Path, fo: &Path) -> Cmd<'a> {
    cmd!(shell, "node").env("FO_SITE", site).env("FO_NATIVE", fo)
}

pub fn test(shell: &Shell, options: Options) -> Result<()> {
    let (npm, code_server) = (tools::npm()?, tools::code_server(shell)?);
    let (site, fo) = (site(shell, options)?, build::binary(shell, options)?);
    let vsix = package::vsix(shell, options, Servers::Wasm)?;
    {
        let _inside = shell.push_dir(PLAYGROUND);
        node(shell, &site, &fo).args(["--test", "--test-concurrency=1"]).args(tests(shell)?).run()?;
    }
    let _inside = shell.push_dir(package::EXTENSION);
    Ok(cmd!(shell, "{npm} run --silent test:wasm").env("FO_VSIX", vsix).env("FO_CODE_SERVER", code_server).run()?)
}

fn tests(shell: &Shell) -> Result<Vec<PathBuf>> {
    Ok(shell.read_dir("out/test")?.into_iter().filter(|path| path.to_string_lossy().ends_with(".test.mjs")).collect())
}

/// Runs the benchmark or takes the screenshots.
pub fn script(shell: &Shell, options: Options, name: &str) -> Result<()> {
    let (site, fo) = (site(shell, options)?, build::binary(shell, options)?);
    let _inside = shell.push_dir(PLAYGROUND);
    Ok(node(shell, &site, &fo).arg(format!("out/test/{name}.mjs")).quiet().run()?)
}

pub fn test_workflow(shell: &Shell) -> Result<()> {
    let actionlint = tools::actionlint(shell)?;
    Ok(cmd!(shell, "{actionlint} .github/workflows/release.yml").run()?)
}
