//! A derivation as nested Markdown lists.

use super::text::WIDTH;
use super::view::DerivationView;
use crate::markup::{fenced, prose};

/// What the lines of an item are indented by.
const ITEM: &str = "  ";

impl DerivationView {
    /// `all` unfolds the sub-derivations and the routine steps.
    pub fn markdown(&self, all: bool) -> String {
        let mut text = String::new();
        for row in self.rows(all) {
            let margin = ITEM.repeat(row.depth);
            text += &format!("{margin}- **{}**{}", prose(&row.label), if row.sentence.is_empty() { "" } else { ": " });
            for (run, is_mathematics) in row.sentence.iter().zip([false, true].into_iter().cycle()) {
                // A formula has no backtick, and starts and ends with no space.
                text += &if is_mathematics { format!("`{run}`") } else { prose(run) };
            }
            text.push('\n');
            let body = self.body(&row, WIDTH - margin.len()).join("\n");
            if !body.is_empty() {
                text.extend(fenced("fo", &body).trim_end().lines().map(|line| format!("{margin}{ITEM}{line}\n")));
            }
        }
        text + "\n"
    }
}
