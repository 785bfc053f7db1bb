//! `def between(x, z) := x < y & y < z` becomes `def between(x, z) := exists y. x < y & y < z`.

use fo_parser::{Edit, Fix};

use super::Subject;
use crate::cursor::source;
use crate::style::Style;

pub(super) fn fix(subject: &Subject) -> Option<Fix> {
    let (item, name) = (subject.item, &subject.free_variable()?.name);
    let start = item.syntax().ast().body()?.range().start() + item.start();
    let binder = Style::of(source(item)).respell(&format!("exists {name}. "));
    Some(Fix::new(format!("Bind `{name}` with `exists`"), Edit::insert(start, binder)))
}

#[cfg(test)]
mod tests {
    use crate::testing::check;

    #[test]
    fn binds_it_around_the_body() {
        check("Bind", "def d(x) := x = f($0y) | x = y;", "def d(x) := exists y. x = f(y) | x = y;");
        check("Bind", "def d(x) := x ≠ f($0y);", "def d(x) := ∃y. x ≠ f(y);");
    }
}
