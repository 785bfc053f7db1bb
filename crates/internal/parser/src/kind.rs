//! The kinds of tokens and nodes, and how tokens are spelt.

macro_rules! kinds {
    ($($(#[$doc:meta])* $kind:ident $(= [$($spelling:literal),+])?,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[repr(u16)]
        pub enum Kind {
            $($(#[$doc])* $kind,)*
        }

        impl Kind {
            pub const ALL: &[Kind] = &[$(Kind::$kind,)*];

            /// Every spelling of a keyword or operator. The first is the ASCII one.
            pub fn spellings(self) -> &'static [&'static str] {
                match self {
                    $(Kind::$kind => &[$($($spelling),+)?],)*
                }
            }

            /// The keyword or operator that `text` spells.
            pub fn spelt(text: &str) -> Option<Kind> {
                match text {
                    $($($($spelling)|+ => Some(Kind::$kind),)?)*
                    _ => None,
                }
            }
        }
    };
}

kinds! {
    Whitespace,
    Comment,
    DocComment,
    Name,
    Number,
    String,
    /// Text that is no token, or else a [`Word`](crate::Word).
    Unknown,
    /// What the parser sees after an item's last token. It is never in a tree.
    End,

    Solve = ["solve"],
    Assert = ["assert"],
    Def = ["def"],
    Const = ["const"],
    Use = ["use"],
    Import = ["import"],
    Forall = ["forall", "∀"],
    Exists = ["exists", "∃"],
    ExactlyOne = ["exists!", "∃!"],
    AtMostOne = ["exists?", "∃?"],
    Let = ["let"],
    In = ["in"],
    True = ["true", "⊤", "vrai"],
    False = ["false", "⊥", "faux"],
    Iff = ["<->", "↔", "<=>", "⇔"],
    Implies = ["->", "→", "=>", "⇒"],
    Or = ["|", "∨", "||", "\\/", "or"],
    And = ["&", "∧", "&&", "/\\", "and"],
    Not = ["~", "¬", "!", "not"],
    Eq = ["="],
    Ne = ["!=", "≠"],
    Lt = ["<"],
    Le = ["<=", "≤"],
    Gt = [">"],
    Ge = [">=", "≥"],
    Plus = ["+"],
    Minus = ["-", "−"],
    Star = ["*", "×", "·"],
    Slash = ["/"],
    OpenParen = ["("],
    CloseParen = [")"],
    OpenBracket = ["["],
    CloseBracket = ["]"],
    Comma = [","],
    Colon = [":"],
    Assign = [":="],
    Dot = ["."],
    DotDot = [".."],
    Semicolon = [";"],

    File,
    QueryItem,
    DefItem,
    /// `const` or `var`.
    ConstItem,
    UseItem,
    ImportItem,
    /// Text up to the next item that starts with no item keyword.
    JunkItem,
    /// The comments and space after the last item.
    Tail,
    /// The `[0]` or `[k]` in a clause's head.
    ClauseIndex,
    Binders,
    SortName,
    Index,
    Arguments,
    QuantifiedExpr,
    LetExpr,
    IffExpr,
    ImpliesExpr,
    OrExpr,
    AndExpr,
    NotExpr,
    CompareExpr,
    SumExpr,
    ProductExpr,
    NegateExpr,
    ParenExpr,
    NumberExpr,
    BoolExpr,
    NameExpr,
    /// A name with an index or arguments, or a [`Mixfix`](crate::ast::Mixfix).
    ApplyExpr,
    QueueExpr,
    SpreadExpr,
    /// Stands for an operand that is not there.
    MissingExpr,
    /// Tokens that the parser skipped.
    Error,
}

impl Kind {
    pub fn is_trivia(self) -> bool {
        self == Kind::Whitespace || self.is_comment()
    }

    pub fn is_comment(self) -> bool {
        matches!(self, Kind::Comment | Kind::DocComment)
    }

    pub fn starts_item(self) -> bool {
        (Kind::Solve..=Kind::Import).contains(&self)
    }

    pub fn is_quantifier(self) -> bool {
        (Kind::Forall..=Kind::AtMostOne).contains(&self)
    }

    pub fn is_connective(self) -> bool {
        (Kind::Iff..=Kind::Not).contains(&self)
    }

    pub fn is_relation(self) -> bool {
        (Kind::Eq..=Kind::Ge).contains(&self)
    }

    pub(crate) fn starts_expr(self) -> bool {
        use Kind::*;
        self.is_quantifier()
            || matches!(self, Let | Not | Minus | OpenParen | OpenBracket | Name | Number | True | False)
    }

    pub(crate) fn is_expr(self) -> bool {
        (Kind::QuantifiedExpr..=Kind::MissingExpr).contains(&self)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Fo {}

impl rowan::Language for Fo {
    type Kind = Kind;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> Kind {
        Kind::ALL[usize::from(raw.0)]
    }

    fn kind_to_raw(kind: Kind) -> rowan::SyntaxKind {
        kind.into()
    }
}

impl From<Kind> for rowan::SyntaxKind {
    fn from(kind: Kind) -> rowan::SyntaxKind {
        rowan::SyntaxKind(kind as u16)
    }
}

pub type SyntaxNode = rowan::SyntaxNode<Fo>;
pub type SyntaxToken = rowan::SyntaxToken<Fo>;
