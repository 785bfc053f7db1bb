//! All that `fo-syntax` offers.

use fo_logic::Name;
use fo_syntax::*;
use std::fmt::Debug;
use std::fmt::Display;
use std::hash::Hash;
use std::sync::Arc;

use super::is;

fn ast_item_traits()
where
    ast::Item: Clone + Debug + PartialEq + Eq,
{
}
fn ast_item_node<'s>(this: &'s ast::Item) -> &'s SyntaxNode {
    ast::Item::node(this)
}
fn ast_item_tokens(this: &ast::Item) -> impl Iterator<Item = SyntaxToken> + use<> {
    ast::Item::tokens(this)
}
fn ast_item_keyword(this: &ast::Item) -> Option<SyntaxToken> {
    ast::Item::keyword(this)
}
fn ast_item_word(this: &ast::Item) -> Option<Word> {
    ast::Item::word(this)
}
fn ast_item_range(this: &ast::Item) -> TextRange {
    ast::Item::range(this)
}
fn ast_item_names(this: &ast::Item) -> impl Iterator<Item = SyntaxToken> + use<> {
    ast::Item::names(this)
}
fn ast_item_index(this: &ast::Item) -> Option<SyntaxToken> {
    ast::Item::index(this)
}
fn ast_item_parameters(this: &ast::Item) -> Vec<ast::Binder> {
    ast::Item::parameters(this)
}
fn ast_item_body(this: &ast::Item) -> Option<ast::Expr> {
    ast::Item::body(this)
}
fn ast_item_objective(this: &ast::Item) -> Option<ast::Expr> {
    ast::Item::objective(this)
}
fn ast_item_strays(this: &ast::Item) -> impl Iterator<Item = ast::Expr> + use<> {
    ast::Item::strays(this)
}
fn ast_item_path(this: &ast::Item) -> Option<SyntaxToken> {
    ast::Item::path(this)
}
fn ast_item_doc(this: &ast::Item) -> Option<String> {
    ast::Item::doc(this)
}

fn ast_expr_traits()
where
    ast::Expr: Clone + Debug + PartialEq + Eq + Hash,
{
}
fn ast_expr_cast(node: SyntaxNode) -> Option<ast::Expr> {
    ast::Expr::cast(node)
}
fn ast_expr_node<'s>(this: &'s ast::Expr) -> &'s SyntaxNode {
    ast::Expr::node(this)
}
fn ast_expr_kind(this: &ast::Expr) -> Kind {
    ast::Expr::kind(this)
}
fn ast_expr_range(this: &ast::Expr) -> TextRange {
    ast::Expr::range(this)
}
fn ast_expr_tokens(this: &ast::Expr) -> impl Iterator<Item = SyntaxToken> + use<> {
    ast::Expr::tokens(this)
}
fn ast_expr_parent(this: &ast::Expr) -> Option<ast::Expr> {
    ast::Expr::parent(this)
}
fn ast_expr_children(this: &ast::Expr) -> Vec<ast::Expr> {
    ast::Expr::children(this)
}
fn ast_expr_strays(this: &ast::Expr) -> impl Iterator<Item = ast::Expr> + use<> {
    ast::Expr::strays(this)
}
fn ast_expr_unwrapped(this: &ast::Expr) -> ast::Expr {
    ast::Expr::unwrapped(this)
}
fn ast_expr_as_name(this: &ast::Expr) -> Option<SyntaxToken> {
    ast::Expr::as_name(this)
}
fn ast_expr_shape(this: &ast::Expr) -> ast::Shape {
    ast::Expr::shape(this)
}
fn ast_expr_mixfix(this: &ast::Expr) -> Option<ast::Mixfix> {
    ast::Expr::mixfix(this)
}

fn ast_binder_fields(ast::Binder { name, sort }: ast::Binder) -> (SyntaxToken, Option<SyntaxToken>) {
    (name, sort)
}
fn ast_binder_traits()
where
    ast::Binder: Clone + Debug,
{
}
fn ast_binder_domain(this: &ast::Binder) -> Option<ast::Domain> {
    ast::Binder::domain(this)
}
fn ast_binder_sort_range(this: &ast::Binder) -> Option<TextRange> {
    ast::Binder::sort_range(this)
}

fn ast_shape_variants(value: ast::Shape) {
    match value {
        ast::Shape::Quantified { quantifier, binders, body } => {
            is::<(Kind, Vec<ast::Binder>, ast::Expr)>((quantifier, binders, body))
        }
        ast::Shape::Let { name, value, body } => is::<(Option<SyntaxToken>, ast::Expr, ast::Expr)>((name, value, body)),
        ast::Shape::Iff(a) => is::<Vec<ast::Expr>>(a),
        ast::Shape::Implies(a) => is::<Vec<ast::Expr>>(a),
        ast::Shape::Or(a) => is::<Vec<ast::Expr>>(a),
        ast::Shape::And(a) => is::<Vec<ast::Expr>>(a),
        ast::Shape::Not(a) => is::<ast::Expr>(a),
        ast::Shape::Compare(a) => is::<Vec<ast::Expr>>(a),
        ast::Shape::Sum(a) => is::<Vec<ast::Expr>>(a),
        ast::Shape::Product(a) => is::<Vec<ast::Expr>>(a),
        ast::Shape::Negate(a) => is::<ast::Expr>(a),
        ast::Shape::Paren(a) => is::<ast::Expr>(a),
        ast::Shape::Number(a) => is::<SyntaxToken>(a),
        ast::Shape::Bool(a) => is::<bool>(a),
        ast::Shape::Name(a) => is::<SyntaxToken>(a),
        ast::Shape::Apply { name, index, arguments } => {
            is::<(SyntaxToken, Option<ast::Expr>, Vec<ast::Expr>)>((name, index, arguments))
        }
        ast::Shape::Queue(a) => is::<Vec<ast::Expr>>(a),
        ast::Shape::Spread(a) => is::<ast::Expr>(a),
        ast::Shape::Missing => {}
    }
}
fn ast_shape_traits()
where
    ast::Shape: Clone + Debug,
{
}

fn ast_mixfix_variants(value: ast::Mixfix) {
    match value {
        ast::Mixfix::If { condition, yes, no } => is::<(ast::Expr, ast::Expr, ast::Expr)>((condition, yes, no)),
        ast::Mixfix::Member { element, collection } => is::<(ast::Expr, ast::Expr)>((element, collection)),
        ast::Mixfix::Set(a) => is::<Vec<ast::Expr>>(a),
        ast::Mixfix::Range { low, high } => is::<(ast::Expr, ast::Expr)>((low, high)),
        ast::Mixfix::Tuple(a) => is::<Vec<ast::Expr>>(a),
        ast::Mixfix::Power { base, exponent } => is::<(ast::Expr, ast::Expr)>((base, exponent)),
        ast::Mixfix::Sequent { premises, conclusion } => is::<(Vec<ast::Expr>, ast::Expr)>((premises, conclusion)),
        _ => {}
    }
}
fn ast_mixfix_traits()
where
    ast::Mixfix: Clone + Debug,
{
}

fn ast_domain_variants(value: ast::Domain) {
    match value {
        ast::Domain::Named(a) => is::<SyntaxToken>(a),
        ast::Domain::Set(a) => is::<Vec<ast::Expr>>(a),
        ast::Domain::Range { low, high } => is::<(ast::Expr, ast::Expr)>((low, high)),
        _ => {}
    }
}
fn ast_domain_traits()
where
    ast::Domain: Clone + Debug,
{
}
fn ast_domain_of(collection: &ast::Expr) -> Option<ast::Domain> {
    ast::Domain::of(collection)
}
fn ast_domain_terms(this: &ast::Domain) -> Vec<ast::Expr> {
    ast::Domain::terms(this)
}

fn decode_error_variants(value: DecodeError) {
    match value {
        DecodeError::Mixed { line } => is::<usize>(line),
        DecodeError::TooLarge | DecodeError::Utf32 | DecodeError::DamagedUtf16 | DecodeError::Binary => {}
        _ => {}
    }
}
fn decode_error_traits()
where
    DecodeError: Send + Sync + Clone + Debug + PartialEq + Eq + std::error::Error + Display,
{
}

fn decoded_fields(Decoded { text, encoding }: Decoded) -> (String, Encoding) {
    (text, encoding)
}
fn decoded_traits()
where
    Decoded: Send + Sync + Clone + Debug + PartialEq + Eq,
{
}

const _: EncodeError = EncodeError;
fn encode_error_traits()
where
    EncodeError: Send + Sync + Clone + Debug + PartialEq + Eq + std::error::Error + Display,
{
}

fn encoding_traits()
where
    Encoding: Send + Sync + Clone + Copy + Debug + PartialEq + Eq,
{
}
fn encoding_note(this: &Encoding) -> Option<&'static str> {
    Encoding::note(this)
}

fn decode(bytes: &[u8]) -> Result<Decoded, DecodeError> {
    fo_syntax::decode(bytes)
}

fn encode(text: &str, encoding: Encoding) -> Result<Vec<u8>, EncodeError> {
    fo_syntax::encode(text, encoding)
}

fn edit_fields(Edit { range, text }: Edit) -> (TextRange, String) {
    (range, text)
}
fn edit_traits()
where
    Edit: Send + Sync + Clone + Debug + PartialEq + Eq + Hash,
{
}
fn edit_replace(range: TextRange, text: impl Into<String>) -> Edit {
    Edit::replace(range, text)
}
fn edit_insert(at: TextSize, text: impl Into<String>) -> Edit {
    Edit::insert(at, text)
}
fn edit_shifted(this: Edit, by: TextSize) -> Edit {
    Edit::shifted(this, by)
}
fn edit_apply(text: &str, edits: &[Edit]) -> String {
    Edit::apply(text, edits)
}

fn error_kind_variants(value: ErrorKind) {
    match value {
        ErrorKind::Unexpected
        | ErrorKind::MissingSemicolon
        | ErrorKind::ForeignOperator
        | ErrorKind::ImplicitProduct
        | ErrorKind::NumberFormat
        | ErrorKind::KeywordCase
        | ErrorKind::FullStop
        | ErrorKind::Limit => {}
    }
}
fn error_kind_traits()
where
    ErrorKind: Send + Sync + Clone + Copy + Debug + PartialEq + Eq,
{
}

fn fix_fields(Fix { title, edits }: Fix) -> (String, Vec<Edit>) {
    (title, edits)
}
fn fix_traits()
where
    Fix: Send + Sync + Clone + Debug + PartialEq + Eq + Hash,
{
}
fn fix_new(title: impl Into<String>, edit: Edit) -> Fix {
    Fix::new(title, edit)
}
fn fix_write(range: TextRange, text: &str) -> Fix {
    Fix::write(range, text)
}

fn syntax_error_fields(
    SyntaxError { kind, message, range, fix }: SyntaxError,
) -> (ErrorKind, String, TextRange, Option<Fix>) {
    (kind, message, range, fix)
}
fn syntax_error_traits()
where
    SyntaxError: Send + Sync + Clone + Debug + PartialEq + Eq,
{
}

fn format(text: &str) -> String {
    fo_syntax::format(text)
}

fn format_edits(parse: &Parse) -> Vec<Edit> {
    fo_syntax::format_edits(parse)
}

fn kind_variants(value: Kind) {
    match value {
        Kind::Whitespace
        | Kind::Comment
        | Kind::DocComment
        | Kind::Name
        | Kind::Number
        | Kind::String
        | Kind::Unknown
        | Kind::End
        | Kind::Solve
        | Kind::Assert
        | Kind::Def
        | Kind::Const
        | Kind::Use
        | Kind::Import
        | Kind::Forall
        | Kind::Exists
        | Kind::ExactlyOne
        | Kind::AtMostOne
        | Kind::Let
        | Kind::In
        | Kind::True
        | Kind::False
        | Kind::Iff
        | Kind::Implies
        | Kind::Or
        | Kind::And
        | Kind::Not
        | Kind::Eq
        | Kind::Ne
        | Kind::Lt
        | Kind::Le
        | Kind::Gt
        | Kind::Ge
        | Kind::Plus
        | Kind::Minus
        | Kind::Star
        | Kind::Slash
        | Kind::OpenParen
        | Kind::CloseParen
        | Kind::OpenBracket
        | Kind::CloseBracket
        | Kind::Comma
        | Kind::Colon
        | Kind::Assign
        | Kind::Dot
        | Kind::DotDot
        | Kind::Semicolon
        | Kind::File
        | Kind::QueryItem
        | Kind::DefItem
        | Kind::ConstItem
        | Kind::UseItem
        | Kind::ImportItem
        | Kind::JunkItem
        | Kind::Tail
        | Kind::ClauseIndex
        | Kind::Binders
        | Kind::SortName
        | Kind::Index
        | Kind::Arguments
        | Kind::QuantifiedExpr
        | Kind::LetExpr
        | Kind::IffExpr
        | Kind::ImpliesExpr
        | Kind::OrExpr
        | Kind::AndExpr
        | Kind::NotExpr
        | Kind::CompareExpr
        | Kind::SumExpr
        | Kind::ProductExpr
        | Kind::NegateExpr
        | Kind::ParenExpr
        | Kind::NumberExpr
        | Kind::BoolExpr
        | Kind::NameExpr
        | Kind::ApplyExpr
        | Kind::QueueExpr
        | Kind::SpreadExpr
        | Kind::MissingExpr
        | Kind::Error => {}
    }
}
fn kind_traits()
where
    Kind: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Hash + PartialOrd + Ord,
    rowan::SyntaxKind: From<Kind>,
{
}
const _: &[Kind] = Kind::ALL;
fn kind_spellings(this: Kind) -> &'static [&'static str] {
    Kind::spellings(this)
}
fn kind_spelt(text: &str) -> Option<Kind> {
    Kind::spelt(text)
}
fn kind_is_trivia(this: Kind) -> bool {
    Kind::is_trivia(this)
}
fn kind_is_comment(this: Kind) -> bool {
    Kind::is_comment(this)
}
fn kind_starts_item(this: Kind) -> bool {
    Kind::starts_item(this)
}
fn kind_is_quantifier(this: Kind) -> bool {
    Kind::is_quantifier(this)
}
fn kind_is_connective(this: Kind) -> bool {
    Kind::is_connective(this)
}
fn kind_is_relation(this: Kind) -> bool {
    Kind::is_relation(this)
}

use fo_syntax::SyntaxNode as _;

use fo_syntax::SyntaxToken as _;

fn is_name(text: &str) -> bool {
    fo_syntax::is_name(text)
}

fn name(text: &str) -> Name {
    fo_syntax::name(text)
}

fn tokens(text: &str) -> impl Iterator<Item = (Kind, &str)> {
    fo_syntax::tokens(text)
}

fn lines_traits()
where
    Lines: Send + Sync + Clone + Debug + PartialEq + Eq,
{
}
fn lines_new(text: &str) -> Lines {
    Lines::new(text)
}
fn lines_line(this: &Lines, offset: TextSize) -> u32 {
    Lines::line(this, offset)
}
fn lines_position(this: &Lines, offset: TextSize, unit: Unit) -> Position {
    Lines::position(this, offset, unit)
}
fn lines_offset(this: &Lines, position: Position, unit: Unit) -> TextSize {
    Lines::offset(this, position, unit)
}

fn position_fields(Position { line, column }: Position) -> (u32, u32) {
    (line, column)
}
fn position_traits()
where
    Position: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord,
{
}

fn unit_variants(value: Unit) {
    match value {
        Unit::Char | Unit::Utf16 => {}
    }
}
fn unit_traits()
where
    Unit: Send + Sync + Clone + Copy + Debug + PartialEq + Eq,
{
}

fn line_ending(text: &str) -> &'static str {
    fo_syntax::line_ending(text)
}

fn item_syntax_traits()
where
    ItemSyntax: Send + Sync + Debug + PartialEq + Eq,
{
}
fn item_syntax_text<'s>(this: &'s ItemSyntax) -> &'s str {
    ItemSyntax::text(this)
}
fn item_syntax_kind(this: &ItemSyntax) -> Kind {
    ItemSyntax::kind(this)
}
fn item_syntax_node(this: &ItemSyntax) -> SyntaxNode {
    ItemSyntax::node(this)
}
fn item_syntax_ast(this: &ItemSyntax) -> ast::Item {
    ItemSyntax::ast(this)
}
fn item_syntax_errors<'s>(this: &'s ItemSyntax) -> &'s [SyntaxError] {
    ItemSyntax::errors(this)
}

fn parse_traits()
where
    Parse: Send + Sync + Clone + Debug + Default + PartialEq + Eq,
{
}
fn parse_new(text: &str) -> Parse {
    Parse::new(text)
}
fn parse_update(this: &Parse, text: &str) -> (Parse, usize) {
    Parse::update(this, text)
}
fn parse_text<'s>(this: &'s Parse) -> &'s str {
    Parse::text(this)
}
fn parse_items<'s>(this: &'s Parse) -> &'s [Arc<ItemSyntax>] {
    Parse::items(this)
}
fn parse_start(this: &Parse, index: usize) -> TextSize {
    Parse::start(this, index)
}
fn parse_item_index(this: &Parse, offset: TextSize) -> Option<usize> {
    Parse::item_index(this, offset)
}
fn parse_node(this: &Parse) -> SyntaxNode {
    Parse::node(this)
}

use fo_syntax::TextRange as _;

use fo_syntax::TextSize as _;

fn word_variants(value: Word) {
    match value {
        Word::Var
        | Word::Minimize
        | Word::Maximize
        | Word::Where
        | Word::If
        | Word::Then
        | Word::Else
        | Word::Xor
        | Word::Div
        | Word::Mod
        | Word::Caret
        | Word::OpenBrace
        | Word::CloseBrace
        | Word::Member
        | Word::Entails => {}
        _ => {}
    }
}
fn word_traits()
where
    Word: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Hash,
{
}
const _: &[(Word, &[&str])] = Word::ALL;
fn word_spelt(text: &str) -> Option<Word> {
    Word::spelt(text)
}
fn word_of(token: &SyntaxToken) -> Option<Word> {
    Word::of(token)
}
fn word_starts_item(this: Word) -> bool {
    Word::starts_item(this)
}

const _: usize = MAX_FILE_BYTES;

const _: usize = MAX_NESTING;

const _: usize = MAX_DIGITS;
