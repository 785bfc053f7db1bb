//! The kinds of tokens and nodes. The tree is the parser's own, read through these.

use rowan::cursor;

/// Each kind stands for the parser's kind of the same name, and for those after it.
macro_rules! kinds {
    ($($(#[$doc:meta])* $kind:ident $(| $newer:ident)*,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[repr(u16)]
        pub enum Kind {
            $($(#[$doc])* $kind,)*
        }

        impl Kind {
            pub const ALL: &[Kind] = &[$(Kind::$kind,)*];

            pub(crate) fn of(kind: fo_parser::Kind) -> Kind {
                match kind {
                    $(fo_parser::Kind::$kind $(| fo_parser::Kind::$newer)* => Kind::$kind,)*
                }
            }

            fn internal(self) -> fo_parser::Kind {
                match self {
                    $(Kind::$kind => fo_parser::Kind::$kind,)*
                }
            }
        }
    };
}

kinds! {
    Whitespace,
    Comment,
    DocComment,
    Name | Std | Queues,
    Number,
    String,
    /// Text that is no token, or else a [`Word`](crate::Word).
    Unknown | Var | Minimize | Maximize | Where | If | Then | Else | Xor | Div | Mod
        | Caret | OpenBrace | CloseBrace | ElementOf | Entails,
    /// What the parser sees after an item's last token. It is never in a tree.
    End,

    Solve,
    Assert,
    Def,
    Const,
    Use,
    Import,
    Forall,
    Exists,
    ExactlyOne,
    AtMostOne,
    Let,
    In,
    True,
    False,
    Iff,
    Implies,
    Or,
    And,
    Not,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    Plus,
    Minus,
    Star,
    Slash,
    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    Comma,
    Colon,
    Assign,
    Dot,
    DotDot,
    Semicolon,

    File,
    QueryItem | OptimumItem,
    DefItem,
    /// `const` or `var`.
    ConstItem | VarItem,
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
    ApplyExpr | IfExpr | MemberExpr | SetExpr | RangeExpr | TupleExpr | PowerExpr | SequentExpr,
    QueueExpr,
    SpreadExpr,
    /// Stands for an operand that is not there.
    MissingExpr,
    /// Tokens that the parser skipped.
    Error,
}

impl Kind {
    /// Every spelling of a keyword or operator. The first is the ASCII one.
    pub fn spellings(self) -> &'static [&'static str] {
        self.internal().spellings()
    }

    /// The keyword or operator that `text` spells.
    pub fn spelt(text: &str) -> Option<Kind> {
        fo_parser::Kind::spelt(text).map(Kind::of).filter(|kind| !kind.spellings().is_empty())
    }

    pub fn is_trivia(self) -> bool {
        self.internal().is_trivia()
    }

    pub fn is_comment(self) -> bool {
        self.internal().is_comment()
    }

    pub fn starts_item(self) -> bool {
        self.internal().starts_item()
    }

    pub fn is_quantifier(self) -> bool {
        self.internal().is_quantifier()
    }

    pub fn is_connective(self) -> bool {
        self.internal().is_connective()
    }

    pub fn is_relation(self) -> bool {
        self.internal().is_relation()
    }
}

/// The tokens of `text`, comments and space included.
pub fn tokens(text: &str) -> impl Iterator<Item = (Kind, &str)> {
    fo_parser::tokens(text).map(|(kind, text)| (Kind::of(kind), text))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Fo {}

impl rowan::Language for Fo {
    type Kind = Kind;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> Kind {
        Kind::of(fo_parser::Kind::ALL[usize::from(raw.0)])
    }

    fn kind_to_raw(kind: Kind) -> rowan::SyntaxKind {
        kind.into()
    }
}

impl From<Kind> for rowan::SyntaxKind {
    fn from(kind: Kind) -> rowan::SyntaxKind {
        kind.internal().into()
    }
}

pub type SyntaxNode = rowan::SyntaxNode<Fo>;
pub type SyntaxToken = rowan::SyntaxToken<Fo>;

pub fn released_node(node: fo_parser::SyntaxNode) -> SyntaxNode {
    cursor::SyntaxNode::from(node).into()
}

pub fn released_token(token: fo_parser::SyntaxToken) -> SyntaxToken {
    cursor::SyntaxToken::from(token).into()
}

pub fn internal_node(node: &SyntaxNode) -> fo_parser::SyntaxNode {
    cursor::SyntaxNode::from(node.clone()).into()
}

pub fn internal_token(token: &SyntaxToken) -> fo_parser::SyntaxToken {
    cursor::SyntaxToken::from(token.clone()).into()
}
