//! Byte offsets to lines and columns, and back. A line ends with LF, CRLF or CR.

use rowan::TextSize;

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Char,
    Utf16,
}

/// A line and a column, both counted from zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// An index of one text. Each look-up takes logarithmic time, however long the line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lines {
    /// Where each line starts, and where it ends before its line break.
    lines: Vec<(u32, u32)>,
    wide: Vec<Wide>,
}

/// A character of more than one byte.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Wide {
    start: u32,
    end: u32,
    /// How many of each [`Unit`] the text has up to `end`.
    units: [u32; 2],
}

/// The first line break in `text`, or LF.
pub fn line_ending(text: &str) -> &'static str {
    match text.find(['\r', '\n']).map(|at| &text.as_bytes()[at..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    }
}

impl Lines {
    pub fn new(text: &str) -> Lines {
        let (mut lines, mut wide, mut start) = (Vec::new(), Vec::new(), 0);
        let (bytes, mut saved) = (text.as_bytes(), [0, 0]);
        for (at, byte) in (0u32..).zip(bytes) {
            match byte {
                b'\n' | b'\r' if at >= start => {
                    lines.push((start, at));
                    start = at + 1 + u32::from(bytes[at as usize..].starts_with(b"\r\n"));
                }
                0xc0.. => {
                    let length = byte.leading_ones();
                    saved = [saved[0] + length - 1, saved[1] + length - 1 - length / 4];
                    wide.push(Wide { start: at, end: at + length, units: saved.map(|saved| at + length - saved) });
                }
                _ => {}
            }
        }
        lines.push((start, text.len() as u32));
        Lines { lines, wide }
    }

    /// How many units come before `offset` in the whole text.
    fn units(&self, offset: u32, unit: Unit) -> u32 {
        let before = &self.wide[..self.wide.partition_point(|wide| wide.end <= offset)];
        before.last().map_or(offset, |wide| wide.units[unit as usize] + offset - wide.end)
    }

    pub fn line(&self, offset: TextSize) -> u32 {
        self.lines.partition_point(|(start, _)| *start <= offset.into()) as u32 - 1
    }

    pub fn position(&self, offset: TextSize, unit: Unit) -> Position {
        let line = self.line(offset);
        let (start, end) = self.lines[line as usize];
        Position { line, column: self.units(end.min(offset.into()), unit) - self.units(start, unit) }
    }

    /// The offset of `position`. One past the end of its line or of the text means that end, and one
    /// inside a character means its start.
    pub fn offset(&self, position: Position, unit: Unit) -> TextSize {
        let Some(&(start, end)) = self.lines.get(position.line as usize) else {
            return self.lines.last().map_or(0, |(_, end)| *end).into();
        };
        let target = self.units(start, unit).saturating_add(position.column).min(self.units(end, unit));
        let (before, after) = self.wide.split_at(self.wide.partition_point(|wide| wide.units[unit as usize] <= target));
        let offset = before.last().map_or(target, |wide| wide.end + target - wide.units[unit as usize]);
        after.first().map_or(offset, |wide| offset.min(wide.start)).into()
    }
}
