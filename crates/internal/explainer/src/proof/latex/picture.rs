//! LaTeX's own `picture` environment, which needs no package.

use std::fmt::Write;

use crate::markup::Row;

/// Points from the left, and down from the top.
pub(super) type Point = (f64, f64);

#[derive(Default)]
pub(super) struct Picture(String);

impl Picture {
    pub fn put(&mut self, (x, y): Point, latex: &str) {
        _ = writeln!(self.0, "\\put({x:.1},{:.1}){{{latex}}}", 0.0 - y);
    }

    /// Sets a row with the middle of its baseline at `at`.
    pub fn centre(&mut self, at: Point, row: &Row) {
        self.put(at, &format!("\\focentred{{{}}}{{{}}}", row.width.ceil(), row.latex));
    }

    pub fn edge(&mut self, from: Point, to: Point, is_dashed: bool) {
        let (across, up) = (to.0 - from.0, from.1 - to.1);
        let command = if is_dashed { "fodashes" } else { "foedge" };
        let (angle, length) = (up.atan2(across).to_degrees(), across.hypot(up));
        self.put(from, &format!("\\{command}{{{angle:.2}}}{{{length:.1}}}"));
    }

    pub fn finish(self, width: f64, height: f64) -> String {
        let frame = format!("({width:.1},{height:.1})(0,-{height:.1})");
        format!("\\begin{{center}}\n\\begin{{picture}}{frame}\n{}\\end{{picture}}\n\\end{{center}}\n", self.0)
    }
}
