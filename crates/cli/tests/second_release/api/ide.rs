//! All that `fo-ide` offers.

use fo_analysis::Diagnostic;
use fo_analysis::File;
use fo_analysis::Item;
use fo_analysis::Label;
use fo_ide::*;
use fo_logic::Formula;
use fo_logic::Notation;
use fo_logic::Printer;
use fo_logic::Query;
use fo_logic::Sort;
use fo_solver::Answer;
use fo_solver::Form;
use fo_solver::Limits;
use fo_syntax::Edit;
use fo_syntax::Fix;
use fo_syntax::TextRange;
use fo_syntax::TextSize;
use std::fmt::Debug;
use std::ops::Range;
use std::path::Path;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use super::is;

fn finished_abbreviations(file: &File, cursor: TextSize) -> Vec<Edit> {
    fo_ide::finished_abbreviations(file, cursor)
}

fn action_fields(Action { id, title, kind, disabled }: Action) -> (&'static str, String, ActionKind, Option<String>) {
    (id, title, kind, disabled)
}
fn action_traits()
where
    Action: Send + Sync + Clone + Debug + PartialEq + Eq,
{
}

fn action_kind_variants(value: ActionKind) {
    match value {
        ActionKind::Rewrite | ActionKind::Inline | ActionKind::Extract => {}
    }
}
fn action_kind_traits()
where
    ActionKind: Send + Sync + Clone + Copy + Debug + PartialEq + Eq,
{
}

fn actions(file: &File, range: TextRange) -> Vec<Action> {
    fo_ide::actions(file, range)
}

fn resolve_action(file: &File, range: TextRange, id: &str, limits: &Limits) -> Result<Vec<Edit>, String> {
    fo_ide::resolve_action(file, range, id, limits)
}

fn resolve_action_for(
    file: &File,
    range: TextRange,
    id: &str,
    form: Form,
    limits: &Limits,
) -> Result<Vec<Edit>, String> {
    fo_ide::resolve_action_for(file, range, id, form, limits)
}

fn answers_hints(this: &Answers<'_>, range: TextRange) -> Vec<Hint> {
    Answers::hints(this, range)
}
fn answers_lenses(this: &Answers<'_>, range: TextRange) -> Vec<Lens> {
    Answers::lenses(this, range)
}
fn answers_needs_lens(this: &Answers<'_>, item: &Item) -> bool {
    Answers::needs_lens(this, item)
}
fn answers_commands(this: &Answers<'_>, item: &Item) -> Vec<Lens> {
    Answers::commands(this, item)
}
fn answers_problems(this: &Answers<'_>, view: &[TextRange]) -> Vec<Problem> {
    Answers::problems(this, view)
}
fn answers_fixes(this: &Answers<'_>, range: TextRange) -> Vec<(Problem, Fix)> {
    Answers::fixes(this, range)
}
fn answers_report(this: &Answers<'_>, item: &Item) -> Report {
    Answers::report(this, item)
}
fn answers_new<'a>(file: &'a File, options: &'a Options, states: &'a dyn Fn(&Item) -> State) -> Answers<'a> {
    Answers::new(file, options, states)
}
fn answers_with_form<'a>(this: Answers<'a>, form: Form) -> Answers<'a> {
    Answers::with_form(this, form)
}
fn answers_state<'a>(this: &Answers<'a>, item: &Item) -> State {
    Answers::state(this, item)
}
fn answers_printer<'s, 'a>(this: &'s Answers<'a>, item: &Item) -> &'s Printer {
    Answers::printer(this, item)
}
fn answers_hover(this: &Answers<'_>, offset: TextSize, limits: &Limits) -> Option<(TextRange, Markup)> {
    Answers::hover(this, offset, limits)
}
fn answers_subject(this: &Answers<'_>, selection: TextRange) -> Option<Subject> {
    Answers::subject(this, selection)
}

fn hint_fields(Hint { offset, kind, label, tooltip }: Hint) -> (TextSize, HintKind, String, Markup) {
    (offset, kind, label, tooltip)
}
fn hint_traits()
where
    Hint: Send + Sync + Clone + Debug + PartialEq + Eq,
{
}

fn hint_kind_variants(value: HintKind) {
    match value {
        HintKind::Answer(a) => is::<TextSize>(a),
        HintKind::Sort => {}
    }
}
fn hint_kind_traits()
where
    HintKind: Send + Sync + Clone + Copy + Debug + PartialEq + Eq,
{
}

fn lens_fields(Lens { range, kind, title }: Lens) -> (TextRange, LensKind, &'static str) {
    (range, kind, title)
}
fn lens_traits()
where
    Lens: Send + Sync + Clone + Debug + PartialEq + Eq,
{
}

fn lens_kind_variants(value: LensKind) {
    match value {
        LensKind::Solve | LensKind::Cancel | LensKind::ShowAnswer | LensKind::Explain => {}
    }
}
fn lens_kind_traits()
where
    LensKind: Send + Sync + Clone + Copy + Debug + PartialEq + Eq,
{
}

fn level_variants(value: Level) {
    match value {
        Level::Error | Level::Warning | Level::Note => {}
    }
}
fn level_traits()
where
    Level: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord,
{
}

fn options_fields(
    Options { notation, answer_hints, sort_hints, hint_length }: Options,
) -> (Option<Notation>, bool, bool, usize) {
    (notation, answer_hints, sort_hints, hint_length)
}
fn options_traits()
where
    Options: Send + Sync + Clone + Debug + PartialEq + Default,
{
}

fn problem_fields(
    Problem { code, level, message, range, labels }: Problem,
) -> (&'static str, Level, String, TextRange, Vec<Label>) {
    (code, level, message, range, labels)
}
fn problem_traits()
where
    Problem: Send + Sync + Clone + Debug + PartialEq + Eq + From<&'static Diagnostic>,
{
}

fn report_fields(
    Report { state, verdict, solved, example, counterexample, derived, reason, markup }: Report,
) -> (
    &'static str,
    Option<String>,
    Option<String>,
    Option<String>,
    Option<String>,
    Option<String>,
    Option<String>,
    Markup,
) {
    (state, verdict, solved, example, counterexample, derived, reason, markup)
}
fn report_traits()
where
    Report: Send + Sync + Clone + Debug + Default + PartialEq + Eq,
{
}

fn solution_fields(Solution { answer, limit, .. }: Solution) -> (Answer, Duration) {
    (answer, limit)
}
fn solution_traits()
where
    Solution: Send + Sync + Clone + Debug,
{
}
fn solution_new(answer: Answer, limit: Duration) -> Solution {
    Solution::new(answer, limit)
}
fn solution_with_time_used(this: Solution, has_used_its_time: bool) -> Solution {
    Solution::with_time_used(this, has_used_its_time)
}
fn solution_is_out_of_time(this: &Solution) -> bool {
    Solution::is_out_of_time(this)
}
fn solution_with_blame(this: &Solution, value1: &File, item: &Item, limits: &Limits) -> Option<Solution> {
    Solution::with_blame(this, value1, item, limits)
}

fn standing_variants(value: Standing) {
    match value {
        Standing::Answered | Standing::Holds | Standing::Fails | Standing::Pending | Standing::Unsolved => {}
        _ => {}
    }
}
fn standing_traits()
where
    Standing: Send + Sync + Clone + Copy + Debug + PartialEq + Eq,
{
}
fn standing_of(item: &Item, state: &State) -> Standing {
    Standing::of(item, state)
}

fn state_variants(value: State) {
    match value {
        State::Pending { long } => is::<bool>(long),
        State::Solved(a) => is::<Arc<Solution>>(a),
        State::Broken | State::Idle => {}
    }
}
fn state_traits()
where
    State: Send + Sync + Clone + Debug,
{
}
fn state_is_cut_short(this: &State) -> bool {
    State::is_cut_short(this)
}

fn completion_fields(
    Completion { label, kind, detail, doc, text, snippet }: Completion,
) -> (String, CompletionKind, String, Option<Markup>, String, Option<String>) {
    (label, kind, detail, doc, text, snippet)
}
fn completion_traits()
where
    Completion: Send + Sync + Clone + Debug + PartialEq + Eq,
{
}

fn completion_kind_variants(value: CompletionKind) {
    match value {
        CompletionKind::Variable
        | CompletionKind::Definition
        | CompletionKind::Constant
        | CompletionKind::Symbol
        | CompletionKind::Sort
        | CompletionKind::Keyword
        | CompletionKind::Snippet
        | CompletionKind::Character => {}
    }
}
fn completion_kind_traits()
where
    CompletionKind: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord,
{
}

fn completions(file: &File, offset: TextSize) -> (TextRange, Vec<Completion>) {
    fo_ide::completions(file, offset)
}

fn quick_fixes(file: &File, range: TextRange) -> Vec<(Option<&Diagnostic>, Fix)> {
    fo_ide::quick_fixes(file, range)
}

fn highlight_fields(Highlight { range, tag, declaration }: Highlight) -> (TextRange, Tag, bool) {
    (range, tag, declaration)
}
fn highlight_traits()
where
    Highlight: Send + Sync + Clone + Copy + Debug + PartialEq + Eq,
{
}

fn tag_variants(value: Tag) {
    match value {
        Tag::Free(a) => is::<Sort>(a),
        Tag::Bound(a) => is::<Sort>(a),
        Tag::Parameter(a) => is::<Sort>(a),
        Tag::Constant
        | Tag::Symbol
        | Tag::Definition
        | Tag::BuiltIn
        | Tag::Sort
        | Tag::QueryName
        | Tag::Keyword
        | Tag::Operator
        | Tag::Number
        | Tag::String
        | Tag::Comment
        | Tag::DocComment => {}
    }
}
fn tag_traits()
where
    Tag: Send + Sync + Clone + Copy + Debug + PartialEq + Eq,
{
}

fn highlights(file: &File, range: TextRange) -> impl Iterator<Item = Highlight> {
    fo_ide::highlights(file, range)
}

fn markup_traits()
where
    Markup: Send + Sync + Clone + Debug + Default + PartialEq + Eq,
{
}
fn markup_markdown(this: &Markup) -> String {
    Markup::markdown(this)
}
fn markup_plain(this: &Markup) -> String {
    Markup::plain(this)
}

fn imports_after_move(file: &File, moved: &dyn Fn(&Path) -> Option<PathBuf>) -> Vec<Edit> {
    fo_ide::imports_after_move(file, moved)
}

fn location_fields(Location { path, range, declaration }: Location) -> (Arc<Path>, TextRange, bool) {
    (path, range, declaration)
}
fn location_traits()
where
    Location: Send + Sync + Clone + Debug + PartialEq + Eq,
{
}

fn definitions(file: &File, offset: TextSize) -> Vec<Location> {
    fo_ide::definitions(file, offset)
}

fn is_global(file: &File, offset: TextSize) -> bool {
    fo_ide::is_global(file, offset)
}

fn references(file: &File, offset: TextSize, project: &[Arc<File>]) -> Vec<Location> {
    fo_ide::references(file, offset, project)
}

fn fold_fields(Fold { range, comment }: Fold) -> (TextRange, bool) {
    (range, comment)
}
fn fold_traits()
where
    Fold: Send + Sync + Clone + Copy + Debug + PartialEq + Eq,
{
}

fn symbol_fields(
    Symbol { name, kind, detail, range, focus }: Symbol,
) -> (String, SymbolKind, String, TextRange, TextRange) {
    (name, kind, detail, range, focus)
}
fn symbol_traits()
where
    Symbol: Send + Sync + Clone + Debug + PartialEq + Eq,
{
}

fn symbol_kind_variants(value: SymbolKind) {
    match value {
        SymbolKind::Definition | SymbolKind::Constant | SymbolKind::Query | SymbolKind::UnnamedQuery => {}
    }
}
fn symbol_kind_traits()
where
    SymbolKind: Send + Sync + Clone + Copy + Debug + PartialEq + Eq,
{
}

fn folds(file: &File) -> Vec<Fold> {
    fo_ide::folds(file)
}

fn selection_ranges(file: &File, offset: TextSize) -> Vec<TextRange> {
    fo_ide::selection_ranges(file, offset)
}

fn symbols(file: &File) -> Vec<Symbol> {
    fo_ide::symbols(file)
}

fn prepare_rename(file: &File, offset: TextSize) -> Result<TextRange, String> {
    fo_ide::prepare_rename(file, offset)
}

fn rename(file: &File, offset: TextSize, new: &str, project: &[Arc<File>]) -> Result<Vec<Location>, String> {
    fo_ide::rename(file, offset, new, project)
}

fn signature_help_fields(
    SignatureHelp { label, parameters, active, doc }: SignatureHelp,
) -> (String, Vec<Range<usize>>, usize, Option<Markup>) {
    (label, parameters, active, doc)
}
fn signature_help_traits()
where
    SignatureHelp: Send + Sync + Clone + Debug + PartialEq + Eq,
{
}

fn signature_help(file: &File, offset: TextSize) -> Option<SignatureHelp> {
    fo_ide::signature_help(file, offset)
}

fn subject_fields(
    Subject { kind, range, source, query, given, printer, form, .. }: Subject,
) -> (SubjectKind, TextRange, String, Query, Formula, Printer, Form) {
    (kind, range, source, query, given, printer, form)
}
fn subject_traits()
where
    Subject: Send + Sync + Clone + Debug,
{
}
fn subject_assumption(this: &Subject) -> Formula {
    Subject::assumption(this)
}
fn subject_solve(this: &Subject, limits: &Limits) -> Answer {
    Subject::solve(this, limits)
}

fn subject_kind_variants(value: SubjectKind) {
    match value {
        SubjectKind::Subformula | SubjectKind::Definition => {}
    }
}
fn subject_kind_traits()
where
    SubjectKind: Send + Sync + Clone + Copy + Debug + PartialEq + Eq,
{
}
