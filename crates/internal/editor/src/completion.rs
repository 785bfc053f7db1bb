//! Completion: keywords, snippets, the names in scope, and `\forall` for `∀`.

use std::collections::BTreeSet;

use fo_analyzer::{File, Global, Item, Meaning, Origin, SORT_NAMES, TEST_NAMES};
use fo_core::{Sort, Test};
use fo_parser::ast::{Expr, Shape};
use fo_parser::{Edit, Kind, SyntaxToken, TextRange, TextSize};

use crate::cursor::{item_at, token_at, visible};
use crate::hover::{describe_sort, describe_test, doc};
use crate::signature::head;
use crate::{Markup, abbreviations, glossary, sorts};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    pub detail: String,
    pub doc: Option<Markup>,
    /// What to insert in a client without snippets.
    pub text: String,
    /// The same with tab stops, in the syntax of TextMate snippets.
    pub snippet: Option<String>,
}

/// In the order in which they are offered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum CompletionKind {
    Variable,
    Definition,
    Constant,
    Symbol,
    Sort,
    Keyword,
    Snippet,
    Character,
}

/// Each with its label, its snippet and what it is. Where the user types up to the end, the `;` is left to them,
/// since they would type it anyway.
const ITEMS: [(&str, &str, &str); 11] = [
    ("solve", "solve $0", "ask for a solved form"),
    ("assert", "assert $0", "a formula that must hold"),
    ("minimize", "minimize ${1:x} where $0", "the least value of a term"),
    ("maximize", "maximize ${1:x} where $0", "the greatest value of a term"),
    ("var", "var ${1:x}: ${0:num}", "sorts for the free variables"),
    ("def", "def ${1:name}(${2:x}) := $0", "a named formula"),
    ("def[k]", "def ${1:name}[0](${2:x}) := ${3:false};\ndef $1[k]($2) := ${0:$1[k - 1]($2)}", "a family of formulas"),
    ("const", "const $0", "symbols without arguments"),
    ("use std", "use std;", "add abs, min, max, floor, ceil and _"),
    ("use queues", "use queues;", "add the third sort"),
    ("import", "import \"$0\"", "another file's definitions"),
];

/// Whole items to fill in, in the same form.
const TEMPLATES: [(&str, &str, &str); 4] = [
    (
        "family",
        "def ${1:p}[0](${2:x}) := ${3:false};\ndef $1[k]($2) := ${0:$1[k - 1]($2)}",
        "a definition by recursion on an index",
    ),
    ("game", GAME, "the positions that win in at most k moves"),
    ("equivalent", "assert ${1:same}: (${2:p}) <-> (${0:q})", "assert that two formulas mean the same"),
    ("eliminate", "solve exists ${1:z}: num. ${0:x < $1 < y}", "eliminate a numeric variable"),
];

const GAME: &str = "def move(x, y) := ${1:x = s(y)};

def winning[0](x) := false;
def winning[k](x) := exists y. move(x, y) & forall z. move(y, z) -> winning[k - 1](z);

solve winning[${2:2}](x);";

const CONDITIONAL: (&str, &str, &str) = ("if", "if $1 then $2 else $0", "one of two formulas or terms");

const INFIX: [&str; 6] = ["and", "or", "xor", "in", "div", "mod"];

const FORMULAS: [(&str, &str, &str); 8] = [
    ("forall", "forall ${1:x}. $0", "for all"),
    ("exists", "exists ${1:x}. $0", "for some"),
    ("exists!", "exists! ${1:x}. $0", "for exactly one"),
    ("exists?", "exists? ${1:x}. $0", "for at most one"),
    ("let", "let ${1:name} := $2 in $0", "an abbreviation"),
    ("not", "not ", "negation"),
    ("true", "true", ""),
    ("false", "false", ""),
];

/// Stands for the word being typed, so that the parser shows what belongs there.
const MARKER: &str = "wordBeingTyped";

impl Completion {
    pub(crate) fn new(kind: CompletionKind, label: impl Into<String>, detail: impl Into<String>) -> Completion {
        let label = label.into();
        Completion { text: label.clone(), label, kind, detail: detail.into(), doc: None, snippet: None }
    }

    fn keyword((label, snippet, detail): (&str, &str, &str)) -> Completion {
        let kind = if label.contains('[') { CompletionKind::Snippet } else { CompletionKind::Keyword };
        let text = label.trim_end_matches("[k]").to_owned();
        Completion { text, snippet: Some(snippet.into()), ..Completion::new(kind, label, detail) }
    }

    /// Adds a tab stop for the index and for each argument.
    fn applied<'a>(self, indexed: bool, arguments: impl Iterator<Item = &'a str>) -> Completion {
        let stops: Vec<String> = arguments.zip(2..).map(|(name, stop)| format!("${{{stop}:{name}}}")).collect();
        let arguments = if stops.is_empty() && self.kind != CompletionKind::Symbol {
            String::new()
        } else {
            format!("({})", stops.join(", "))
        };
        Completion { snippet: Some(format!("{}{}{arguments}", self.label, if indexed { "[$1]" } else { "" })), ..self }
    }
}

/// What may be written at `offset`, and the range that it replaces.
pub fn completions(file: &File, offset: TextSize) -> (TextRange, Vec<Completion>) {
    let before = &file.text()[..offset.into()];
    let rest = before.trim_end_matches(|c: char| fo_parser::is_name(&format!("_{c}")));
    let escaped = rest.ends_with('\\') && !rest.ends_with("/\\");
    let range = TextRange::new(TextSize::of(rest) - TextSize::from(u32::from(escaped)), offset);
    let marked = file.with_text(&Edit::apply(file.text(), &[Edit::replace(range, MARKER)]));
    let place =
        item_at(&marked, range.start() + TextSize::from(1)).and_then(|(item, at)| Some((item, token_at(item, at)?)));
    let typing_number = file.text()[range].starts_with(|c: char| c.is_ascii_digit());
    let mut found = match place.filter(|(_, token)| token.kind() == Kind::Name && !typing_number) {
        None => Vec::new(),
        Some(_) if escaped => characters(),
        Some((item, token)) => at_name(&marked, item, &token),
    };
    if file.text()[offset.into()..].starts_with(['(', '[']) {
        found.iter_mut().filter(|it| it.kind < CompletionKind::Keyword).for_each(|it| it.snippet = None);
    }
    found.sort_by(|a, b| (a.kind, &a.label).cmp(&(b.kind, &b.label)));
    (range, found)
}

fn characters() -> Vec<Completion> {
    let entry = |(word, text): (&str, &str)| Completion {
        text: text.into(),
        ..Completion::new(CompletionKind::Character, format!("\\{word}"), text)
    };
    abbreviations::all().map(entry).collect()
}

/// What may stand where an item starts.
fn items() -> Vec<Completion> {
    let template = |entry: (&str, &str, &str)| Completion {
        kind: CompletionKind::Snippet,
        text: entry.1.split(' ').take(1).collect(),
        ..Completion::keyword(entry)
    };
    ITEMS.map(Completion::keyword).into_iter().chain(TEMPLATES.map(template)).collect()
}

fn starts_line(token: &SyntaxToken) -> bool {
    token.prev_token().is_some_and(|space| space.kind() == Kind::Whitespace && space.text().contains(['\n', '\r']))
}

fn at_name(file: &File, item: &Item, token: &SyntaxToken) -> Vec<Completion> {
    let keywords = |words: &[&str]| {
        words.iter().map(|word| Completion::new(CompletionKind::Keyword, *word, "")).collect::<Vec<_>>()
    };
    let Some(parent) = token.parent() else { return Vec::new() };
    let earlier =
        std::iter::successors(token.prev_token(), SyntaxToken::prev_token).filter(|it| !it.kind().is_trivia());
    let earlier: Vec<SyntaxToken> = earlier.collect();
    let ends_operand = |last: &SyntaxToken| {
        let owner = last.parent().map(|it| it.kind());
        last.kind().ends_operand()
            && !matches!(owner, Some(Kind::Binders | Kind::SortName | Kind::ConstItem | Kind::DefItem))
    };
    let follows_operand = earlier.first().is_some_and(ends_operand) && parent.kind() != Kind::Binders;
    // An item may still lack its `;`.
    let next_item = || if starts_line(token) { items() } else { Vec::new() };
    match parent.kind() {
        _ if token.text_range().start() + item.start() == item.range().start() => items(),
        _ if follows_operand => [keywords(&INFIX), keywords(awaited(&earlier).as_slice()), next_item()].concat(),
        Kind::Binders if item.syntax().kind() == Kind::VarItem => next_item(),
        Kind::UseItem => keywords(&["queues", "std"]),
        Kind::SortName => {
            let sorts = SORT_NAMES.into_iter().filter(|(_, sort)| *sort != Sort::Queue || file.uses_queues());
            let plain = sorts.map(|(name, sort)| (name, describe_sort(sort)));
            let whole = glossary::builtins(file)
                .filter(|(_, it)| it.is_sort())
                .map(|(name, it)| (name, glossary::builtin(it).1));
            let is_sort = |global: &Global| matches!(global, Global::Definition(it) if it.as_sort().is_some());
            let defined = file.globals().filter(|(_, global)| is_sort(global));
            let defined = defined.map(|(name, _)| (name.as_str(), "The values that satisfy this definition."));
            let sorts = plain.chain(whole).chain(defined);
            sorts.map(|(name, meaning)| Completion::new(CompletionKind::Sort, name, meaning)).collect()
        }
        _ => Expr::cast(parent)
            .filter(|it| it.kind() != Kind::LetExpr)
            .map_or(Vec::new(), |expr| operands(file, item, &expr)),
    }
}

/// The `then`, `else` or `where` that may follow the `earlier` tokens of an item, which come last first.
fn awaited(earlier: &[SyntaxToken]) -> Option<&'static str> {
    let mut open: Vec<Option<&str>> = Vec::new();
    for token in earlier.iter().rev() {
        match (token.kind(), token.text()) {
            (Kind::Minimize | Kind::Maximize, _) => open.push(Some("where")),
            (_, "if") => open.push(Some("then")),
            (kind, _) if kind.is_opener() => open.push(None),
            (kind, _) if kind.is_closer() => {
                open.truncate(open.iter().rposition(Option::is_none).unwrap_or(open.len()))
            }
            (_, word) if open.last() == Some(&Some(word)) => {
                open.pop();
                open.extend((word == "then").then_some(Some("else")));
            }
            _ => {}
        }
    }
    open.pop()?
}

fn operands(file: &File, item: &Item, expr: &Expr) -> Vec<Completion> {
    let around = std::iter::successors(expr.parent(), Expr::parent).find(|parent| parent.kind() != Kind::ParenExpr);
    let semantics = item.semantics();
    let in_term = around.is_some_and(|it| match it.shape() {
        Shape::Apply { name, .. } => {
            matches!(semantics.meaning(&name), Meaning::Symbol(_) | Meaning::Test(_))
                || semantics.builtin(&name).is_some()
        }
        Shape::If { .. } | Shape::Member { .. } => false,
        _ => it.kind() == Kind::CompareExpr || !semantics.is_formula(&it),
    });
    let visible = visible(item, TextRange::empty(expr.range().start()));
    let variables = visible.values().map(|index| &item.semantics().variables()[*index]);
    let known = variables.filter(|it| !(it.name.contains(MARKER) || it.wildcard || in_term && it.sort() == Sort::Prop));
    let variable = |it: &fo_analyzer::Variable| {
        let free = if it.origin == Origin::Free { ", free" } else { "" };
        Completion::new(CompletionKind::Variable, it.name.as_str(), format!("{}{free}", sorts::written(file, item, it)))
    };
    let mut found: Vec<Completion> = known.map(variable).collect();
    let declared = file.declared_variables().filter(|(name, _)| item.kind().is_some() && !visible.contains_key(name));
    found.extend(declared.map(|(name, _)| Completion::new(CompletionKind::Variable, name.as_str(), "var")));
    for (name, builtin) in glossary::builtins(file).filter(|(_, builtin)| builtin.is_function() || !in_term) {
        let (parameters, meaning) = glossary::builtin(builtin);
        found.push(
            Completion::new(CompletionKind::Definition, name, meaning).applied(false, parameters.iter().copied()),
        );
    }
    found.push(Completion::keyword(CONDITIONAL));
    for (name, global) in file.globals().filter(|(name, _)| !visible.contains_key(name)) {
        let completion = match (global, head(file, name)) {
            (Global::Constant, _) => Completion::new(CompletionKind::Constant, name.as_str(), "const"),
            (Global::Definition(signature), Some(head)) if !in_term => {
                let completion = Completion::new(CompletionKind::Definition, name.as_str(), &head.label);
                completion.applied(signature.indexed, head.names.iter().map(String::as_str))
            }
            _ => continue,
        };
        found.push(Completion { doc: doc(file, name).map(|doc| Markup::default().quote(Some(doc))), ..completion });
    }
    for (name, arity) in symbols(file) {
        let completion = Completion::new(CompletionKind::Symbol, name, format!("tree symbol of arity {arity}"));
        found.push(completion.applied(false, std::iter::repeat_n("_", arity)));
    }
    if !in_term {
        let tests = TEST_NAMES.into_iter().filter(|(_, test)| *test != Test::Queue || file.uses_queues());
        let test = |(name, test)| {
            Completion::new(CompletionKind::Definition, name, describe_test(test)).applied(false, ["t"].into_iter())
        };
        found.extend(tests.map(test).chain(FORMULAS.map(Completion::keyword)));
    }
    found
}

/// The tree symbols that the file and its imports use.
fn symbols(file: &File) -> BTreeSet<(&str, usize)> {
    let items = file.sources().into_iter().flat_map(File::items);
    let occurrences = items.flat_map(|item| item.semantics().occurrences().iter().map(move |it| (item, it)));
    let symbols = occurrences.filter_map(|(item, it)| match it.meaning {
        Meaning::Symbol(arity) => Some((&item.syntax().text()[it.range], arity)),
        _ => None,
    });
    symbols.filter(|(name, _)| !name.contains(MARKER)).collect()
}
