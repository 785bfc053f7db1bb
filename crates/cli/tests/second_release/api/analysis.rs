//! All that `fo-analysis` offers.

use fo_analysis::*;
use fo_logic::Argument;
use fo_logic::Binder;
use fo_logic::Definition;
use fo_logic::Formula;
use fo_logic::Name;
use fo_logic::Printer;
use fo_logic::Query;
use fo_logic::Sort;
use fo_logic::Term;
use fo_logic::Test;
use fo_syntax::Fix;
use fo_syntax::ItemSyntax;
use fo_syntax::Lines;
use fo_syntax::Parse;
use fo_syntax::SyntaxToken;
use fo_syntax::TextRange;
use fo_syntax::TextSize;
use std::fmt::Debug;
use std::fmt::Display;
use std::hash::Hash;
use std::path::Path;
use std::sync::Arc;

use super::is;

fn counters_fields(Counters { parsed, analysed }: Counters) -> (usize, usize) {
    (parsed, analysed)
}
fn counters_traits()
where
    Counters: Send + Sync + Clone + Copy + Debug + Default + PartialEq + Eq,
{
}

fn builtin_variants(value: Builtin) {
    match value {
        Builtin::Int
        | Builtin::Nat
        | Builtin::Distinct
        | Builtin::Abs
        | Builtin::Floor
        | Builtin::Ceil
        | Builtin::Min
        | Builtin::Max => {}
        _ => {}
    }
}
fn builtin_traits()
where
    Builtin: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Hash,
{
}
const _: &[(&str, Builtin)] = Builtin::ALL;
fn builtin_is_function(this: Builtin) -> bool {
    Builtin::is_function(this)
}
fn builtin_is_sort(this: Builtin) -> bool {
    Builtin::is_sort(this)
}

const _: [(&str, Sort); 6] = SORT_NAMES;

const _: [(&str, Test); 5] = TEST_NAMES;

fn code_variants(value: Code) {
    match value {
        Code::Syntax
        | Code::MissingSemicolon
        | Code::ForeignOperator
        | Code::ImplicitProduct
        | Code::NumberFormat
        | Code::KeywordCase
        | Code::FullStop
        | Code::Limit
        | Code::UnknownPredicate
        | Code::UnknownSort
        | Code::UnboundVariable
        | Code::WrongArity
        | Code::FormulaAsTerm
        | Code::TermAsFormula
        | Code::Duplicate
        | Code::ClauseMismatch
        | Code::BadIndex
        | Code::BadRecursion
        | Code::BrokenCall
        | Code::ZeroDivisor
        | Code::QueuesOff
        | Code::TwoSpreads
        | Code::ImportFailed
        | Code::ImportCycle
        | Code::ImportQueues
        | Code::ImportBroken
        | Code::SortClash
        | Code::TreeArithmetic
        | Code::UnusedBinder
        | Code::ShadowedBinder
        | Code::SymbolArity
        | Code::DuplicateQuery
        | Code::LikeKeyword
        | Code::NeedsStd
        | Code::BadExponent
        | Code::BadWildcard => {}
        _ => {}
    }
}
fn code_traits()
where
    Code: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Hash + Display,
{
}
const _: &[Code] = Code::ALL;
fn code_as_str(this: Code) -> &'static str {
    Code::as_str(this)
}
fn code_severity(this: Code) -> Severity {
    Code::severity(this)
}

fn diagnostic_fields(
    Diagnostic { code, message, range, labels, fix, .. }: Diagnostic,
) -> (Code, String, TextRange, Vec<Label>, Option<Fix>) {
    (code, message, range, labels, fix)
}
fn diagnostic_traits()
where
    Diagnostic: Send + Sync + Clone + Debug + PartialEq + Eq,
{
}
fn diagnostic_severity(this: &Diagnostic) -> Severity {
    Diagnostic::severity(this)
}

fn label_fields(Label { path, range, message }: Label) -> (Arc<Path>, TextRange, String) {
    (path, range, message)
}
fn label_traits()
where
    Label: Send + Sync + Clone + Debug + PartialEq + Eq,
{
}

fn severity_variants(value: Severity) {
    match value {
        Severity::Error | Severity::Warning => {}
    }
}
fn severity_traits()
where
    Severity: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Hash + Display,
{
}

fn file_traits()
where
    File: Send + Sync + Debug + PartialEq + Eq,
{
}
fn file_with_text(this: &File, text: &str) -> File {
    File::with_text(this, text)
}
fn file_path<'s>(this: &'s File) -> &'s Arc<Path> {
    File::path(this)
}
fn file_text<'s>(this: &'s File) -> &'s str {
    File::text(this)
}
fn file_parse<'s>(this: &'s File) -> &'s Parse {
    File::parse(this)
}
fn file_lines<'s>(this: &'s File) -> &'s Lines {
    File::lines(this)
}
fn file_diagnostics<'s>(this: &'s File) -> &'s [Diagnostic] {
    File::diagnostics(this)
}
fn file_items<'s>(this: &'s File) -> &'s [Item] {
    File::items(this)
}
fn file_queries<'s>(this: &'s File) -> impl Iterator<Item = &'s Item> {
    File::queries(this)
}
fn file_item_at<'s>(this: &'s File, offset: TextSize) -> Option<&'s Item> {
    File::item_at(this, offset)
}
fn file_uses_queues(this: &File) -> bool {
    File::uses_queues(this)
}
fn file_uses_std(this: &File) -> bool {
    File::uses_std(this)
}
fn file_above(this: &File, item: &Item) -> TextSize {
    File::above(this, item)
}
fn file_declared_variables<'s>(this: &'s File) -> impl Iterator<Item = (&'s Name, &'s Site)> {
    File::declared_variables(this)
}
fn file_printer(this: &File) -> Printer {
    File::printer(this)
}
fn file_uses_decimals(this: &File, item: &Item) -> bool {
    File::uses_decimals(this, item)
}
fn file_globals<'s>(this: &'s File) -> impl Iterator<Item = (&'s Name, &'s Global)> {
    File::globals(this)
}
fn file_global<'s>(this: &'s File, name: &str) -> Option<&'s Global> {
    File::global(this, name)
}
fn file_sites<'s>(this: &'s File, name: &str) -> &'s [Site] {
    File::sites(this, name)
}
fn file_definition<'s>(this: &'s File, name: &str) -> Option<&'s Definition> {
    File::definition(this, name)
}
fn file_link(this: &File, formula: Formula) -> Option<Query> {
    File::link(this, formula)
}
fn file_sources<'s>(this: &'s File) -> Vec<&'s File> {
    File::sources(this)
}
fn file_source<'s>(this: &'s File, path: &Path) -> Option<&'s File> {
    File::source(this, path)
}
fn file_imported_path<'s>(this: &'s File, item: &Item) -> Option<&'s Arc<Path>> {
    File::imported_path(this, item)
}

fn query_kind_variants(value: QueryKind) {
    match value {
        QueryKind::Solve | QueryKind::Assert => {}
    }
}
fn query_kind_traits()
where
    QueryKind: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Hash,
{
}
fn query_kind_keyword(this: QueryKind) -> &'static str {
    QueryKind::keyword(this)
}

fn item_traits()
where
    Item: Send + Sync + Clone + Debug + PartialEq + Eq,
{
}
fn item_start(this: &Item) -> TextSize {
    Item::start(this)
}
fn item_syntax<'s>(this: &'s Item) -> &'s Arc<ItemSyntax> {
    Item::syntax(this)
}
fn item_semantics<'s>(this: &'s Item) -> &'s Semantics {
    Item::semantics(this)
}
fn item_range(this: &Item) -> TextRange {
    Item::range(this)
}
fn item_keyword_range(this: &Item) -> TextRange {
    Item::keyword_range(this)
}
fn item_name<'s>(this: &'s Item) -> Option<&'s Name> {
    Item::name(this)
}
fn item_kind(this: &Item) -> Option<QueryKind> {
    Item::kind(this)
}
fn item_query_keyword(this: &Item) -> Option<&'static str> {
    Item::query_keyword(this)
}
fn item_query<'s>(this: &'s Item) -> Option<&'s Arc<Query>> {
    Item::query(this)
}
fn item_draft<'s>(this: &'s Item) -> Option<&'s Arc<Query>> {
    Item::draft(this)
}
fn item_fingerprint(this: &Item) -> Option<u64> {
    Item::fingerprint(this)
}

fn global_variants(value: Global) {
    match value {
        Global::Definition(a) => is::<Signature>(a),
        Global::Constant => {}
    }
}
fn global_traits()
where
    Global: Send + Sync + Clone + Debug + PartialEq + Eq,
{
}

fn signature_fields(Signature { indexed, parameters }: Signature) -> (bool, Vec<Sort>) {
    (indexed, parameters)
}
fn signature_traits()
where
    Signature: Send + Sync + Clone + Debug + PartialEq + Eq,
{
}
fn signature_as_sort(this: &Signature) -> Option<Sort> {
    Signature::as_sort(this)
}

fn site_fields(Site { path, item, range }: Site) -> (Arc<Path>, usize, TextRange) {
    (path, item, range)
}
fn site_traits()
where
    Site: Send + Sync + Clone + Debug + PartialEq + Eq,
{
}

fn meaning_variants(value: Meaning) {
    match value {
        Meaning::Variable(a) => is::<usize>(a),
        Meaning::Symbol(a) => is::<usize>(a),
        Meaning::Test(a) => is::<Test>(a),
        Meaning::Sort(a) => is::<Sort>(a),
        Meaning::Constant | Meaning::Definition | Meaning::Query | Meaning::Unknown => {}
    }
}
fn meaning_traits()
where
    Meaning: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Hash,
{
}

fn occurrence_fields(Occurrence { range, meaning }: Occurrence) -> (TextRange, Meaning) {
    (range, meaning)
}
fn occurrence_traits()
where
    Occurrence: Send + Sync + Clone + Copy + Debug + PartialEq + Eq,
{
}

fn origin_variants(value: Origin) {
    match value {
        Origin::Free | Origin::Quantifier | Origin::Parameter | Origin::Index | Origin::Let => {}
    }
}
fn origin_traits()
where
    Origin: Send + Sync + Clone + Copy + Debug + PartialEq + Eq,
{
}

fn semantics_traits()
where
    Semantics: Send + Sync + Debug + Default + PartialEq + Eq,
{
}
fn semantics_formula(this: &Semantics, expr: &fo_syntax::ast::Expr) -> Option<Formula> {
    Semantics::formula(this, expr)
}
fn semantics_term(this: &Semantics, expr: &fo_syntax::ast::Expr) -> Option<Term> {
    Semantics::term(this, expr)
}
fn semantics_binders(this: &Semantics, binders: &[fo_syntax::ast::Binder]) -> Option<(Vec<Binder>, Vec<Formula>)> {
    Semantics::binders(this, binders)
}
fn semantics_argument(this: &Semantics, expr: &fo_syntax::ast::Expr) -> Option<Argument> {
    Semantics::argument(this, expr)
}
fn semantics_has_error(this: &Semantics) -> bool {
    Semantics::has_error(this)
}
fn semantics_variables<'s>(this: &'s Semantics) -> &'s [Variable] {
    Semantics::variables(this)
}
fn semantics_occurrences<'s>(this: &'s Semantics) -> &'s [Occurrence] {
    Semantics::occurrences(this)
}
fn semantics_occurrences_in<'s>(this: &'s Semantics, range: TextRange) -> &'s [Occurrence] {
    Semantics::occurrences_in(this, range)
}
fn semantics_occurrence_at(this: &Semantics, offset: TextSize) -> Option<Occurrence> {
    Semantics::occurrence_at(this, offset)
}
fn semantics_meaning(this: &Semantics, name: &SyntaxToken) -> Meaning {
    Semantics::meaning(this, name)
}
fn semantics_builtin(this: &Semantics, name: &SyntaxToken) -> Option<Builtin> {
    Semantics::builtin(this, name)
}
fn semantics_variable(this: &Semantics, expr: &fo_syntax::ast::Expr) -> Option<usize> {
    Semantics::variable(this, expr)
}
fn semantics_is_formula(this: &Semantics, expr: &fo_syntax::ast::Expr) -> bool {
    Semantics::is_formula(this, expr)
}

fn variable_fields(
    Variable { name, origin, range, scope, declared, guarded, wildcard, inferred, used, .. }: Variable,
) -> (Name, Origin, TextRange, TextRange, Option<Sort>, bool, bool, Option<(Sort, TextRange)>, bool) {
    (name, origin, range, scope, declared, guarded, wildcard, inferred, used)
}
fn variable_traits()
where
    Variable: Send + Sync + Clone + Debug + PartialEq + Eq,
{
}
fn variable_sort(this: &Variable) -> Sort {
    Variable::sort(this)
}

fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    fo_analysis::closest(name, candidates)
}

fn load_alias<'a>(value: Load<'a>) -> &'a mut dyn FnMut(&Path) -> Result<String, String> {
    value
}

fn workspace_traits()
where
    Workspace: Send + Sync + Default,
{
}
fn workspace_counters(this: &Workspace) -> Counters {
    Workspace::counters(this)
}
fn workspace_set_text(this: &mut Workspace, path: &Path, text: &str) {
    Workspace::set_text(this, path, text)
}
fn workspace_reload(this: &mut Workspace, path: &Path, load: Load<'_>) {
    Workspace::reload(this, path, load)
}
fn workspace_reload_all(this: &mut Workspace, load: Load<'_>) {
    Workspace::reload_all(this, load)
}
fn workspace_contains(this: &Workspace, path: &Path) -> bool {
    Workspace::contains(this, path)
}
fn workspace_retain<'a>(this: &mut Workspace, roots: impl IntoIterator<Item = &'a Path>) {
    Workspace::retain(this, roots)
}
fn workspace_file(this: &mut Workspace, path: &Path, load: Load<'_>) -> Result<Arc<File>, String> {
    Workspace::file(this, path, load)
}

fn analyse(path: &Path, text: &str, load: Load<'_>) -> Arc<File> {
    fo_analysis::analyse(path, text, load)
}

fn analyse_text(text: &str) -> Arc<File> {
    fo_analysis::analyse_text(text)
}

const _: u64 = MAX_INDEX;

const _: usize = MAX_INSTANCES;

const _: usize = MAX_IMPORTS;
