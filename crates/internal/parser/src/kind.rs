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
    /// Text that is no token.
    Unknown,
    /// What the parser sees after an item's last token. It is never in a tree.
    End,

    Solve = ["solve"],
    Assert = ["assert"],
    Def = ["def"],
    Const = ["const"],
    Use = ["use"],
    Import = ["import"],
    Var = ["var"],
    Minimize = ["minimize"],
    Maximize = ["maximize"],
    Where = ["where"],
    Std = ["std"],
    Queues = ["queues"],
    If = ["if"],
    Then = ["then"],
    Else = ["else"],
    Forall = ["forall", "∀"],
    Exists = ["exists", "∃"],
    ExactlyOne = ["exists!", "∃!"],
    AtMostOne = ["exists?", "∃?"],
    Let = ["let"],
    In = ["in"],
    True = ["true", "⊤", "vrai"],
    False = ["false", "⊥", "faux"],
    Iff = ["<->", "↔", "<=>", "⇔"],
    Xor = ["xor", "⊕"],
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
    /// It tests membership, as `in` does, but never ends the value of a `let`.
    ElementOf = ["∈"],
    Entails = ["|=", "⊢", "⊨"],
    Plus = ["+"],
    Minus = ["-", "−"],
    Star = ["*", "×", "·"],
    Slash = ["/"],
    Div = ["div"],
    Mod = ["mod"],
    Caret = ["^"],
    OpenParen = ["("],
    CloseParen = [")"],
    OpenBracket = ["["],
    CloseBracket = ["]"],
    OpenBrace = ["{"],
    CloseBrace = ["}"],
    Comma = [","],
    Colon = [":"],
    Assign = [":="],
    Dot = ["."],
    DotDot = [".."],
    Semicolon = [";"],

    File,
    QueryItem,
    /// `minimize` or `maximize`.
    OptimumItem,
    DefItem,
    ConstItem,
    VarItem,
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
    MemberExpr,
    SequentExpr,
    IfExpr,
    SumExpr,
    ProductExpr,
    PowerExpr,
    NegateExpr,
    ParenExpr,
    NumberExpr,
    BoolExpr,
    NameExpr,
    /// A name with an index or arguments.
    ApplyExpr,
    TupleExpr,
    QueueExpr,
    SpreadExpr,
    SetExpr,
    RangeExpr,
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
        (Kind::Solve..=Kind::Maximize).contains(&self)
    }

    /// Whether its word is also a name. The lexer gives [`Kind::Name`] for it, and the parser makes it a
    /// keyword where a name could not stand. So a `Name` in the tree is always a name.
    pub fn is_contextual(self) -> bool {
        (Kind::Var..=Kind::Else).contains(&self) || matches!(self, Kind::Xor | Kind::Div | Kind::Mod)
    }

    pub fn is_keyword(self) -> bool {
        (Kind::Solve..=Kind::False).contains(&self)
    }

    pub fn is_operator(self) -> bool {
        (Kind::Iff..=Kind::Caret).contains(&self)
    }

    pub fn is_opener(self) -> bool {
        matches!(self, Kind::OpenParen | Kind::OpenBracket | Kind::OpenBrace)
    }

    pub fn is_closer(self) -> bool {
        matches!(self, Kind::CloseParen | Kind::CloseBracket | Kind::CloseBrace)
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

    pub fn ends_operand(self) -> bool {
        matches!(self, Kind::Name | Kind::Number | Kind::True | Kind::False) || self.is_closer()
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
