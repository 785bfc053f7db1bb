//! Ranks the three things that a definition's unbound name may be: a constant, a variable of its own, or a parameter.

use fo_analyzer::Meaning;
use fo_parser::Fix;

use super::{Subject, add_parameter, bind_variable, declare_constant};

pub(super) fn fixes(subject: &Subject) -> Vec<Fix> {
    let Some(variable) = subject.free_variable() else { return Vec::new() };
    let (constant, bound, parameter) =
        (declare_constant::fix(subject), bind_variable::fix(subject), add_parameter::fix(subject));
    let semantics = subject.item.semantics();
    let is_use = |meaning| matches!(meaning, Meaning::Variable(index) if semantics.variables()[index] == *variable);
    let joins_parts = semantics.occurrences().iter().filter(|it| is_use(it.meaning)).count() > 1;
    let ranked = if add_parameter::is_passed(subject) {
        [parameter, constant, bound]
    } else if declare_constant::is_named_like_one(&variable.name) {
        [constant, parameter, bound]
    } else if joins_parts || variable.name.starts_with(char::is_uppercase) {
        [bound, parameter, constant]
    } else {
        [parameter, bound, constant]
    };
    ranked.into_iter().flatten().collect()
}

#[cfg(test)]
mod tests {
    use crate::testing::first_fix;

    #[test]
    fn the_likeliest_reading_comes_first() {
        let cases = [
            ("def warm(c) := c = $0red; solve warm(x);", "Declare the constant `red`"),
            ("const tom; def boy(x) := x = tom | x = $0tim;", "Declare the constant `tim`"),
            ("def between(x, z) := x < $0y & y < z;", "Bind `y` with `exists`"),
            ("def below(x) := x < $0y;", "Add the missing parameter `y`"),
            ("def below(x) := x < $0limit;", "Add the missing parameter `limit`"),
            ("def same(x) := x = $0other; solve same(1, 1);", "Add the missing parameter `other`"),
        ];
        for (text, title) in cases {
            assert_eq!(first_fix(text), title);
        }
    }
}
