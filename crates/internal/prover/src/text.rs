//! Propositional formulas as the reader sees them.

use fo_core::{Argument, Binder, Formula, Name, Printer, Quantifier, Sort, Term};
use rustc_hash::FxHashSet;

use crate::props::{Atom, Leaf, Meaning, Node, Prop, Props, Quantified};

impl Props {
    pub fn text(&self, prop: Prop, printer: &Printer) -> String {
        printer.formula(&Writer { props: self, printer: Some(printer), bound: Vec::new() }.formula(prop))
    }

    /// What `prop` says, as a formula that the solver can be asked about.
    pub fn formula(&self, prop: Prop) -> Formula {
        Writer { props: self, printer: None, bound: Vec::new() }.formula(prop)
    }

    /// The name by which [`Props::text`] writes the variable of `prop`, if that is quantified.
    pub fn bound_name(&self, prop: Prop) -> Option<String> {
        self.quantified(prop).map(|it| self.fresh_name(it.variable, &self.free_names(&[it.body])).to_string())
    }

    /// The same formulas with each opaque atom of `goal` written as a capital letter, and those atoms.
    pub fn with_letters(&self, goal: Prop) -> (Props, Vec<Prop>) {
        let is_variable =
            |atom: &Prop| matches!(self.leaf(*atom), Some(Leaf::Atom(Atom { formula: Formula::Prop(_), .. })));
        let opaque: Vec<Prop> = self.atoms(&[goal]).into_iter().filter(|atom| !is_variable(atom)).collect();
        let taken = self.free_names(&[goal]);
        let suffixes = std::iter::once(String::new()).chain((1..).map(|round: usize| round.to_string()));
        let letters =
            suffixes.flat_map(|suffix| ('A'..='Z').map(move |letter| Name::from(format!("{letter}{suffix}"))));
        let mut props = self.clone();
        props.letters = opaque.iter().copied().zip(letters.filter(|letter| !taken.contains(letter))).collect();
        (props, opaque)
    }

    /// The names that the atoms of `roots` show.
    pub(crate) fn free_names(&self, roots: &[Prop]) -> FxHashSet<Name> {
        let mut names = FxHashSet::default();
        for atom in self.atoms(roots) {
            if let Some(Leaf::Atom(Atom { formula, .. })) = self.leaf(atom) {
                names.extend(formula.free_variables().into_iter().map(|binder| binder.name));
            }
            names.extend(self.letters.get(&atom).cloned());
        }
        names
    }

    /// The name of a quantifier's `variable`, with enough primes to differ from those `taken`.
    pub(crate) fn fresh_name(&self, variable: Prop, taken: &FxHashSet<Name>) -> Name {
        let Some(Leaf::Bound(name, _)) = self.leaf(variable) else { unreachable!("a quantifier binds a variable") };
        let mut name = name.clone();
        while taken.contains(&name) {
            name = format!("{name}'").into();
        }
        name
    }
}

struct Writer<'a> {
    props: &'a Props,
    /// With a printer, an atom and its bindings become one label, which is only for reading.
    printer: Option<&'a Printer>,
    /// The variables of the quantifiers around, with the names that they are written by.
    bound: Vec<(Prop, Name)>,
}

impl Writer<'_> {
    /// Chains group to the left, so those need no parentheses.
    fn formula(&mut self, prop: Prop) -> Formula {
        match self.props.node(prop) {
            _ if let Some((a, b)) = self.props.equivalence(prop) => self.formula(a).iff(self.formula(b)),
            Node::Bool(value) => Formula::Bool(value),
            Node::Atom(_) => self.leaf(prop),
            Node::Not(inner) => !self.formula(inner),
            Node::Implies(a, b) => self.formula(a).implies(self.formula(b)),
            node @ (Node::And(a, b) | Node::Or(a, b)) => {
                let mut parts = match (node, self.formula(a)) {
                    (Node::And(..), Formula::And(parts)) | (Node::Or(..), Formula::Or(parts)) => parts,
                    (_, first) => vec![first],
                };
                parts.push(self.formula(b));
                if matches!(node, Node::And(..)) { Formula::And(parts) } else { Formula::Or(parts) }
            }
        }
    }

    fn name(&self, variable: Prop) -> Option<Name> {
        self.bound.iter().rfind(|(bound, _)| *bound == variable).map(|(_, name)| name.clone())
    }

    fn leaf(&mut self, prop: Prop) -> Formula {
        match self.props.leaf(prop).expect("an atom is a leaf") {
            _ if let Some(letter) = self.props.letters.get(&prop) => Formula::Prop(letter.clone()),
            Leaf::Atom(atom) => match self.printer {
                Some(printer) => self.label(atom, printer),
                None => self.with_bindings(atom),
            },
            Leaf::Bound(name, _) => Formula::Prop(self.name(prop).unwrap_or_else(|| name.clone())),
            Leaf::Quantified(quantified) => self.quantified(prop, *quantified),
        }
    }

    /// The variable is renamed where it would seem to capture another.
    fn quantified(&mut self, prop: Prop, Quantified { universal, variable, body }: Quantified) -> Formula {
        let mut taken = self.props.free_names(&[body]);
        taken.extend(self.props.loose_variables(prop).into_iter().filter_map(|outer| self.name(outer)));
        let name = self.props.fresh_name(variable, &taken);
        self.bound.push((variable, name.clone()));
        let written = self.formula(body);
        self.bound.pop();
        let quantifier = if universal { Quantifier::Forall } else { Quantifier::Exists };
        let mut binders = vec![Binder::new(name.clone(), Sort::Prop)];
        match written {
            Formula::Quantified(same, more, inner)
                if same == quantifier
                    && self.props.quantified(body).is_some()
                    && more.iter().all(|it| it.name != name) =>
            {
                binders.extend(more);
                Formula::Quantified(quantifier, binders, inner)
            }
            _ => Formula::Quantified(quantifier, binders, Box::new(written)),
        }
    }

    /// The bindings hold all at once, so each value first gets a name that no other value has.
    fn with_bindings(&mut self, atom: &Atom) -> Formula {
        let (mut values, mut names) = (Vec::new(), Vec::new());
        for (position, (name, meaning)) in atom.bindings.iter().enumerate() {
            let own = Name::from(format!("binding {position}"));
            let (value, reference) = match meaning {
                Meaning::Prop(prop) => {
                    (Argument::Formula(self.formula(*prop)), Argument::Formula(Formula::Prop(own.clone())))
                }
                Meaning::Term(term) => (Argument::Term(term.clone()), Argument::Term(Term::Var(own.clone()))),
            };
            values.push((own, value));
            names.push((name.clone(), reference));
        }
        let bind = |body, (name, value)| Formula::Let(name, Box::new(value), Box::new(body));
        values.into_iter().chain(names).rfold(atom.formula.clone(), bind)
    }

    fn label(&self, atom: &Atom, printer: &Printer) -> Formula {
        if atom.bindings.is_empty() {
            return atom.formula.clone();
        }
        let bindings: Vec<String> = (atom.bindings.iter())
            .map(|(name, meaning)| match meaning {
                Meaning::Prop(prop) => format!("{name} := {}", self.props.text(*prop, printer)),
                Meaning::Term(term) => format!("{name} := {}", printer.term(term)),
            })
            .collect();
        Formula::Prop(format!("({})[{}]", printer.formula(&atom.formula), bindings.join(", ")).into())
    }
}
