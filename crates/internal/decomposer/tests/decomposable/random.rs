//! Seeded random queries, each within the signature of one theory.

use fastrand::Rng;

/// What the queries of one theory are made of.
pub struct Fragment {
    /// Atoms, in which each `_` is a variable and each `#` a small number.
    pub atoms: &'static [&'static str],
    /// What may follow a variable where it is bound or declared.
    pub sorts: &'static [&'static str],
}

impl Fragment {
    /// Half the queries are closed.
    pub fn query(&self, seed: u64, depth: usize) -> String {
        let mut rng = Rng::with_seed(seed);
        let free = &["x", "y", "z"][..if rng.bool() { 0 } else { rng.usize(1..=3) }];
        let mut generator = Generator { fragment: self, rng, scope: free.to_vec() };
        let declarations: String = free.iter().map(|name| generator.declaration(name)).collect();
        format!("{declarations}solve {};", generator.formula(depth))
    }
}

struct Generator<'a> {
    fragment: &'a Fragment,
    rng: Rng,
    scope: Vec<&'static str>,
}

impl Generator<'_> {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn declaration(&mut self, name: &str) -> String {
        match self.pick(self.fragment.sorts) {
            "" => String::new(),
            sort => format!("var {name}{sort}; "),
        }
    }

    fn formula(&mut self, depth: usize) -> String {
        if self.scope.is_empty() {
            return self.quantified(depth);
        }
        match self.rng.usize(..if depth == 0 { 1 } else { 10 }) {
            0 => self.atom(),
            1 => format!("~({})", self.formula(depth - 1)),
            2..=5 => self.quantified(depth - 1),
            _ => {
                let connective = self.pick(&["&", "&", "&", "&", "|", "|", "->", "->", "<->"]);
                format!("({}) {connective} ({})", self.formula(depth - 1), self.formula(depth - 1))
            }
        }
    }

    /// A binder may hide another.
    fn quantified(&mut self, depth: usize) -> String {
        let (quantifier, name) = (self.pick(&["exists", "forall"]), self.pick(&["u", "v", "w", "x", "y"]));
        let sort = self.pick(self.fragment.sorts);
        self.scope.push(name);
        let body = self.formula(depth);
        self.scope.pop();
        format!("{quantifier} {name}{sort}. {body}")
    }

    fn atom(&mut self) -> String {
        let (template, scope) = (self.pick(self.fragment.atoms), self.scope.clone());
        let fill = |c: char| match c {
            '_' => self.pick(&scope).to_owned(),
            '#' => self.pick(&["0", "1", "2", "3"]).to_owned(),
            other => other.to_string(),
        };
        template.chars().map(fill).collect()
    }
}
