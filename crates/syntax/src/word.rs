//! The keywords that are also names, and the symbols that go with them.

use crate::{Kind, SyntaxToken};

/// A keyword that is one only where a name could not stand, or a symbol that has no [`Kind`].
/// In the tree, its token has [`Kind::Unknown`], so a [`Kind::Name`] there is always a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Word {
    Var,
    Minimize,
    Maximize,
    Where,
    If,
    Then,
    Else,
    Xor,
    Div,
    Mod,
    Caret,
    OpenBrace,
    CloseBrace,
    /// `∈`. Its other spelling is [`Kind::In`].
    Member,
    Entails,
}

impl Word {
    /// Each word with its spellings. The first is the ASCII one, where there is one.
    pub const ALL: &[(Word, &[&str])] = &[
        (Word::Var, &["var"]),
        (Word::Minimize, &["minimize"]),
        (Word::Maximize, &["maximize"]),
        (Word::Where, &["where"]),
        (Word::If, &["if"]),
        (Word::Then, &["then"]),
        (Word::Else, &["else"]),
        (Word::Xor, &["xor", "⊕"]),
        (Word::Div, &["div"]),
        (Word::Mod, &["mod"]),
        (Word::Caret, &["^"]),
        (Word::OpenBrace, &["{"]),
        (Word::CloseBrace, &["}"]),
        (Word::Member, &["∈"]),
        (Word::Entails, &["|=", "⊢", "⊨"]),
    ];

    pub fn spelt(text: &str) -> Option<Word> {
        Word::ALL.iter().find(|(_, spellings)| spellings.contains(&text)).map(|(word, _)| *word)
    }

    /// The word that a token of the tree is.
    pub fn of(token: &SyntaxToken) -> Option<Word> {
        if token.kind() == Kind::Unknown { Word::spelt(token.text()) } else { None }
    }

    pub fn starts_item(self) -> bool {
        matches!(self, Word::Var | Word::Minimize | Word::Maximize)
    }
}
