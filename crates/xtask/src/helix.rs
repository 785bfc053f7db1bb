//! Drives a real Helix under tmux, with the set-up in `editors/helix`, on files outside any repository.

use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use xshell::{Cmd, Shell, cmd};

use crate::editors::path_with_fo;
use crate::{build, tools, tree_sitter};

const PATIENCE: Duration = Duration::from_secs(60);
const POLL: Duration = Duration::from_millis(100);

const MAIN: &str = "solve exists z. x < z & y < z & z < 1;
assert forall x: num. x != 7;
solve 2 == 1;
def small(x) := x < 1;
";

const CONFIG: &str = "theme = 'test'
editor.lsp.display-inlay-hints = true
";

/// A theme with few colours, and what the terminal shows for each.
const THEME: &str = "keyword = 'red'\ntype = 'green'\n'ui.menu.selected' = 'blue'\n'ui.selection' = {}\n";
const KEYWORD: &str = "\x1b[38;5;1m";
const SORT: &str = "\x1b[38;5;2m";
const SELECTED: &str = "\x1b[38;5;4m";

pub fn test(shell: &Shell, options: build::Options) -> Result<()> {
    let folder = shell.create_temp_dir()?;
    let (config, work) = (folder.path().join("config"), folder.path().join("work"));
    install(shell, &config.join("helix"))?;
    shell.write_file(work.join("main.fo"), MAIN)?;
    shell.write_file(work.join("uses/user.fo"), "import \"../main.fo\"; solve small(0);\n")?;

    let (hx, path) = (tools::helix(shell)?, path_with_fo(shell, options)?);
    let terminal = Terminal { shell, tmux: tools::tmux(shell)?, socket: folder.path().join("socket") };
    let start =
        terminal.command().args(["new-session", "-d", "-x", "160", "-y", "40", "-c"]).arg(&work).arg(hx).arg("main.fo");
    start.env("PATH", path).env("XDG_CONFIG_HOME", config).env("XDG_CACHE_HOME", folder.path()).run()?;

    terminal.expect("a keyword's colour", &format!("{KEYWORD}assert"))?;
    terminal.expect("a sort's colour", &format!("{SORT}num"))?;
    terminal.expect("a hint", "▸ x < 1 & y < 1")?;
    terminal.expect("a diagnostic", "●")?;

    terminal.keys(&["3gg", "8l"])?;
    terminal.expect("the diagnostic's code", "(foreign-operator)")?;
    terminal.action("Write `=`")?;
    terminal.expect("a quick fix", "2 = 1;")?;
    // Helix fetches hints only after a key.
    terminal.keys(&["Escape"])?;
    terminal.expect("a fresh hint", "2 = 1; ▸ false")?;

    terminal.keys(&["4gg", "5l", "Space", "r"])?;
    terminal.expect("the prompt for a name", "rename-to:")?;
    terminal.keys(&["C-u", "low", "Enter"])?;
    terminal.expect("a rename", " low(x")?;
    terminal.keys(&[":open uses/user.fo", "Enter"])?;
    terminal.expect("the rename in an importer", " low(0);")?;

    terminal.keys(&[":open main.fo", "Enter", "gg"])?;
    terminal.expect("the first file again", "▸ x < 1 & y < 1")?;
    terminal.action("Explain the answer")?;
    terminal.expect("an explanation", "Derivation")?;
    println!("helix: passed");
    Ok(())
}

/// Does what `editors/README.md` tells a user to.
fn install(shell: &Shell, config: &Path) -> Result<()> {
    shell.write_file(config.join("config.toml"), CONFIG)?;
    shell.write_file(config.join("themes/test.toml"), THEME)?;
    shell.copy_file("editors/helix/languages.toml", config)?;
    shell.copy_file(tree_sitter::library(shell)?, shell.create_dir(config.join("runtime/grammars"))?)?;
    Ok(shell.copy_file(tree_sitter::HIGHLIGHTS, shell.create_dir(config.join("runtime/queries/fo"))?)?)
}

/// A tmux server of its own, which ends with the test.
struct Terminal<'a> {
    shell: &'a Shell,
    tmux: PathBuf,
    socket: PathBuf,
}

impl Terminal<'_> {
    fn command(&self) -> Cmd<'_> {
        let Terminal { shell, tmux, socket } = self;
        cmd!(shell, "{tmux} -u -f /dev/null -S {socket}").quiet()
    }

    fn keys(&self, keys: &[&str]) -> Result<()> {
        Ok(self.command().arg("send-keys").args(keys).run()?)
    }

    /// The screen with its colour codes.
    fn screen(&self) -> Result<String> {
        Ok(self.command().args(["capture-pane", "-p", "-e"]).read()?)
    }

    /// Waits until the screen is as `wanted`, and gives it.
    fn until(&self, what: &str, wanted: impl Fn(&str) -> bool) -> Result<String> {
        let start = Instant::now();
        loop {
            let screen = self.screen()?;
            if wanted(&screen) {
                return Ok(screen);
            } else if start.elapsed() > PATIENCE {
                bail!("Helix does not show {what}:\n{screen}");
            }
            sleep(POLL);
        }
    }

    fn expect(&self, what: &str, text: &str) -> Result<()> {
        self.until(what, |screen| screen.contains(text)).map(drop)
    }

    /// Chooses a code action from the menu.
    fn action(&self, title: &str) -> Result<()> {
        let selected = |screen: &str| {
            screen.split_once(SELECTED).and_then(|(_, rest)| Some(rest.split('\x1b').next()?.to_owned()))
        };
        self.keys(&["Space", "a"])?;
        let mut entry = selected(&self.until(title, |screen| screen.contains(title) && screen.contains(SELECTED))?);
        let first = entry.clone();
        while !entry.as_ref().is_some_and(|entry| entry.contains(title)) {
            self.keys(&["Down"])?;
            entry = selected(&self.until(title, |screen| selected(screen).is_some_and(|next| Some(next) != entry))?);
            if entry == first {
                bail!("Helix does not offer {title}");
            }
        }
        self.keys(&["Enter"])
    }
}

impl Drop for Terminal<'_> {
    fn drop(&mut self) {
        _ = self.command().arg("kill-server").ignore_stderr().run();
    }
}
