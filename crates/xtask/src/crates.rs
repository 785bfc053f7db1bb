//! Packaging the crates, and installing `fo` from the packages alone.

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

use crate::root;

pub fn test_install(shell: &Shell) -> Result<()> {
    let outside = shell.create_temp_dir()?;
    let (top, home) = (root(), outside.path());
    // Installing builds them, which is the check that `cargo package` would make for each one apart.
    cmd!(shell, "cargo package --workspace --locked --allow-dirty --no-verify --target-dir {home}").run()?;

    // No registry has these crates, so each stands in for its own release.
    let _outside = shell.push_dir(home);
    let (suffix, mut patches) = (concat!("-", env!("CARGO_PKG_VERSION")), Vec::new());
    for archive in shell.read_dir("package")?.iter().filter(|path| path.extension().is_some_and(|it| it == "crate")) {
        cmd!(shell, "tar -xzf {archive}").quiet().run()?;
        let folder = archive.file_stem().and_then(|stem| stem.to_str()).context("a package has a name")?;
        let (name, path) = (folder.trim_end_matches(suffix), home.join(folder));
        patches.push(format!("--config=patch.crates-io.{name}.path={:?}", path.display().to_string()));
    }
    // The debug profile and the checkout's target folder spare a second build of the dependencies.
    let profile = ["--debug", "--config=profile.dev.debug=false"];
    cmd!(shell, "cargo install --path fo{suffix} --root {home} --target-dir {top}/target {profile...} {patches...}")
        .run()?;
    let answer = cmd!(shell, "{home}/bin/fo solve --format json -").stdin("solve exists z. x < z < 1;").read()?;
    ensure!(answer.contains(r#""solved":"x < 1""#), "the installed binary answered {answer}");
    println!("The installed binary works.");
    Ok(())
}
