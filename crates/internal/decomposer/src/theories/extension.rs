//! The extension into trees `T*` of a flexible theory `T` (4.2).
//!
//! Section 3.4 works through one case, the trees over an ordered set, and 4.1.3 shows that this is the extension of
//! dense order. So [`Extension::OF_DENSE_ORDER`] is that instance, and this file follows both sections.

use super::typing::Typing;
use super::{DenseOrder, Equality, OrderedAdditiveRationals, trees};
use crate::syntax::{Atom, Block, Domain, Order, Symbol, Variable, conjoin, variables_of};
use crate::theory::{Decomposable, Decomposition, Flexible, Theory, Title, ZeroInfinitelyDecomposable};

/// Trees whose leaves may be the numbers of `base`, which `num` tells apart (theorem 4.2.3.1).
///
/// The members of `A` are the *briques*: conjunctions that say `num(x)` or `arbre(x)` of each of their variables.
#[derive(Clone, Copy, Debug)]
pub struct Extension<T> {
    pub base: T,
    pub title: Title,
}

impl Extension<Equality> {
    pub const OF_EQUALITY: Self =
        Extension { base: Equality, title: Title { name: "trees over an infinite set", section: "4.1.3" } };
}

impl Extension<DenseOrder> {
    pub const OF_DENSE_ORDER: Self =
        Extension { base: DenseOrder, title: Title { name: "trees over an ordered set", section: "3.4" } };
}

impl Extension<OrderedAdditiveRationals> {
    pub const OF_ORDERED_ADDITIVE_RATIONALS: Self = Extension {
        base: OrderedAdditiveRationals,
        title: Title { name: "trees over the ordered additive rationals", section: "4.3" },
    };
}

impl<T: Flexible> Theory for Extension<T> {
    fn title(&self) -> Title {
        self.title
    }

    fn admits(&self, atom: &Atom) -> bool {
        match atom {
            Atom::Num(_) | Atom::Arbre(_) | Atom::Tree(_, Symbol::Named(_), _) => true,
            _ => self.base.admits(&atom.among_numbers()),
        }
    }

    fn domains(&self) -> &[Domain] {
        &[Domain::Values]
    }
}

impl<T: Flexible> Decomposable for Extension<T> {
    /// The fourth condition: each variable is a number or is not. The thesis lists every combination,
    /// and here the ill-typed ones are left out.
    fn cases(&self, flat: &[Atom], around: &[Atom]) -> Vec<Vec<Atom>> {
        let mut inherited = Typing::of(around).unwrap_or_default().constraints(flat);
        inherited.retain(|constraint| !flat.contains(constraint));
        let atoms = [flat, &inherited].concat();
        let Some(typing) = Typing::of(&atoms) else { return vec![atoms] };
        let typed = |typing: Typing| {
            let computed: Vec<Atom> = flat.iter().map(|atom| computed(atom, &typing)).collect();
            conjoin(computed.iter().chain(&typing.constraints(flat)))
        };
        typing.completions(&atoms).into_iter().map(typed).collect()
    }

    /// The first condition, in 3.4.4 and 4.2.3.
    fn decompose(&self, block: &Block) -> Option<Decomposition> {
        let typing = Typing::of(&block.atoms)?;
        let order = Order::default().raising(&block.variables);
        let (of_trees, of_numbers) = solve_trees(&block.atoms, &typing, &order)?;

        // An unreachable number must lead its equation if it can, so that the first part has only reachable ones.
        let unreachable = trees::unreachable(&block.variables, &of_trees);
        let formatted = self.base.format(&of_numbers, &order.raising(&unreachable))?;
        let (relations, equations): (Vec<Atom>, Vec<Atom>) = formatted.into_iter().partition(Atom::is_relation);
        let mut parts = trees::split(&block.variables, [of_trees, equations].concat(), &unreachable);

        // Each part says the kinds of its variables. Those of no equation are said in the second.
        let mut loose = typing.constraints(&block.atoms);
        let mut elsewhere = variables_of(&parts.first.atoms);
        elsewhere.extend(&parts.third.variables);
        loose.retain(|constraint| !elsewhere.contains(&constraint.variables()[0]));
        parts.second.atoms = relations;
        for part in [&mut parts.first, &mut parts.second, &mut parts.third] {
            part.atoms.extend(typing.constraints(&part.atoms));
        }
        parts.second.atoms = conjoin(parts.second.atoms.iter().chain(&loose));
        Some(parts)
    }
}

impl<T: Flexible> ZeroInfinitelyDecomposable for Extension<T> {
    /// A relation fails among numbers, or a variable is of the other kind (property 3.4.1.2).
    fn negate(&self, second: &[Atom]) -> Vec<Vec<Atom>> {
        let (relations, constraints): (Vec<Atom>, Vec<Atom>) = second.iter().cloned().partition(Atom::is_relation);
        let among_numbers = |case: Vec<Atom>| {
            let constraints = variables_of(&case).into_iter().cloned().map(Atom::Num).collect();
            [case, constraints].concat()
        };
        let opposite = |constraint: Atom| match constraint {
            Atom::Num(x) => vec![Atom::Arbre(x)],
            _ => vec![Atom::Num(constraint.variables()[0].clone())],
        };
        self.base
            .negate(&relations)
            .into_iter()
            .map(among_numbers)
            .chain(constraints.into_iter().map(opposite))
            .collect()
    }

    /// There are values of both kinds, so only the relations matter (property 3.4.1.1).
    fn eliminate(&self, variable: &Variable, second: &[Atom]) -> Option<Vec<Atom>> {
        let (relations, mut constraints): (Vec<Atom>, Vec<Atom>) = second.iter().cloned().partition(Atom::is_relation);
        constraints.retain(|constraint| !constraint.mentions(variable));
        Some([self.base.project(variable, &relations)?, constraints].concat())
    }
}

/// `x = y + z` is an equation of the base where `x` is a number, and builds a tree otherwise.
fn computed(atom: &Atom, typing: &Typing) -> Atom {
    if is_about_numbers(atom, typing) { atom.among_numbers() } else { atom.clone() }
}

/// Definition 4.2.2.7, for an equation or a relation of a well-typed block.
fn is_about_numbers(atom: &Atom, typing: &Typing) -> bool {
    atom.variables().first().is_none_or(|variable| typing.is_number(variable) == Some(true))
}

/// Rules 10 to 15 of property 4.2.2.12: the solved equations between trees, and what is left for the base.
fn solve_trees(atoms: &[Atom], typing: &Typing, order: &Order) -> Option<(Vec<Atom>, Vec<Atom>)> {
    let atoms = atoms.iter().filter(|atom| !atom.is_typing()).map(|atom| computed(atom, typing));
    let (of_numbers, of_trees): (Vec<Atom>, Vec<Atom>) = atoms.partition(|atom| is_about_numbers(atom, typing));
    let solved = trees::solve(&of_trees, order)?;

    // Equal trees have equal children, which may be numbers, or of different kinds.
    Typing::of(&[typing.constraints(&solved), solved.clone()].concat())?;
    let (children, of_trees): (Vec<Atom>, Vec<Atom>) =
        solved.into_iter().partition(|atom| is_about_numbers(atom, typing));
    Some((of_trees, [of_numbers, children].concat()))
}
