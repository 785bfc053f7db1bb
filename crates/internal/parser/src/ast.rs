//! A typed view of the syntax tree.

use rowan::{NodeOrToken, TextRange};

use crate::{Kind, SyntaxNode, SyntaxToken, tokens};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item(pub(crate) SyntaxNode);

/// A term or a formula.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Expr(SyntaxNode);

/// A bound variable or a parameter.
#[derive(Clone, Debug)]
pub struct Binder {
    pub name: SyntaxToken,
    /// The first token of the sort that covers it, which may be written after a later name.
    pub sort: Option<SyntaxToken>,
}

/// What an [`Item`] is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ItemShape {
    Solve,
    Assert,
    Minimize,
    Maximize,
    Def,
    Const,
    Var,
    UseStd,
    UseQueues,
    /// With its quoted path.
    Import(SyntaxToken),
    /// Comments alone, or text too broken to tell.
    Nothing,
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
    /// A chain of [`IffOperator`]s.
    Iff(Vec<Expr>),
    Implies(Vec<Expr>),
    Or(Vec<Expr>),
    And(Vec<Expr>),
    Not(Expr),
    Compare(Vec<Expr>),
    /// `element in collection`, where the collection is a set, a range or the name of a sort.
    Member {
        element: Expr,
        collection: Expr,
    },
    Sequent {
        premises: Vec<Expr>,
        conclusion: Expr,
    },
    If {
        condition: Expr,
        yes: Expr,
        no: Expr,
    },
    Sum(Vec<Expr>),
    /// A chain of [`ProductOperator`]s.
    Product(Vec<Expr>),
    Power {
        base: Expr,
        exponent: Expr,
    },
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
    Tuple(Vec<Expr>),
    Queue(Vec<Expr>),
    Spread(Expr),
    Set(Vec<Expr>),
    Range {
        low: Expr,
        high: Expr,
    },
    /// An operand that is not there.
    Missing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IffOperator {
    Iff,
    Xor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProductOperator {
    Times,
    Over,
    Div,
    Mod,
}

/// A sort as it is written.
#[derive(Clone, Debug)]
pub enum Domain {
    Named(SyntaxToken),
    Set(Vec<Expr>),
    Range { low: Expr, high: Expr },
}

impl Domain {
    /// What stands after `in`.
    pub fn of(collection: &Expr) -> Option<Domain> {
        match collection.shape() {
            Shape::Set(elements) => Some(Domain::Set(elements)),
            Shape::Range { low, high } => Some(Domain::Range { low, high }),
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
    pub fn domain(&self) -> Option<Domain> {
        match exprs(&self.sort_node()?).next() {
            Some(collection) => Domain::of(&collection),
            None => self.sort.clone().map(Domain::Named),
        }
    }

    /// The whole of the sort that covers it.
    pub fn sort_range(&self) -> Option<TextRange> {
        Some(self.sort_node()?.text_range())
    }

    fn sort_node(&self) -> Option<SyntaxNode> {
        self.sort.as_ref()?.parent_ancestors().find(|node| node.kind() == Kind::SortName)
    }
}

fn own_tokens(node: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> + use<> {
    node.children_with_tokens().filter_map(NodeOrToken::into_token).filter(|token| !token.kind().is_trivia())
}

fn own_token(node: &SyntaxNode, kind: Kind) -> Option<SyntaxToken> {
    own_tokens(node).find(|token| token.kind() == kind)
}

fn child(node: &SyntaxNode, kind: Kind) -> Option<SyntaxNode> {
    node.children().find(|child| child.kind() == kind)
}

fn exprs(node: &SyntaxNode) -> impl Iterator<Item = Expr> + use<> {
    node.children().filter_map(Expr::cast)
}

fn binders(owner: &SyntaxNode) -> Vec<Binder> {
    let (mut binders, mut sorted) = (Vec::<Binder>::new(), 0);
    for element in child(owner, Kind::Binders).iter().flat_map(SyntaxNode::children_with_tokens) {
        match element {
            NodeOrToken::Token(name) if name.kind() == Kind::Name => binders.push(Binder { name, sort: None }),
            NodeOrToken::Node(sort) => {
                binders[sorted..].iter_mut().for_each(|binder| binder.sort = sort.first_token());
                sorted = binders.len();
            }
            NodeOrToken::Token(_) => {}
        }
    }
    binders
}

/// The expressions that error recovery found among the skipped tokens directly under `node`.
fn strays(node: &SyntaxNode) -> impl Iterator<Item = Expr> + use<> {
    node.children().filter(|child| child.kind() == Kind::Error).flat_map(|error| exprs(&error))
}

impl Item {
    pub fn node(&self) -> &SyntaxNode {
        &self.0
    }

    /// The item's own tokens, without trivia.
    pub fn tokens(&self) -> impl Iterator<Item = SyntaxToken> + use<> {
        own_tokens(&self.0)
    }

    pub fn keyword(&self) -> Option<SyntaxToken> {
        self.tokens().next().filter(|token| token.kind().starts_item())
    }

    pub fn shape(&self) -> ItemShape {
        let mut kinds = self.tokens().map(|token| token.kind());
        match (kinds.next(), kinds.next()) {
            (Some(Kind::Solve), _) => ItemShape::Solve,
            (Some(Kind::Assert), _) => ItemShape::Assert,
            (Some(Kind::Minimize), _) => ItemShape::Minimize,
            (Some(Kind::Maximize), _) => ItemShape::Maximize,
            (Some(Kind::Def), _) => ItemShape::Def,
            (Some(Kind::Const), _) => ItemShape::Const,
            (Some(Kind::Var), _) => ItemShape::Var,
            (Some(Kind::Use), Some(Kind::Std)) => ItemShape::UseStd,
            (Some(Kind::Use), Some(Kind::Queues)) => ItemShape::UseQueues,
            _ => self.path().map_or(ItemShape::Nothing, ItemShape::Import),
        }
    }

    /// The item without the comments in front of it.
    pub fn range(&self) -> TextRange {
        let end = self.0.text_range().end();
        let first = self.0.children_with_tokens().find(|element| !element.kind().is_trivia());
        TextRange::new(first.map_or(end, |first| first.text_range().start()), end)
    }

    /// The name of a query or a definition, or the names of a `const` item.
    pub fn names(&self) -> impl Iterator<Item = SyntaxToken> + use<> {
        self.tokens().filter(|token| token.kind() == Kind::Name)
    }

    /// The `0` or `k` in the head of a family's clause.
    pub fn index(&self) -> Option<SyntaxToken> {
        own_tokens(&child(&self.0, Kind::ClauseIndex)?).find(|token| matches!(token.kind(), Kind::Name | Kind::Number))
    }

    /// The parameters of a definition, or the variables of a `var` item.
    pub fn parameters(&self) -> Vec<Binder> {
        binders(&self.0)
    }

    /// The formula. For `minimize` and `maximize` it is the one after `where`.
    pub fn body(&self) -> Option<Expr> {
        exprs(&self.0).last()
    }

    /// The term of a `minimize` or a `maximize`.
    pub fn objective(&self) -> Option<Expr> {
        exprs(&self.0).next().filter(|_| self.0.kind() == Kind::OptimumItem)
    }

    /// The expressions after a syntax error that belong to no body.
    pub fn strays(&self) -> impl Iterator<Item = Expr> + use<> {
        strays(&self.0)
    }

    /// The quoted path of an `import`.
    pub fn path(&self) -> Option<SyntaxToken> {
        own_token(&self.0, Kind::String)
    }

    /// The text of the `///` lines in front of the item.
    pub fn doc(&self) -> Option<String> {
        let leading = self.0.text().slice(..self.range().start()).to_string();
        let comments = tokens(&leading).filter(|(kind, _)| *kind == Kind::DocComment);
        let lines: Vec<&str> = comments.map(|(_, text)| text[3..].strip_prefix(' ').unwrap_or(&text[3..])).collect();
        (!lines.is_empty()).then(|| lines.join("\n"))
    }
}

impl Expr {
    pub fn cast(node: SyntaxNode) -> Option<Expr> {
        node.kind().is_expr().then_some(Expr(node))
    }

    pub fn node(&self) -> &SyntaxNode {
        &self.0
    }

    pub fn kind(&self) -> Kind {
        self.0.kind()
    }

    pub fn range(&self) -> TextRange {
        self.0.text_range()
    }

    /// The expression's own tokens, such as a chain's operators, without trivia.
    pub fn tokens(&self) -> impl Iterator<Item = SyntaxToken> + use<> {
        own_tokens(&self.0)
    }

    /// The nearest expression around this one.
    pub fn parent(&self) -> Option<Expr> {
        self.0.ancestors().skip(1).find_map(Expr::cast)
    }

    /// The direct subexpressions: operands, arguments or elements, but not an index.
    pub fn children(&self) -> Vec<Expr> {
        match self.kind() {
            Kind::ApplyExpr => child(&self.0, Kind::Arguments).iter().flat_map(exprs).collect(),
            _ => exprs(&self.0).collect(),
        }
    }

    /// The expressions after a syntax error between this one's brackets.
    pub fn strays(&self) -> impl Iterator<Item = Expr> + use<> {
        strays(&child(&self.0, Kind::Arguments).unwrap_or_else(|| self.0.clone()))
    }

    /// The expression without the parentheses around it.
    pub fn unwrapped(&self) -> Expr {
        let mut expr = self.clone();
        while expr.kind() == Kind::ParenExpr
            && let Some(inner) = exprs(&expr.0).next()
        {
            expr = inner;
        }
        expr
    }

    /// The name, if the expression is one alone, parentheses aside.
    pub fn as_name(&self) -> Option<SyntaxToken> {
        let expr = self.unwrapped();
        (expr.kind() == Kind::NameExpr).then(|| expr.0.first_token())?
    }

    pub fn shape(&self) -> Shape {
        self.complete_shape().unwrap_or(Shape::Missing)
    }

    /// The operators of a [`Shape::Iff`].
    pub fn iff_operators(&self) -> impl Iterator<Item = IffOperator> + use<> {
        self.tokens().filter_map(|token| match token.kind() {
            Kind::Iff => Some(IffOperator::Iff),
            Kind::Xor => Some(IffOperator::Xor),
            _ => None,
        })
    }

    /// The operators of a [`Shape::Product`].
    pub fn product_operators(&self) -> impl Iterator<Item = ProductOperator> + use<> {
        self.tokens().filter_map(|token| match token.kind() {
            Kind::Star => Some(ProductOperator::Times),
            Kind::Slash => Some(ProductOperator::Over),
            Kind::Div => Some(ProductOperator::Div),
            Kind::Mod => Some(ProductOperator::Mod),
            _ => None,
        })
    }

    fn complete_shape(&self) -> Option<Shape> {
        let node = &self.0;
        let inner = || exprs(node).next();
        let nth = |position| exprs(node).nth(position);
        Some(match self.kind() {
            Kind::QuantifiedExpr => {
                Shape::Quantified { quantifier: node.first_token()?.kind(), binders: binders(node), body: inner()? }
            }
            Kind::LetExpr => Shape::Let { name: own_token(node, Kind::Name), value: inner()?, body: nth(1)? },
            Kind::IffExpr => Shape::Iff(self.children()),
            Kind::ImpliesExpr => Shape::Implies(self.children()),
            Kind::OrExpr => Shape::Or(self.children()),
            Kind::AndExpr => Shape::And(self.children()),
            Kind::NotExpr => Shape::Not(inner()?),
            Kind::CompareExpr => Shape::Compare(self.children()),
            Kind::MemberExpr => Shape::Member { element: inner()?, collection: nth(1)? },
            Kind::SequentExpr => {
                let mut premises = self.children();
                Shape::Sequent { conclusion: premises.pop()?, premises }
            }
            Kind::IfExpr => Shape::If { condition: inner()?, yes: nth(1)?, no: nth(2)? },
            Kind::SumExpr => Shape::Sum(self.children()),
            Kind::ProductExpr => Shape::Product(self.children()),
            Kind::PowerExpr => Shape::Power { base: inner()?, exponent: nth(1)? },
            Kind::NegateExpr => Shape::Negate(inner()?),
            Kind::ParenExpr => Shape::Paren(inner()?),
            Kind::NumberExpr => Shape::Number(node.first_token()?),
            Kind::BoolExpr => Shape::Bool(node.first_token()?.kind() == Kind::True),
            Kind::NameExpr => Shape::Name(node.first_token()?),
            Kind::ApplyExpr => Shape::Apply {
                name: node.first_token()?,
                index: child(node, Kind::Index).and_then(|index| exprs(&index).next()),
                arguments: self.children(),
            },
            Kind::TupleExpr => Shape::Tuple(self.children()),
            Kind::QueueExpr => Shape::Queue(self.children()),
            Kind::SpreadExpr => Shape::Spread(inner()?),
            Kind::SetExpr => Shape::Set(self.children()),
            Kind::RangeExpr => Shape::Range { low: inner()?, high: nth(1)? },
            _ => return None,
        })
    }
}
