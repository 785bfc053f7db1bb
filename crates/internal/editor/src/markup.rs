//! Text for hovers and tooltips, written as Markdown or as plain text.

use fo_parser::tokens;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Markup(Vec<Block>);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Block {
    Title(String),
    /// Words of ours, with names and excerpts in backticks.
    Prose(String),
    /// Words of the user's.
    Quote(String),
    Code(String),
}

impl Markup {
    fn with(mut self, block: Block) -> Markup {
        self.0.push(block);
        self
    }

    pub(crate) fn title(self, text: impl Into<String>) -> Markup {
        self.with(Block::Title(text.into()))
    }

    pub(crate) fn prose(self, text: impl Into<String>) -> Markup {
        self.with(Block::Prose(text.into()))
    }

    pub(crate) fn quote(self, text: Option<String>) -> Markup {
        text.map(Block::Quote).into_iter().fold(self, Markup::with)
    }

    pub(crate) fn code(self, text: impl Into<String>) -> Markup {
        self.with(Block::Code(text.into()))
    }

    /// A formula under its caption, if there is one.
    pub(crate) fn section(self, caption: &str, formula: Option<String>) -> Markup {
        formula.into_iter().fold(self, |markup, formula| markup.prose(caption).code(formula))
    }

    pub fn markdown(&self) -> String {
        let blocks = self.0.iter().map(|block| match block {
            Block::Title(text) => format!("**{text}**"),
            Block::Prose(text) => text.clone(),
            Block::Quote(text) => escape(text),
            Block::Code(text) => {
                let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
                let fence = "`".repeat(longest.max(2) + 1);
                format!("{fence}fo\n{text}\n{fence}")
            }
        });
        blocks.collect::<Vec<_>>().join("\n\n")
    }

    pub fn plain(&self) -> String {
        let blocks = self
            .0
            .iter()
            .map(|(Block::Title(text) | Block::Prose(text) | Block::Quote(text) | Block::Code(text))| text.as_str());
        blocks.collect::<Vec<_>>().join("\n")
    }
}

fn escape(text: &str) -> String {
    text.chars().flat_map(|c| "\\`*_[]<>#|~&!$=+-".contains(c).then_some('\\').into_iter().chain([c])).collect()
}

/// At most `most` characters of `text`, ending in `…` where it is cut.
pub(crate) fn cut(text: &str, most: usize) -> String {
    if text.chars().nth(most).is_none() {
        return text.to_owned();
    }
    let head: String = text.chars().take(most.saturating_sub(1)).collect();
    // Half a number or half a name would read as another one.
    let whole = head.rfind([' ', '(']).map_or(head.as_str(), |end| &head[..=end]);
    format!("{whole}…")
}

/// Source text as one short line without comments, fit to stand in backticks.
pub(crate) fn excerpt(source: &str) -> String {
    let words =
        tokens(source).take(200).map(|(kind, text)| if kind.is_trivia() || text.contains('`') { " " } else { text });
    cut(&words.collect::<String>().split_whitespace().collect::<Vec<_>>().join(" "), 60)
}
