//! `solve x = [1];` gets `use queues;` at the top of its file.

use fo_parser::{Edit, Fix, line_ending};

use super::Subject;

pub(super) fn fix(subject: &Subject) -> Option<Fix> {
    let file = Some(subject.file).filter(|file| !file.uses_queues())?;
    let line = format!("use queues;{}", line_ending(file.text()));
    Some(Fix::new("Add `use queues;`", Edit::insert(file.above(file.items().first()?), line)))
}

#[cfg(test)]
mod tests {
    use crate::testing::check;

    #[test]
    fn goes_under_the_heading() {
        check(
            "use queues",
            "// Queues.\n\nconst a;\nsolve x = $0[a];",
            "// Queues.\n\nuse queues;\nconst a;\nsolve x = [a];",
        );
        check("use queues", "solve forall q: $0queue. q = q;", "use queues;\nsolve forall q: queue. q = q;");
    }
}
