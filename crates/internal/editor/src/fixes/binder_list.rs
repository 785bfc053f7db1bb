//! Edits to a list of binders. A sort covers every name since the previous one, so a change to one
//! binder can need a sort on another.

use fo_analyzer::{Item, Meaning, Variable};
use fo_core::Sort;
use fo_parser::ast::{Binder, Expr, Shape};
use fo_parser::{Edit, Kind, TextSize};

use crate::cursor::token_at;

pub(super) struct BinderList<'a> {
    item: &'a Item,
    /// `None` for the parameters of a definition.
    pub quantified: Option<Expr>,
    pub binders: Vec<Binder>,
}

impl<'a> BinderList<'a> {
    /// The list that declares `variable`.
    pub fn of(item: &'a Item, variable: &Variable) -> Option<BinderList<'a>> {
        let list = token_at(item, variable.range.start())?.parent().filter(|node| node.kind() == Kind::Binders)?;
        let quantified = Expr::cast(list.parent()?);
        let binders = match quantified.as_ref().map(Expr::shape) {
            Some(Shape::Quantified { binders, .. }) => binders,
            _ => item.syntax().ast().parameters(),
        };
        Some(BinderList { item, quantified, binders })
    }

    pub fn variable(&self, binder: &Binder) -> Option<&'a Variable> {
        let Meaning::Variable(index) = self.item.semantics().meaning(&binder.name) else { return None };
        Some(&self.item.semantics().variables()[index])
    }

    /// The edits that make numbers of the binders without a sort that `chosen` picks.
    pub fn make_numbers(&self, chosen: impl Fn(&Variable) -> bool) -> Vec<Edit> {
        let unsorted =
            self.binders.iter().filter(|binder| binder.sort.is_none()).filter_map(|binder| self.variable(binder));
        let sort = |it: &Variable| match it.sort() {
            _ if chosen(it) => Sort::Num,
            Sort::Prop => Sort::Prop,
            _ => Sort::Any,
        };
        let sorts: Vec<(Sort, TextSize)> = unsorted.map(|it| (sort(it), it.range.end())).collect();
        let needed = sorts.iter().rposition(|(sort, _)| *sort == Sort::Num).map_or(0, |last| last + 1);
        let close = |group: &[(Sort, TextSize)]| {
            let (sort, end) = group[group.len() - 1];
            let rest = self.item.syntax().text()[end.into()..].trim_start();
            let comma = if rest.starts_with([',', '.', ')', '/']) { "" } else { "," };
            Edit::insert(end + self.item.start(), format!(": {sort}{comma}"))
        };
        sorts[..needed].chunk_by(|a, b| a.0 == b.0).map(close).collect()
    }
}
