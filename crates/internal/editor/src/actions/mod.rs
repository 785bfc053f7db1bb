//! Code actions on the selected subformula, or else on one around the cursor.
//!
//! Listing them is cheap, and says which are disabled and why. Edits are made on resolve, and no action gives
//! edits that would bring an error.

mod conjunctive;
mod contrapositive;
mod de_morgan;
mod disjunctive;
mod exclusive;
mod extract;
mod inline;
mod linear;
mod miniscope;
mod negation;
mod normalised;
mod notation;
mod prenex;
mod remove_arrows;
mod simplify;
mod solved_form;
pub(crate) mod splice;

use fo_analyzer::{File, Item};
use fo_core::Formula;
use fo_core::rewrite::{MAX_REWRITE_NODES, Refusal, Rewriter, flatten};
use fo_engine::{Form, Limits};
use fo_parser::ast::Expr;
use fo_parser::{Edit, Kind, TextRange, TextSize};

use crate::cursor::{exprs_around, item_at, ranged_tokens, source, token_at};
use crate::focus::Focus;
use crate::trial;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Action {
    /// What [`resolve_action`] takes.
    pub id: &'static str,
    pub title: String,
    pub kind: ActionKind,
    /// Why it cannot be applied.
    pub disabled: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionKind {
    Rewrite,
    Inline,
    Extract,
}

type Edits = Result<Vec<Edit>, String>;

enum Work<'a> {
    Rewriting(Box<dyn FnOnce() -> Edits + 'a>),
    Solving(Box<dyn FnOnce(&Limits) -> Edits + 'a>),
}

/// An action that applies here: its title, and how to make its edits or why that cannot be done.
struct Offer<'a> {
    title: String,
    work: Result<Work<'a>, String>,
}

type Handler = for<'a> fn(&'a Context<'a>) -> Option<Offer<'a>>;

const HANDLERS: [(&str, ActionKind, Handler); 17] = [
    ("simplify", ActionKind::Rewrite, simplify::offer),
    ("solved-form", ActionKind::Rewrite, solved_form::offer),
    ("negation-normal-form", ActionKind::Rewrite, negation::offer),
    ("conjunctive-normal-form", ActionKind::Rewrite, conjunctive::offer),
    ("disjunctive-normal-form", ActionKind::Rewrite, disjunctive::offer),
    ("exclusive-or-normal-form", ActionKind::Rewrite, exclusive::offer),
    ("prenex-form", ActionKind::Rewrite, prenex::offer),
    ("normalised-form", ActionKind::Rewrite, normalised::offer),
    ("push-quantifiers", ActionKind::Rewrite, miniscope::offer),
    ("de-morgan", ActionKind::Rewrite, de_morgan::offer),
    ("contrapositive", ActionKind::Rewrite, contrapositive::offer),
    ("remove-arrows", ActionKind::Rewrite, remove_arrows::offer),
    ("linear", ActionKind::Rewrite, linear::offer),
    ("inline", ActionKind::Inline, inline::offer),
    ("extract", ActionKind::Extract, extract::offer),
    ("unicode", ActionKind::Rewrite, notation::to_unicode),
    ("ascii", ActionKind::Rewrite, notation::to_ascii),
];

/// An action that does not apply under the cursor looks this many formulas outward, while they have
/// at most this many bytes.
const CLIMB: (usize, u32) = (8, 4000);

/// A formula of more bytes than this is taken to be past a rewrite's budget, so that listing stays quick.
const LARGEST: u32 = 20 * MAX_REWRITE_NODES as u32;

/// Listing tries each rewrite out in a file of up to this many items, on an item of up to this many bytes.
/// Elsewhere that would be slow, so a faulty one is refused only when it is chosen.
const TRIED: (usize, usize) = (500, 2000);

/// The actions for a selection, or for a cursor where `range` is empty. The likeliest comes first.
pub fn actions(file: &File, range: TextRange) -> Vec<Action> {
    let Some(context) = Context::new(file, range) else { return Vec::new() };
    let is_small = file.items().len() <= TRIED.0 && source(context.item).len() <= TRIED.1;
    let action = |(id, kind, handler): (_, _, Handler)| {
        let Offer { title, work } = handler(&context)?;
        let disabled = match work {
            Ok(Work::Rewriting(rewrite)) if is_small => checked(file, rewrite()).err(),
            work => work.err(),
        };
        Some(Action { id, kind, title, disabled })
    };
    let mut actions: Vec<Action> = HANDLERS.into_iter().filter_map(action).collect();
    let likeliest = context.focus().map(|focus| likeliest(&focus.formula));
    actions.sort_by_key(|action| (action.disabled.is_some(), Some(action.id) != likeliest));
    actions
}

/// The action that one most often wants on a formula of this kind.
fn likeliest(formula: &Formula) -> &'static str {
    match formula {
        Formula::Call(_) => "inline",
        Formula::Quantified(..) | Formula::Let(..) => "solved-form",
        Formula::Not(inner) if matches!(**inner, Formula::And(_) | Formula::Or(_)) => "de-morgan",
        Formula::Not(_) => "negation-normal-form",
        Formula::Implies(..) | Formula::Iff(..) => "remove-arrows",
        Formula::Compare(..) => "linear",
        _ => "simplify",
    }
}

/// The edits of one of [`actions`], or why it cannot be applied.
pub fn resolve_action(file: &File, range: TextRange, id: &str, limits: &Limits) -> Result<Vec<Edit>, String> {
    resolve_action_for(file, range, id, Form::Short, limits)
}

/// As [`resolve_action`], with the form that "Replace with solved form" writes.
pub fn resolve_action_for(
    file: &File,
    range: TextRange,
    id: &str,
    form: Form,
    limits: &Limits,
) -> Result<Vec<Edit>, String> {
    let stale = || "this action does not apply here".to_owned();
    let context = Context { form, ..Context::new(file, range).ok_or_else(stale)? };
    let (_, _, handler) = HANDLERS.into_iter().find(|(name, ..)| *name == id).ok_or_else(stale)?;
    let edits = match handler(&context).ok_or_else(stale)?.work? {
        Work::Rewriting(rewrite) => rewrite(),
        Work::Solving(solve) => solve(limits),
    };
    checked(file, edits)
}

fn checked(file: &File, edits: Edits) -> Edits {
    edits.and_then(|edits| trial::check(file, &edits).map(|()| edits))
}

struct Context<'a> {
    item: &'a Item,
    /// The selection without the space around it, within the item; `None` for a bare cursor.
    selection: Option<TextRange>,
    /// The subformula to act on, then for a bare cursor those around it.
    foci: Vec<(Focus<'a>, Rewriter)>,
    form: Form,
}

impl<'a> Context<'a> {
    fn new(file: &'a File, range: TextRange) -> Option<Context<'a>> {
        let text = &file.text()[range];
        let start = range.start() + TextSize::of(text) - TextSize::of(text.trim_start());
        let range = TextRange::at(start, TextSize::of(text.trim()));
        let (item, offset) = match file.parse().item_index(start).map(|index| &file.items()[index]) {
            Some(item) if item.range().contains(start) => (item, start - item.start()),
            _ => item_at(file, start)?,
        };
        let tokens =
            ranged_tokens(item.syntax().text(), 0.into()).filter(|(kind, _)| !kind.is_trivia()).map(|(_, it)| it);
        let selected =
            |token: &TextRange| !range.is_empty() && token.end() > offset && token.start() < offset + range.len();
        let selection = tokens.filter(selected).reduce(TextRange::cover);
        if selection.is_none() && !item.range().contains_inclusive(start) {
            return None;
        }
        let around: Vec<Expr> = match selection {
            Some(selection) => {
                item.syntax().node().covering_element(selection).ancestors().filter_map(Expr::cast).collect()
            }
            None => exprs_around(&token_at(item, offset)?).collect(),
        };
        let mut formulas: Vec<Expr> =
            around.into_iter().chain(item.syntax().ast().body()).map(|it| it.unwrapped()).collect();
        formulas.retain(|expr| expr.kind() != Kind::MissingExpr && item.semantics().is_formula(expr));
        formulas.dedup();
        let near = |(level, expr): &(usize, &Expr)| {
            *level == 0 || selection.is_none() && *level < CLIMB.0 && expr.range().len() <= CLIMB.1.into()
        };
        let foci = formulas.iter().enumerate().take_while(near).filter_map(|(_, expr)| {
            let focus = Focus::new(file, item, expr)?;
            let focus = selection.into_iter().fold(focus, Focus::narrow);
            let rewriter = focus.rewriter();
            Some((focus, rewriter))
        });
        Some(Context { item, selection, foci: foci.collect(), form: Form::Short })
    }

    fn focus(&self) -> Option<&Focus<'a>> {
        self.foci.first().map(|(focus, _)| focus)
    }

    /// Offers `rewrite` on the innermost focus that it changes.
    fn rewrite(
        &'a self,
        title: &str,
        rewrite: impl Fn(&mut Rewriter, &Formula) -> Result<Formula, Refusal>,
    ) -> Option<Offer<'a>> {
        self.rewrite_with(title, |focus, rewriter| match rewrite(rewriter, &focus.formula) {
            Ok(formula) if flatten(&formula) == flatten(&focus.formula) => None,
            outcome => Some(Offer::replace(title, focus, outcome.map_err(|refusal| refusal.to_string()))),
        })
    }

    /// What `offer` makes of the innermost focus for which it has something.
    fn rewrite_with(
        &'a self,
        title: &str,
        offer: impl Fn(&'a Focus<'a>, &mut Rewriter) -> Option<Offer<'a>>,
    ) -> Option<Offer<'a>> {
        if self.focus()?.range.len() > LARGEST.into() {
            return Some(Offer::disabled(title, Refusal::TooLarge.to_string()));
        }
        self.foci.iter().find_map(|(focus, rewriter)| offer(focus, &mut rewriter.clone()))
    }
}

impl<'a> Offer<'a> {
    fn new(title: impl Into<String>, rewrite: impl FnOnce() -> Edits + 'a) -> Offer<'a> {
        Offer { title: title.into(), work: Ok(Work::Rewriting(Box::new(rewrite))) }
    }

    fn solving(title: &str, solve: impl FnOnce(&Limits) -> Edits + 'a) -> Offer<'a> {
        Offer { title: title.into(), work: Ok(Work::Solving(Box::new(solve))) }
    }

    fn disabled(title: impl Into<String>, why: String) -> Offer<'a> {
        Offer { title: title.into(), work: Err(why) }
    }

    fn replace(title: &str, focus: &'a Focus, formula: Result<Formula, String>) -> Offer<'a> {
        match formula {
            Ok(formula) => Offer::new(title, move || splice::replace(focus, &formula)),
            Err(why) => Offer::disabled(title, why),
        }
    }
}
