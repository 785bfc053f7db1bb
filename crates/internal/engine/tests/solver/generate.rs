//! Seeded random queries.

use fastrand::Rng;

use crate::{setting, with_stack};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Shape {
    #[default]
    Nested,
    /// Through a family, a definition with a formula for a parameter, and `let`.
    Defined,
    /// A conjunction of small parts over different variables, which has many cases.
    Wide,
}

#[derive(Clone, Copy, Default)]
pub struct Features {
    pub trees: bool,
    pub numbers: bool,
    pub queues: bool,
    pub products: bool,
    pub quantifiers: bool,
    pub shape: Shape,
}

struct Generator {
    rng: Rng,
    features: Features,
    values: Vec<String>,
    props: Vec<String>,
    serial: usize,
    /// How the family may be called here.
    call: Option<&'static str>,
}

/// Calls `check` on the text of `count` queries, and reports every one on which it panics.
pub fn for_each_query(count: u64, depth: u64, features: impl Fn(u64) -> Features + Send, check: impl Fn(&str) + Send) {
    with_stack(move || {
        let first = setting("FO_SEED", 0);
        let failed: Vec<String> = (first..first + setting("FO_CASES", count))
            .map(|seed| query(seed, setting("FO_DEPTH", depth), features(seed)))
            .filter(|text| std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| check(text))).is_err())
            .take(10)
            .collect();
        assert!(failed.is_empty(), "failed on:\n{}", failed.join("\n"));
    });
}

fn query(seed: u64, depth: u64, features: Features) -> String {
    let mut rng = Rng::with_seed(seed);
    let values = ["x", "y", "z"][..rng.usize(1..=3)].iter().map(|name| name.to_string()).collect();
    let mut generator = Generator { rng, features, values, props: vec!["p".into()], serial: 0, call: None };
    let depth = generator.rng.u64(depth.div_ceil(2)..=depth);
    let items = match features.shape {
        Shape::Nested => format!("solve {};", generator.formula(depth)),
        Shape::Defined => generator.defined(depth),
        Shape::Wide => generator.wide(),
    };
    format!("{}{items}", if features.queues { "use queues; " } else { "" })
}

impl Generator {
    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.rng.usize(..choices.len())]
    }

    fn defined(&mut self, depth: u64) -> String {
        self.values = vec!["x".into(), "y".into()];
        let parameters = if self.features.trees { "x, y: any" } else { "x, y: num" };
        let (helper, base) = (self.formula(2), self.formula(1));
        self.call = Some("d[k - 1]");
        let step = self.quantified(depth);
        self.call = Some(self.pick(&["d[2]", "d[3]"]));
        let (term, argument, call) = (self.term(1), self.formula(1), self.call());
        format!(
            "def h({parameters}, p: prop) := {helper}; def d[0]({parameters}, p: prop) := {base}; \
 def d[k]({parameters}, p: prop) := {step} & k > 0; solve let t := {term} in h(t, y, {argument}) <-> {call};"
        )
    }

    fn call(&mut self) -> String {
        let (name, first) = (self.call.unwrap_or("h"), if self.features.trees { self.term(1) } else { self.number() });
        format!("{name}({first}, {}, {})", self.variable(), self.pick(&["p", "~p"]))
    }

    fn wide(&mut self) -> String {
        let part = |at| {
            self.values = vec![format!("x{at}"), format!("y{}", at / 2)];
            let (first, second) = (self.atom(), self.atom());
            if self.rng.u32(..4) == 0 { format!("({first} | {second})") } else { format!("~({first} & {second})") }
        };
        format!("solve {};", (0..6).map(part).collect::<Vec<_>>().join(" & "))
    }

    /// Inner variables are the likelier.
    fn variable(&mut self) -> String {
        let at = self.rng.usize(..self.values.len()).max(self.rng.usize(..self.values.len()));
        self.values[at].clone()
    }

    fn formula(&mut self, depth: u64) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.atom() };
        match self.rng.u32(..if self.features.quantifiers { 20 } else { 10 }) {
            0 => self.atom(),
            1 => format!("~{}", self.formula(depth)),
            2..10 => {
                let shallow = self.rng.u64(..=depth);
                let connective = self.pick(&["&", "&", "&", "|", "|", "|", "->", "->", "<->"]);
                format!("({} {connective} {})", self.formula(shallow), self.formula(depth))
            }
            10 => {
                self.serial += 1;
                let name = format!("p{}", self.serial);
                self.props.push(name.clone());
                let text = format!(
                    "({} {name}: prop. ({name} <-> {}) | {})",
                    self.pick(&["forall", "exists"]),
                    self.atom(),
                    self.formula(depth)
                );
                self.props.pop();
                text
            }
            _ => self.quantified(depth),
        }
    }

    fn quantified(&mut self, depth: u64) -> String {
        self.serial += 1;
        let name = format!("v{}", self.serial);
        let sort = match self.rng.u32(..8) {
            _ if !self.features.trees => ": num",
            0 | 1 if self.features.numbers => ": num",
            2 if self.features.queues => ": queue",
            3 => ": arbre",
            _ => "",
        };
        self.values.push(name.clone());
        let (quantifier, connective) = match self.rng.u32(..24) {
            0 if depth < 3 => ("exists!", "&"),
            1 if depth < 3 => ("exists?", "&"),
            2..11 => ("exists", "&"),
            11 | 12 => ("exists", "|"),
            13 => ("forall", "|"),
            _ => ("forall", "->"),
        };
        let text = format!("({quantifier} {name}{sort}. {} {connective} {})", self.atom(), self.formula(depth));
        self.values.pop();
        text
    }

    fn atom(&mut self) -> String {
        let Features { trees, numbers, queues, .. } = self.features;
        let equality = self.pick(&["=", "=", "!="]);
        match self.rng.u32(..20) {
            _ if self.call.is_some() && self.rng.u32(..3) == 0 => self.call(),
            0 => self.props[self.rng.usize(..self.props.len())].clone(),
            1 if trees => format!("finite({})", self.term(1)),
            2 if trees => {
                format!("{}({})", self.pick(&["num", "arbre", if queues { "queue" } else { "num" }]), self.term(1))
            }
            3..7 if queues => {
                let (core, length) = (self.variable(), self.rng.usize(1..=2));
                let other = if self.rng.bool() { core.clone() } else { self.variable() };
                format!("[{}, ..{core}] {equality} [..{other}, {}]", self.elements(length), self.elements(length))
            }
            roll if numbers && (!trees || roll >= 13) => {
                format!("{} {} {}", self.number(), self.pick(&["<", "<=", "<", "<=", "=", "!="]), self.number())
            }
            7 => format!("{} {equality} {}", self.term(2), self.term(2)),
            _ => format!("{} {equality} {}", self.variable(), self.term(2)),
        }
    }

    fn elements(&mut self, count: usize) -> String {
        let element = |_| if self.rng.bool() { self.pick(&["a()", "b()"]).to_owned() } else { self.term(1) };
        (0..count).map(element).collect::<Vec<_>>().join(", ")
    }

    fn term(&mut self, depth: u64) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.variable() };
        match self.rng.u32(..14) {
            0 => "a()".into(),
            1..4 => format!("f({})", self.term(depth)),
            4..6 => format!("g({}, {})", self.term(depth), self.term(depth)),
            6 | 7 if self.features.numbers => self.number(),
            8..12 if self.features.queues => match self.rng.u32(..5) {
                0 => "[]".into(),
                1 => format!("[{}]", self.term(depth)),
                2 => format!("[{}, ..{}]", self.term(depth), self.variable()),
                3 => format!("[..{}, {}]", self.variable(), self.term(depth)),
                _ => format!("[{}, ..{}, {}]", self.term(depth), self.variable(), self.term(depth)),
            },
            _ => self.variable(),
        }
    }

    fn number(&mut self) -> String {
        match self.rng.u32(..if self.features.products { 13 } else { 9 }) {
            0 | 1 => self.rng.i32(-2..4).to_string(),
            2 => format!("{}*{}", self.rng.i32(2..4), self.variable()),
            3 => format!("{} + {}", self.variable(), self.variable()),
            4 => format!("{} - {}", self.variable(), self.variable()),
            5 => format!("{} + {}", self.variable(), self.rng.i32(1..3)),
            9 | 10 => format!("{}*{}", self.variable(), self.variable()),
            11 => format!("{}/{}", self.variable(), self.variable()),
            12 => format!("({} + 1)*{} - 2", self.variable(), self.variable()),
            _ => self.variable(),
        }
    }
}
