//! Standard output and error, colour, and the exit status.

use std::io::{self, BufWriter, Write};

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};

use crate::Status;

/// Whether a stream takes colour.
#[derive(Clone, Copy)]
pub struct Palette {
    pub coloured: bool,
}

impl Palette {
    pub fn paint(self, style: Style, text: &str) -> String {
        if self.coloured { format!("{style}{text}{style:#}") } else { text.to_owned() }
    }
}

pub struct Output {
    stdout: BufWriter<Box<dyn Write>>,
    pub palette: Palette,
    pub error_palette: Palette,
    status: Status,
}

impl Output {
    pub fn new(choice: clap::ColorChoice) -> Output {
        let palette = |detected: ColorChoice| Palette {
            coloured: match choice {
                clap::ColorChoice::Auto => detected != ColorChoice::Never,
                _ => choice == clap::ColorChoice::Always,
            },
        };
        let (palette, error_palette) =
            (palette(AutoStream::choice(&io::stdout())), palette(AutoStream::choice(&io::stderr())));
        let stdout: Box<dyn Write> =
            if palette.coloured { Box::new(AutoStream::always(io::stdout())) } else { Box::new(io::stdout()) };
        Output { stdout: BufWriter::new(stdout), palette, error_palette, status: Status::Fine }
    }

    pub fn write(&mut self, bytes: impl AsRef<[u8]>) {
        let written = self.stdout.write_all(bytes.as_ref());
        self.insist(written);
    }

    pub fn flush(&mut self) {
        let flushed = self.stdout.flush();
        self.insist(flushed);
    }

    /// With nowhere to write there is nothing left to do, so this ends the process and its queries.
    fn insist(&mut self, outcome: io::Result<()>) {
        let Err(error) = outcome else { return };
        if error.kind() != io::ErrorKind::BrokenPipe {
            _ = writeln!(io::stderr(), "error: cannot write the output: {error}");
            self.raise(Status::Unusable);
        }
        std::process::exit(self.status as i32);
    }

    /// Writes to standard error, after all that came before on standard output.
    pub fn complain(&mut self, text: &str) {
        self.flush();
        _ = io::stderr().write_all(text.as_bytes());
    }

    pub fn note(&mut self, message: &str) {
        self.complain(&format!(
            "{}: {message}\n",
            self.error_palette.paint(AnsiColor::Green.on_default().bold(), "note")
        ));
    }

    pub fn error(&mut self, status: Status, message: &str) {
        self.raise(status);
        self.complain(&format!(
            "{}: {message}\n",
            self.error_palette.paint(AnsiColor::Red.on_default().bold(), "error")
        ));
    }

    /// Reports wrong usage or a file that cannot be used, and carries on.
    pub fn recover<T>(&mut self, outcome: Result<T, String>) -> Option<T> {
        outcome.inspect_err(|message| self.error(Status::Unusable, message)).ok()
    }

    pub fn raise(&mut self, status: Status) {
        self.status = self.status.max(status);
    }

    pub fn status(&self) -> Status {
        self.status
    }
}
