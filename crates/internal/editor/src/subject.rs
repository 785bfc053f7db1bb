//! What the side panel is about: the query, the subformula or the definition at the cursor.

use fo_analyzer::Item;
use fo_core::{Declaration, Formula, Printer, Query};
use fo_engine::{Answer, Engine, Form, Limits, Verdict};
use fo_parser::ast::Expr;
use fo_parser::{Kind, TextRange};

use crate::Answers;
use crate::cursor::{exprs_around, token_at};
use crate::focus::Focus;
use crate::hover::sample_call;
use crate::layers::solve_given;

/// A part of a file that can be solved apart from the file's queries.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Subject {
    pub kind: SubjectKind,
    pub range: TextRange,
    /// The subformula as it is written, or a call to the definition.
    pub source: String,
    pub query: Query,
    /// The sorts that are declared around it, as tests.
    pub given: Formula,
    pub printer: Printer,
    /// What it is solved for.
    pub form: Form,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SubjectKind {
    Subformula,
    Definition,
}

impl Subject {
    /// All that the sorts around it say: [`Subject::given`], and what its query declares.
    pub fn assumption(&self) -> Formula {
        if self.query.declared.is_empty() {
            self.given.clone()
        } else {
            Formula::all(Declaration::conditions(&self.query.declared))
        }
    }

    /// Its answer, with an example and a counterexample that both satisfy [`Subject::given`].
    pub fn solve(&self, limits: &Limits) -> Answer {
        let mut answer = solve_given(&self.query, &self.given, self.form, limits);
        if self.given != Formula::Bool(true) && answer.verdict != Verdict::True {
            let claim = self.query.with_formula(self.given.clone().implies(self.query.formula.clone()));
            answer.counterexample = fo_engine::solve_for(&claim, Engine::Auto, Form::Short, limits).counterexample;
        }
        answer
    }
}

impl Answers<'_> {
    /// The selected subformula, or the innermost compound one around the cursor, or else the definition there.
    /// `None` where the subject is a whole query, or nothing.
    pub fn subject(&self, selection: TextRange) -> Option<Subject> {
        let item = self.file.item_at(selection.start())?;
        let is_on_item = self.file.lines().line(selection.start()) >= self.file.lines().line(item.range().start());
        let inside = item.range().intersect(selection).map(|range| range - item.start());
        let subformula = inside.and_then(|selection| self.subformula_at(item, selection));
        subformula.or_else(|| self.definition_of(item).filter(|_| is_on_item))
    }

    fn subformula_at(&self, item: &Item, selection: TextRange) -> Option<Subject> {
        let body = item.syntax().ast().body()?;
        let around: Vec<Expr> = if !selection.is_empty() {
            item.syntax().node().covering_element(selection).ancestors().filter_map(Expr::cast).collect()
        } else if selection.start() < body.range().end() {
            let is_atom =
                |expr: &Expr| matches!(expr.unwrapped().kind(), Kind::CompareExpr | Kind::NameExpr | Kind::BoolExpr);
            exprs_around(&token_at(item, selection.start())?).filter(|expr| !is_atom(expr)).collect()
        } else {
            // Whoever types at the end is writing the whole formula.
            Vec::new()
        };
        let foci = around.iter().filter_map(|expr| Some(Focus::new(self.file, item, expr)?.narrow(selection)));
        foci.take_while(|focus| focus.range != body.unwrapped().range()).find_map(|focus| {
            let (query, given) = focus.surroundings().ok()?.query(self.file, &focus.formula)?;
            Some(Subject {
                kind: SubjectKind::Subformula,
                range: focus.range + item.start(),
                source: focus.text().to_owned(),
                query,
                given,
                printer: Printer { notation: self.printer(item).notation, ..focus.printer() },
                form: self.form,
            })
        })
    }

    fn definition_of(&self, item: &Item) -> Option<Subject> {
        let name = item.name().filter(|_| item.syntax().kind() == Kind::DefItem)?;
        let token = item.syntax().ast().names().next()?;
        let call = sample_call(item, &token, name.clone(), self.file.definition(name)?)?;
        let printer = self.printer_for_call(item, &call);
        Some(Subject {
            kind: SubjectKind::Definition,
            range: item.range(),
            source: printer.formula(&call),
            query: self.file.link(call)?,
            given: Formula::Bool(true),
            printer,
            form: self.form,
        })
    }
}
