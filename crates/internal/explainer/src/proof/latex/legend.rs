//! Short names for formulas that are too wide for their place.

use crate::markup::{Row, latex_math};

#[derive(Default)]
pub(super) struct Legend<'a>(Vec<&'a str>);

impl<'a> Legend<'a> {
    /// No name in a query looks like one of these.
    pub fn name(&mut self, formula: &'a str) -> Row {
        let known = self.0.iter().position(|named| *named == formula);
        let number = 1 + known.unwrap_or(self.0.len());
        if known.is_none() {
            self.0.push(formula);
        }
        Row { latex: name(number), width: 8.0 + 5.0 * number.to_string().len() as f64 }
    }

    /// A paragraph for each name.
    pub fn written(&self) -> String {
        let entry = |(formula, number): (&&str, usize)| {
            format!("{{\\parskip=1pt\\hangindent=2em {} is ${}$\\par}}\n", name(number), latex_math(formula))
        };
        self.0.iter().zip(1..).map(entry).collect()
    }
}

fn name(number: usize) -> String {
    format!("$\\langle{number}\\rangle$")
}
