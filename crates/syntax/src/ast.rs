//! A typed view of the syntax tree.

use fo_parser::ast as internal;

use crate::{
    Kind, SyntaxNode, SyntaxToken, TextRange, Word, internal_node, internal_token, released_node, released_token,
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    node: SyntaxNode,
    internal: internal::Item,
}

/// A term or a formula.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Expr {
    node: SyntaxNode,
    internal: internal::Expr,
}

/// A bound variable or a parameter.
#[derive(Clone, Debug)]
pub struct Binder {
    pub name: SyntaxToken,
    /// The first token of the sort that covers it, which may be written after a later name.
    pub sort: Option<SyntaxToken>,
}

/// The parts of an [`Expr`]. A chain has two or more operands; its operators are [`Expr::tokens`].
#[derive(Clone, Debug)]
pub enum Shape {
    Quantified {
        quantifier: Kind,
        binders: Vec<Binder>,
        body: Expr,
    },
    Let {
        name: Option<SyntaxToken>,
        value: Expr,
        body: Expr,
    },
    Iff(Vec<Expr>),
    Implies(Vec<Expr>),
    Or(Vec<Expr>),
    And(Vec<Expr>),
    Not(Expr),
    Compare(Vec<Expr>),
    Sum(Vec<Expr>),
    Product(Vec<Expr>),
    Negate(Expr),
    Paren(Expr),
    Number(SyntaxToken),
    Bool(bool),
    Name(SyntaxToken),
    Apply {
        name: SyntaxToken,
        index: Option<Expr>,
        arguments: Vec<Expr>,
    },
    Queue(Vec<Expr>),
    Spread(Expr),
    /// An operand that is not there, or else a [`Mixfix`].
    Missing,
}

/// The parts of an [`Expr`] that has no [`Shape`] of its own.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Mixfix {
    If {
        condition: Expr,
        yes: Expr,
        no: Expr,
    },
    /// `element in collection`, where the collection is a set, a range or the name of a sort.
    Member {
        element: Expr,
        collection: Expr,
    },
    Set(Vec<Expr>),
    Range {
        low: Expr,
        high: Expr,
    },
    Tuple(Vec<Expr>),
    Power {
        base: Expr,
        exponent: Expr,
    },
    Sequent {
        premises: Vec<Expr>,
        conclusion: Expr,
    },
}

/// A sort as it is written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Domain {
    Named(SyntaxToken),
    Set(Vec<Expr>),
    Range { low: Expr, high: Expr },
}

impl Domain {
    /// What stands after `in`.
    pub fn of(collection: &Expr) -> Option<Domain> {
        match collection.mixfix() {
            Some(Mixfix::Set(elements)) => Some(Domain::Set(elements)),
            Some(Mixfix::Range { low, high }) => Some(Domain::Range { low, high }),
            _ => collection.as_name().map(Domain::Named),
        }
    }

    /// The elements of a set, or the bounds of a range.
    pub fn terms(&self) -> Vec<Expr> {
        match self {
            Domain::Named(_) => Vec::new(),
            Domain::Set(elements) => elements.clone(),
            Domain::Range { low, high } => vec![low.clone(), high.clone()],
        }
    }
}

impl Binder {
    fn of(binder: internal::Binder) -> Binder {
        Binder { name: released_token(binder.name), sort: binder.sort.map(released_token) }
    }

    #[doc(hidden)]
    pub fn internal(&self) -> internal::Binder {
        internal::Binder { name: internal_token(&self.name), sort: self.sort.as_ref().map(internal_token) }
    }

    pub fn domain(&self) -> Option<Domain> {
        let sort = self.sort.as_ref()?.parent_ancestors().find(|node| node.kind() == Kind::SortName)?;
        match sort.children().find_map(Expr::cast) {
            Some(collection) => Domain::of(&collection),
            None => self.sort.clone().map(Domain::Named),
        }
    }

    /// The whole of the sort that covers it.
    pub fn sort_range(&self) -> Option<TextRange> {
        self.internal().sort_range()
    }
}

impl Item {
    pub(crate) fn of(internal: internal::Item) -> Item {
        Item { node: released_node(internal.node().clone()), internal }
    }

    pub fn node(&self) -> &SyntaxNode {
        &self.node
    }

    /// The item's own tokens, without trivia.
    pub fn tokens(&self) -> impl Iterator<Item = SyntaxToken> + use<> {
        self.internal.tokens().map(released_token)
    }

    pub fn keyword(&self) -> Option<SyntaxToken> {
        self.internal.keyword().map(released_token)
    }

    /// The keyword, if it is `var`, `minimize` or `maximize`.
    pub fn word(&self) -> Option<Word> {
        Word::of(&self.keyword()?)
    }

    /// The item without the comments in front of it.
    pub fn range(&self) -> TextRange {
        self.internal.range()
    }

    /// The name of a query or a definition, or the names of a `const` item.
    pub fn names(&self) -> impl Iterator<Item = SyntaxToken> + use<> {
        self.tokens().filter(|token| token.kind() == Kind::Name)
    }

    /// The `0` or `k` in the head of a family's clause.
    pub fn index(&self) -> Option<SyntaxToken> {
        self.internal.index().map(released_token)
    }

    /// The parameters of a definition, or the variables of a `var` item.
    pub fn parameters(&self) -> Vec<Binder> {
        self.internal.parameters().into_iter().map(Binder::of).collect()
    }

    /// The formula. For `minimize` and `maximize` it is the one after `where`.
    pub fn body(&self) -> Option<Expr> {
        self.internal.body().map(Expr::of)
    }

    /// The term of a `minimize` or a `maximize`.
    pub fn objective(&self) -> Option<Expr> {
        self.internal.objective().map(Expr::of)
    }

    /// The expressions after a syntax error that belong to no body.
    pub fn strays(&self) -> impl Iterator<Item = Expr> + use<> {
        self.internal.strays().map(Expr::of)
    }

    /// The quoted path of an `import`.
    pub fn path(&self) -> Option<SyntaxToken> {
        self.internal.path().map(released_token)
    }

    /// The text of the `///` lines in front of the item.
    pub fn doc(&self) -> Option<String> {
        self.internal.doc()
    }
}

fn all(exprs: Vec<internal::Expr>) -> Vec<Expr> {
    exprs.into_iter().map(Expr::of).collect()
}

impl Expr {
    fn of(internal: internal::Expr) -> Expr {
        Expr { node: released_node(internal.node().clone()), internal }
    }

    #[doc(hidden)]
    pub fn internal(&self) -> &internal::Expr {
        &self.internal
    }

    pub fn cast(node: SyntaxNode) -> Option<Expr> {
        internal::Expr::cast(internal_node(&node)).map(Expr::of)
    }

    pub fn node(&self) -> &SyntaxNode {
        &self.node
    }

    pub fn kind(&self) -> Kind {
        self.node.kind()
    }

    pub fn range(&self) -> TextRange {
        self.node.text_range()
    }

    /// The expression's own tokens, such as a chain's operators, without trivia.
    pub fn tokens(&self) -> impl Iterator<Item = SyntaxToken> + use<> {
        self.internal.tokens().map(released_token)
    }

    /// The nearest expression around this one.
    pub fn parent(&self) -> Option<Expr> {
        self.internal.parent().map(Expr::of)
    }

    /// The direct subexpressions: operands, arguments or elements, but not an index.
    pub fn children(&self) -> Vec<Expr> {
        all(self.internal.children())
    }

    /// The expressions after a syntax error between this one's brackets.
    pub fn strays(&self) -> impl Iterator<Item = Expr> + use<> {
        self.internal.strays().map(Expr::of)
    }

    /// The expression without the parentheses around it.
    pub fn unwrapped(&self) -> Expr {
        Expr::of(self.internal.unwrapped())
    }

    /// The name, if the expression is one alone, parentheses aside.
    pub fn as_name(&self) -> Option<SyntaxToken> {
        self.internal.as_name().map(released_token)
    }

    pub fn shape(&self) -> Shape {
        use internal::Shape as It;
        match self.internal.shape() {
            It::Quantified { quantifier, binders, body } => Shape::Quantified {
                quantifier: Kind::of(quantifier),
                binders: binders.into_iter().map(Binder::of).collect(),
                body: Expr::of(body),
            },
            It::Let { name, value, body } => {
                Shape::Let { name: name.map(released_token), value: Expr::of(value), body: Expr::of(body) }
            }
            It::Iff(parts) => Shape::Iff(all(parts)),
            It::Implies(parts) => Shape::Implies(all(parts)),
            It::Or(parts) => Shape::Or(all(parts)),
            It::And(parts) => Shape::And(all(parts)),
            It::Compare(parts) => Shape::Compare(all(parts)),
            It::Sum(parts) => Shape::Sum(all(parts)),
            It::Product(parts) => Shape::Product(all(parts)),
            It::Queue(parts) => Shape::Queue(all(parts)),
            It::Not(inner) => Shape::Not(Expr::of(inner)),
            It::Negate(inner) => Shape::Negate(Expr::of(inner)),
            It::Paren(inner) => Shape::Paren(Expr::of(inner)),
            It::Spread(inner) => Shape::Spread(Expr::of(inner)),
            It::Number(digits) => Shape::Number(released_token(digits)),
            It::Bool(value) => Shape::Bool(value),
            It::Name(name) => Shape::Name(released_token(name)),
            It::Apply { name, index, arguments } => {
                Shape::Apply { name: released_token(name), index: index.map(Expr::of), arguments: all(arguments) }
            }
            _ => Shape::Missing,
        }
    }

    pub fn mixfix(&self) -> Option<Mixfix> {
        use internal::Shape as It;
        // A broken range or sequent may lack its operator.
        self.internal.tokens().next()?;
        Some(match self.internal.shape() {
            It::If { condition, yes, no } => {
                Mixfix::If { condition: Expr::of(condition), yes: Expr::of(yes), no: Expr::of(no) }
            }
            It::Member { element, collection } => {
                Mixfix::Member { element: Expr::of(element), collection: Expr::of(collection) }
            }
            It::Set(elements) => Mixfix::Set(all(elements)),
            It::Range { low, high } => Mixfix::Range { low: Expr::of(low), high: Expr::of(high) },
            It::Tuple(parts) => Mixfix::Tuple(all(parts)),
            It::Power { base, exponent } => Mixfix::Power { base: Expr::of(base), exponent: Expr::of(exponent) },
            It::Sequent { premises, conclusion } => {
                Mixfix::Sequent { premises: all(premises), conclusion: Expr::of(conclusion) }
            }
            _ => return None,
        })
    }
}
