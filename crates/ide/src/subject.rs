//! What the side panel is about: the subformula or the definition at the cursor.

use fo_logic::internal::{Lift, Lower, lower};
use fo_logic::{Formula, Printer, Query};
use fo_solver::{Answer, Form, Limits};
use fo_syntax::TextRange;

use crate::SubjectKind;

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
    /// The fields above win over its own, since a program may have changed them.
    internal: fo_editor::Subject,
}

impl Subject {
    /// All that the sorts around it say: [`Subject::given`], and what its query declares.
    pub fn assumption(&self) -> Formula {
        lower(&self.lift().assumption())
    }

    /// Its answer, with an example and a counterexample that both satisfy [`Subject::given`].
    pub fn solve(&self, limits: &Limits) -> Answer {
        lower(&self.lift().solve(&limits.lift()))
    }
}

impl Lift for Subject {
    type Internal = fo_editor::Subject;

    fn lift(&self) -> fo_editor::Subject {
        let mut subject = self.internal.clone();
        (subject.query, subject.given, subject.form) = (self.query.lift(), self.given.lift(), self.form);
        subject
    }
}

impl Lower<fo_editor::Subject> for Subject {
    fn lower(subject: &fo_editor::Subject) -> Subject {
        Subject {
            kind: subject.kind,
            range: subject.range,
            source: subject.source.clone(),
            query: lower(&subject.query),
            given: lower(&subject.given),
            printer: lower(&subject.printer),
            form: subject.form,
            internal: subject.clone(),
        }
    }
}
