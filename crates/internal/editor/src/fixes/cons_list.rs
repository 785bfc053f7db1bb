//! `L = [1, 2 | L]` becomes `L = cons(1, cons(2, L))`.
//!
//! A queue is no stand-in for a list of Prolog: it cannot be cyclic, and it matches no `cons`.

use fo_analyzer::{File, Meaning};
use fo_parser::ast::{Expr, Shape};
use fo_parser::{Edit, Fix, Kind, TextRange};

use super::{Subject, declare_constant};
use crate::navigation::name_of;

/// Converts every list of the item, in a file that has no queues and shows that it means lists.
pub(super) fn fix(subject: &Subject) -> Option<Fix> {
    let (file, item) = (subject.file, subject.item);
    std::iter::successors(subject.expr(), Expr::parent).find(|expr| expr.kind() == Kind::QueueExpr)?;
    if file.uses_queues() || !item.syntax().errors().is_empty() || !has_lists(file) {
        return None;
    }
    let (mut edits, mut needs_nil) = (Vec::new(), false);
    for list in item.syntax().node().descendants().filter_map(Expr::cast) {
        let Shape::Queue(mut parts) = list.shape() else { continue };
        if parts.iter().any(|part| part.kind() == Kind::SpreadExpr) {
            return None;
        }
        let tail = head_and_tail(&list).map(|[head, tail]| {
            parts.splice(parts.len() - 1.., [head]);
            tail
        });
        needs_nil |= tail.is_none();
        let mut end = list.range().start();
        let mut write_before = |next: TextRange, text: String| {
            edits.push(Edit::replace(TextRange::new(end, next.start()) + item.start(), text));
            end = next.end();
        };
        for (index, part) in parts.iter().enumerate() {
            write_before(part.range(), if index == 0 { "cons(" } else { ", cons(" }.to_owned());
        }
        tail.iter().for_each(|tail| write_before(tail.range(), ", ".to_owned()));
        let last = if tail.is_some() {
            ""
        } else if parts.is_empty() {
            "nil"
        } else {
            ", nil"
        };
        write_before(TextRange::empty(list.range().end()), format!("{last}{}", ")".repeat(parts.len())));
    }
    edits.extend((needs_nil && file.global("nil").is_none()).then(|| declare_constant::declaration(file, item, "nil")));
    Some(Fix { title: "Write the lists with `cons`".into(), edits })
}

/// The two sides of the bar that ends a list.
fn head_and_tail(list: &Expr) -> Option<[Expr; 2]> {
    let last = list.children().pop().filter(|last| list.kind() == Kind::QueueExpr && last.kind() == Kind::OrExpr)?;
    last.children().try_into().ok()
}

fn has_lists(file: &File) -> bool {
    let mut items = file.sources().into_iter().flat_map(File::items);
    items.any(|item| {
        let mut exprs = item.syntax().node().descendants().filter_map(Expr::cast);
        item.semantics().occurrences().iter().any(|it| it.meaning == Meaning::Symbol(2) && name_of(item, it) == "cons")
            || item.semantics().has_error() && exprs.any(|expr| head_and_tail(&expr).is_some())
    })
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_absent};

    #[test]
    fn converts_the_lists_of_the_item() {
        check("cons", "solve L = [1$0|L];", "solve L = cons(1, L);");
        check(
            "cons",
            "solve $0[[], [a]] = [x, y | t];",
            "const nil;\nsolve cons(nil, cons(cons(a, nil), nil)) = cons(x, cons(y, t));",
        );
    }

    #[test]
    fn leaves_queues_alone() {
        check_absent("cons", "solve x = $0[1, 2];");
        check_absent("cons", "use queues; solve x = [1$0|t];");
        check_absent("cons", "solve cons(1, y) = $0[1, ..t];");
    }
}
