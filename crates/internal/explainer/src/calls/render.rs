//! A tree of calls as text, Markdown, LaTeX and DOT.

use super::view::{CallsView, Row, RowKind};
use crate::layout::wrapped;
use crate::markup::{fenced, latex_math, latex_text, prose, quoted};

/// A longer line of text is broken at a space.
const WIDTH: usize = 140;
const INDENT: &str = "    ";

/// LaTeX indents each level by this many em, up to this level.
const LATEX_STEP: usize = 1;
const LATEX_DEEPEST: usize = 24;

impl Row {
    fn opening(&self) -> &'static str {
        if self.kind == RowKind::Values { "for " } else { "" }
    }

    /// The remark and the witnesses, each written by its function.
    fn comment(&self, words: impl Fn(&str) -> String, math: impl Fn(&str) -> String) -> Option<String> {
        let witnesses = self.witnesses.as_deref().map(|witnesses| format!("with {}", math(witnesses)));
        let parts: Vec<String> = self.remark.as_deref().map(words).into_iter().chain(witnesses).collect();
        (!parts.is_empty()).then(|| parts.join(", "))
    }

    fn plain_comment(&self) -> Option<String> {
        self.comment(str::to_owned, str::to_owned)
    }

    /// A comment that does not fit behind the formula goes under it.
    fn lines(&self, first: &str, hanging: &str) -> Vec<String> {
        let mut lines = wrapped(&format!("{}{}", self.opening(), self.text), first, hanging, WIDTH);
        let Some(comment) = self.plain_comment() else { return lines };
        match lines.last_mut().filter(|last| last.chars().count() + comment.chars().count() <= WIDTH) {
            Some(last) => *last += &format!("   // {comment}"),
            None => lines.extend(wrapped(&comment, &format!("{hanging}// "), &format!("{hanging}// "), WIDTH)),
        }
        lines
    }
}

impl CallsView {
    pub fn text(&self) -> String {
        let mut lines = Vec::new();
        lines.extend(self.values.iter().flat_map(|values| wrapped(&format!("for {values}"), "", INDENT, WIDTH)));
        lines.extend(self.drawn());
        lines.extend(self.notes.iter().flat_map(|note| wrapped(note, "", "", WIDTH)));
        let body: String = lines.iter().map(|line| format!("{INDENT}{line}\n")).collect();
        format!("{}\n{body}", self.title.to_lowercase())
    }

    pub fn markdown(&self) -> String {
        let mut text = format!("**{}**\n\n", self.title);
        text.extend(self.values.as_deref().map(|values| fenced("fo", values)));
        text.extend((!self.rows.is_empty()).then(|| fenced("text", &self.drawn().join("\n"))));
        text.extend(self.notes.iter().map(|note| format!("{}\n\n", prose(note))));
        text
    }

    pub fn latex(&self) -> String {
        let math = |text: &str| format!("${}$", latex_math(text));
        let mut text = format!("\\subsection*{{{}}}\n\\begingroup\\raggedright\n", self.title);
        text.extend(self.values.as_deref().map(|values| latex_line(0, &format!("For {}:", math(values)))));
        for row in &self.rows {
            let comment = row.comment(latex_text, math).map(|comment| format!("\\quad{{\\small({comment})}}"));
            let line = format!("{}{} {}", row.opening(), math(&row.text), comment.unwrap_or_default());
            text += &latex_line(row.depth + 1, &line);
        }
        text.extend((!self.legend.is_empty()).then(|| latex_line(0, "where")));
        text.extend(self.legend.iter().map(|definition| latex_line(1, &math(definition))));
        text.extend(self.notes.iter().map(|note| latex_line(0, &latex_text(note))));
        text + "\\endgroup\n"
    }

    /// A graph in which each row points to its children. A row that only refers to another is that node.
    pub fn dot(&self, title: &str) -> String {
        let caption = [title.to_owned()].into_iter().chain(self.values.clone());
        let caption: Vec<String> = caption.chain(self.legend.clone()).chain(self.notes.clone()).collect();
        let mut text = format!("digraph {} {{\n  label={};\n", quoted(title), quoted(&caption.join("\n")));
        text += "  node [shape=box];\n";
        let mut ancestors: Vec<usize> = Vec::new();
        for (position, row) in self.rows.iter().enumerate() {
            let node = self.opening_of(position);
            if node == position {
                let label = [format!("{}{}", row.opening(), row.text)].into_iter().chain(row.plain_comment());
                let style = if row.kind == RowKind::Call { "solid" } else { "dashed" };
                text +=
                    &format!("  n{node} [label={}, style={style}];\n", quoted(&label.collect::<Vec<_>>().join("\n")));
            }
            ancestors.truncate(row.depth);
            text.extend(ancestors.last().map(|parent| format!("  n{parent} -> n{node};\n")));
            ancestors.push(node);
        }
        text + "}\n"
    }

    /// The row that has the children of the call in this one.
    fn opening_of(&self, position: usize) -> usize {
        let row = &self.rows[position];
        let opens_it = |pair: &[Row]| pair[0].text == row.text && pair[1].depth > pair[0].depth;
        let is_call = matches!(row.kind, RowKind::Call | RowKind::False);
        self.rows.windows(2).position(opens_it).filter(|_| is_call).unwrap_or(position)
    }

    /// The rows with lines that lead to them, and the legend.
    fn drawn(&self) -> Vec<String> {
        let (mut lines, mut stems) = (Vec::new(), Vec::new());
        for (position, row) in self.rows.iter().enumerate() {
            let later = &self.rows[position + 1..];
            let has_sibling = later.iter().find(|it| it.depth <= row.depth).is_some_and(|it| it.depth == row.depth);
            let (branch, stem) = match (row.depth, has_sibling) {
                (0, _) => ("", ""),
                (_, true) => ("├─ ", "│  "),
                (_, false) => ("└─ ", "   "),
            };
            stems.truncate(row.depth);
            let (before, has_child) = (stems.concat(), later.first().is_some_and(|next| next.depth > row.depth));
            let hanging = format!("{before}{stem}{}", if has_child { "│    " } else { "     " });
            lines.extend(row.lines(&format!("{before}{branch}"), &hanging));
            stems.push(stem);
        }
        for (position, definition) in self.legend.iter().enumerate() {
            lines.extend(wrapped(definition, if position == 0 { "where " } else { "      " }, "          ", WIDTH));
        }
        lines
    }
}

fn latex_line(level: usize, content: &str) -> String {
    let indent = LATEX_STEP * level.min(LATEX_DEEPEST);
    format!("\\noindent\\hangindent={}em\\hspace*{{{indent}em}}{content}\\par\n", indent + 3)
}
