//! Errors for notation that parses, but that comes from another tool. Each names the `.fo` spelling.

use fo_core::{Name, Sort};
use fo_parser::ast::{Expr, Shape};
use fo_parser::{Edit, Fix, Kind, SyntaxToken, TextRange};

use super::state::{Known, Resolver, Role};
use crate::diagnostic::{Code, Finding};
use crate::header::name_of;

impl Resolver<'_> {
    /// Reports `expr` if it is such notation, and then resolves its parts as they were meant.
    pub(super) fn is_foreign(&mut self, expr: &Expr, role: Role) -> bool {
        let finding = match (expr.kind(), role) {
            (Kind::CompareExpr, Role::Formula) => self.compared_formulas(expr),
            (Kind::NegateExpr, Role::Formula) => turnstile(expr),
            (Kind::ImpliesExpr, Role::Term) => self.function_type(expr),
            (Kind::QueueExpr, _) => list_tail(expr, self.scope.queues),
            (Kind::TupleExpr | Kind::PowerExpr | Kind::IfExpr, _) => self.misread(expr, role),
            _ => None,
        };
        let Some(finding) = finding else { return false };
        let known = self.out.findings.len();
        expr.children().iter().for_each(|part| self.either(part));
        self.out.findings.truncate(known);
        self.report(finding);
        true
    }

    /// `(p, q)`, `p ^ q` or `if c then 1 else 2 = x`
    fn misread(&mut self, expr: &Expr, role: Role) -> Option<Finding> {
        let operators = |kind: Kind| expr.tokens().filter(move |token| token.kind() == kind);
        match (expr.shape(), role) {
            (Shape::Tuple(parts), Role::Formula) if self.own_role(&parts[0]) != Some(Role::Term) => {
                let edits = operators(Kind::Comma).map(|comma| Edit::replace(comma.text_range(), " &")).collect();
                let comma = operators(Kind::Comma).next()?.text_range();
                let finding = Finding::new(Code::ForeignOperator, comma, "a comma does not join formulas: write `&`");
                Some(finding.fix(Some(Fix { title: "Write `&`".into(), edits })))
            }
            (Shape::Power { exponent, .. }, Role::Formula) if self.own_role(&exponent) != Some(Role::Term) => {
                let message = "`^` is a power: conjunction is `&`, and exclusive or is `xor`";
                Some(Finding::new(Code::ForeignOperator, expr.tokens().next()?.text_range(), message))
            }
            (Shape::If { yes, no, .. }, _) => {
                let swallowed =
                    matches!(no.kind(), Kind::CompareExpr | Kind::AndExpr | Kind::OrExpr | Kind::ImpliesExpr);
                if !swallowed || role == Role::Formula && self.own_role(&yes) != Some(Role::Term) {
                    return None;
                }
                let mut branch = no.clone();
                while (Kind::ImpliesExpr..=Kind::CompareExpr).contains(&branch.kind()) {
                    branch = branch.children().first()?.clone();
                }
                let edits = vec![Edit::insert(expr.range().start(), "("), Edit::insert(branch.range().end(), ")")];
                let message = "the last branch of an `if` reaches as far right as it can: put the `if` in parentheses";
                let fix = Fix { title: "Add parentheses".into(), edits };
                Some(Finding::new(Code::FormulaAsTerm, no.range(), message).fix(Some(fix)))
            }
            _ => None,
        }
    }

    /// `p = true`
    fn compared_formulas(&mut self, expr: &Expr) -> Option<Finding> {
        let operator = expr.tokens().next().filter(|token| matches!(token.kind(), Kind::Eq | Kind::Ne))?;
        let sides: [Expr; 2] = expr.children().try_into().ok()?;
        let is_written_formula =
            |side: &Expr| (Kind::QuantifiedExpr..=Kind::CompareExpr).contains(&side.unwrapped().kind());
        let truth = sides.iter().position(|side| side.kind() == Kind::BoolExpr);
        if truth.is_none() && !sides.iter().all(is_written_formula)
            || sides.iter().any(|side| self.own_role(side) == Some(Role::Term))
            || sides.iter().all(|side| side.unwrapped().kind() == Kind::ImpliesExpr && self.may_be_type(side))
        {
            return None;
        }
        let equal = operator.kind() == Kind::Eq;
        let right = match truth.map(|truth| (sides[truth].shape(), sides[1 - truth].node())) {
            Some((Shape::Bool(value), other)) => format!("{}{other}", if value == equal { "" } else { "~" }),
            _ => format!("({} {} {})", sides[0].node(), if equal { "<->" } else { "xor" }, sides[1].node()),
        };
        let message = format!("`{operator}` compares terms: for formulas write `p`, `~p`, `p <-> q` or `p xor q`");
        Some(Finding::new(Code::FormulaAsTerm, expr.range(), message).fix(Some(Fix::write(expr.range(), &right))))
    }

    /// Whether `expr` is made of arrows between parts that nothing shows to be formulas.
    fn may_be_type(&mut self, expr: &Expr) -> bool {
        let expr = expr.unwrapped();
        let is_prop = |name: Name| match self.local(&name) {
            Some(variable) => matches!(self.roles[self.target(variable)], Known::Role(Role::Formula, _)),
            None => self.in_query && matches!(self.scope.declared_sort(&name), Some((Sort::Prop, _))),
        };
        match expr.shape() {
            Shape::Implies(parts) => parts.iter().all(|part| self.may_be_type(part)),
            Shape::Name(name) if is_prop(name_of(&name)) => false,
            _ => self.own_role(&expr) != Some(Role::Formula),
        }
    }

    /// `x = (a -> b)`
    fn function_type(&mut self, expr: &Expr) -> Option<Finding> {
        if !self.may_be_type(expr) {
            return None;
        }
        let whole = expr.parent().filter(|it| it.kind() == Kind::ParenExpr).map_or(expr.range(), |it| it.range());
        let message = "`->` joins formulas: write a function type as a tree, such as `fn(a, b)`";
        Some(Finding::new(Code::FormulaAsTerm, expr.range(), message).fix(Some(Fix::write(whole, &as_tree(expr)))))
    }
}

fn as_tree(function_type: &Expr) -> String {
    let Shape::Implies(parts) = function_type.unwrapped().shape() else { return function_type.node().to_string() };
    let (arguments, result) = parts.split_at(parts.len() - 1);
    let opened: String = arguments.iter().map(|argument| format!("fn({}, ", as_tree(argument))).collect();
    format!("{opened}{}{}", as_tree(&result[0]), ")".repeat(arguments.len()))
}

/// `p |- q`, which is `p | -q`.
fn turnstile(negation: &Expr) -> Option<Finding> {
    let minus = negation.node().first_token()?;
    let range = minus.prev_token().filter(|bar| bar.text() == "|")?.text_range().cover(minus.text_range());
    let message = "`|-` reads as `|` and a minus sign: write `|=` or `⊢`";
    Some(Finding::new(Code::ForeignOperator, range, message).fix(Some(Fix::write(range, "|="))))
}

/// `[1, 2 | t]`
fn list_tail(queue: &Expr, uses_queues: bool) -> Option<Finding> {
    let Shape::Or(parts) = queue.node().last_child().and_then(Expr::cast)?.shape() else { return None };
    let [head, tail] = parts.as_slice() else { return None };
    let fix = Fix::new("Write `, ..`", Edit::replace(TextRange::new(head.range().end(), tail.range().start()), ", .."));
    let error = |message| Finding::new(Code::ForeignOperator, head.range().cover(tail.range()), message);
    Some(match uses_queues {
        true => error("the rest of a queue is written `[1, 2, ..t]`").fix(Some(fix)),
        false => error("a list is a tree such as `cons(1, cons(2, t))`, which ends in a constant such as `nil`"),
    })
}

/// The error for a predicate that another tool has and this language spells otherwise.
pub(super) fn predicate(whole: &Expr, token: &SyntaxToken, name: &Name) -> Option<Finding> {
    let arguments: Vec<String> = whole.children().iter().map(|argument| argument.node().to_string()).collect();
    let (spelling, right) = match (name.as_str(), arguments.as_slice()) {
        ("dif" | "Ne", [left, right]) => ("a != b", format!("{left} != {right}")),
        ("Eq", [left, right]) => ("a = b", format!("{left} = {right}")),
        ("And", [_, _, ..]) => ("p & q", format!("(({}))", arguments.join(") & ("))),
        ("Or", [_, _, ..]) => ("p | q", format!("(({}))", arguments.join(") | ("))),
        ("Implies", [left, right]) => ("p -> q", format!("(({left}) -> {right})")),
        ("Xor" | "xor", [left, right]) => ("p xor q", format!("(({left}) xor {right})")),
        ("If" | "ite" | "if", [condition, yes, no]) => {
            ("if p then q else r", format!("(if {condition} then {yes} else {no})"))
        }
        ("all_different" | "all_distinct" | "alldifferent", [_, _, ..]) => {
            ("distinct(a, b, c)", format!("distinct({})", arguments.join(", ")))
        }
        _ => return None,
    };
    let fix = Fix::new(format!("Write it as `{spelling}`"), Edit::replace(whole.range(), right));
    let message = format!("`{name}` comes from another tool: write `{spelling}`");
    Some(Finding::new(Code::ForeignOperator, token.text_range(), message).fix(Some(fix)))
}
