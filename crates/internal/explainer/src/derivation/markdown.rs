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
            // A formula has no backtick, and starts and ends with no space.
            let sentence = row.after_label(prose, |run| format!("`{run}`"));
            text += &format!("{margin}- **{}**{sentence}\n", prose(&row.label));
            let body = self.body(&row, WIDTH - margin.len()).join("\n");
            if !body.is_empty() {
                text.extend(fenced("fo", &body).trim_end().lines().map(|line| format!("{margin}{ITEM}{line}\n")));
            }
        }
        text + "\n"
    }
}
