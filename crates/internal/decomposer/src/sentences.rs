//! What each application of a rule says to the reader.

use fo_core::{Formula, Sentence, sentence};

use crate::rules::{Account, Elimination};
use crate::syntax::{Atom, Block, Domain, Symbol, Variable, Working, conjunction, variables_of};
use crate::theory::{Decomposable, Decomposition};

/// A longer list is cut short. The step's formulas still show everything.
const MOST_LISTED: usize = 5;

/// The atoms that contradict each other are looked for in blocks up to this size.
const MOST_SEARCHED: usize = 60;

pub struct Narrator<'a> {
    pub theory: &'a dyn Decomposable,
    pub domain: Domain,
}

impl Narrator<'_> {
    /// What `account` did to `formula`.
    pub fn sentence(&self, formula: &Working, account: &Account) -> Sentence {
        match account {
            Account::FalseChild(child) => {
                sentence!("Since {} is false, the negation around it is true.", child.formula(self.domain))
            }
            Account::FalseBlock => "The block is false, so its negation is true.".into(),
            Account::Contradiction => self.contradiction(&formula.block),
            Account::Repetition => "This negation repeats an earlier one.".into(),
            Account::Implied(block) => implied(self.brief(block)),
            Account::Needless(blocks) => {
                sentence!("The block already rules out {}.", listed(blocks.iter().map(|it| self.brief(it)), "and"))
            }
            Account::Moved(parts) => {
                sentences(solving(&formula.block, parts).into_iter().chain([moved(formula, parts)]))
            }
            Account::Negated { parts, possible, impossible } => self.negated(parts, possible, impossible),
            Account::Eliminated { parts, eliminations, dropped } => {
                let solving = solving(&formula.block, parts);
                sentences(solving.into_iter().chain(self.eliminated(parts, eliminations, dropped)))
            }
            Account::Lifted(child) => self.lifted(child),
        }
    }

    fn contradiction(&self, block: &Block) -> Sentence {
        let clash = self.clash(block);
        match &clash[..] {
            [] => "The atoms of the block contradict each other.".into(),
            [only] => sentence!("The block is false, since {} is.", only.formula()),
            _ if clash.len() > MOST_LISTED => sentence!("The block is false: {} has no solution.", conjunction(&clash)),
            _ => sentence!("The block is false: {} contradict each other.", atoms(&clash)),
        }
    }

    /// Atoms of a false block that are false together, of which none can be spared.
    fn clash(&self, block: &Block) -> Vec<Atom> {
        if block.atoms.len() > MOST_SEARCHED {
            return Vec::new();
        }
        let mut clash = block.clone();
        for atom in block.atoms.iter().rev() {
            let mut rest = clash.clone();
            rest.atoms.retain(|other| other != atom);
            if self.theory.decompose(&rest).is_none() {
                clash = rest;
            }
        }
        // `x = x + 1` is false only of a number.
        let is_summed = |x: &Variable| clash.atoms.iter().any(|it| matches!(it, Atom::Equation(..)) && it.mentions(x));
        let is_needed = |atom: &&Atom| clash.atoms.contains(atom) || matches!(atom, Atom::Num(x) if is_summed(x));
        block.atoms.iter().filter(is_needed).cloned().collect()
    }

    fn negated(&self, parts: &Decomposition, possible: &[Vec<Atom>], impossible: &[Vec<Atom>]) -> Sentence {
        let failures = listed(possible.iter().map(|case| failure(case).formula()), "or");
        let second = grouped(conjunction(&essential(&parts.second.atoms)));
        let first = self.brief(&parts.first);
        let split = match (parts.first.is_trivial(), possible.is_empty()) {
            (true, true) => return implied(second),
            (false, true) => return sentence!("Here {} cannot fail, so only {} is left to deny.", second, first),
            (true, false) => sentence!("Negate {}: that gives {}.", second, failures),
            (false, false) => {
                sentence!("Negate {}: either {} fails, or it holds together with {}.", second, first, failures)
            }
        };
        let impossible: Vec<Vec<Atom>> = impossible.iter().map(|case| bare(case)).collect();
        match &impossible[..] {
            [] => split,
            [only] if only.len() == 1 => sentence!("{} The block rules out {}.", split, atoms(only)),
            _ if impossible.iter().flatten().all(Atom::is_typing) => split,
            _ => sentence!("{} The block rules out the other cases.", split),
        }
    }

    fn eliminated(&self, parts: &Decomposition, eliminations: &[Elimination], dropped: &[Block]) -> Vec<Sentence> {
        let bounded: Vec<&Elimination> = eliminations.iter().filter(|it| !it.used.is_empty()).collect();
        let mut said: Vec<Sentence> = bounded.iter().take(MOST_LISTED).map(|it| bounds(it)).collect();
        if bounded.len() > MOST_LISTED {
            said.push(sentence!("Likewise for {}.", variables(bounded[MOST_LISTED..].iter().map(|it| &it.variable))));
        }
        let (denied, unused): (Vec<&Variable>, Vec<&Variable>) =
            parts.second.variables.iter().partition(|it| dropped.iter().any(|block| block.mentions(it)));
        let is_unbounded = |variable: &&Variable| bounded.iter().all(|it| it.variable != **variable);
        let unused: Vec<&Variable> = unused.into_iter().filter(is_unbounded).collect();
        if !unused.is_empty() {
            said.push(sentence!("Eliminate {}, which nothing constrains.", variables(unused)));
        }
        if !denied.is_empty() {
            let avoided = listed(dropped.iter().map(|block| self.brief(block)), "and");
            let avoid = if dropped.len() == 1 { "do not satisfy" } else { "satisfy none of" };
            let template = match denied.iter().all(is_unbounded) {
                true => "Eliminate {}: of infinitely many choices, some {} {}.",
                false => "That leaves infinitely many choices of {}, so some {} {}.",
            };
            said.push(sentence!(template, variables(denied), avoid, avoided));
        }
        said
    }

    fn lifted(&self, child: &Working) -> Sentence {
        let exceptions = listed(child.children.iter().map(|inner| self.brief(&inner.block)), "or");
        let block = self.brief(&child.block);
        if child.block.is_trivial() {
            let template = match child.children.len() {
                1 => "Remove the double negation around {}.",
                _ => "Split into cases: {}.",
            };
            return sentence!(template, exceptions);
        }
        let split = sentence!("Either {} fails, or it holds together with {}.", block, exceptions);
        match &child.block.variables[..] {
            [] => split,
            fixed => sentence!("{} There is at most one choice of {}.", split, variables(fixed)),
        }
    }

    fn brief(&self, block: &Block) -> Sentence {
        grouped(Block { variables: block.variables.clone(), atoms: essential(&block.atoms) }.formula(self.domain))
    }
}

/// Whether a reader learns nothing from the step.
pub fn is_routine(formula: &Working, account: &Account) -> bool {
    match account {
        Account::FalseBlock | Account::Repetition | Account::Needless(_) => true,
        Account::Negated { possible, parts, .. } => {
            possible.is_empty() && !parts.second.atoms.iter().any(Atom::is_relation)
        }
        Account::Eliminated { parts, .. } => {
            let (old, new) = changes(&formula.block, parts);
            let is_turned =
                |atom: &Atom| matches!(atom, Atom::Equal(x, y) if new.contains(&Atom::Equal(y.clone(), x.clone())));
            parts.second.variables.is_empty() && old.iter().all(is_turned)
        }
        Account::FalseChild(_)
        | Account::Implied(_)
        | Account::Contradiction
        | Account::Moved(_)
        | Account::Lifted(_) => false,
    }
}

/// The atoms that solving the block removed, and those that it added.
fn changes(block: &Block, parts: &Decomposition) -> (Vec<Atom>, Vec<Atom>) {
    let solved = [&parts.first.atoms[..], &parts.second.atoms, &parts.third.atoms].concat();
    (missing_from(&solved, &block.atoms), missing_from(&block.atoms, &solved))
}

fn missing_from(known: &[Atom], atoms: &[Atom]) -> Vec<Atom> {
    atoms.iter().filter(|atom| !known.contains(atom)).cloned().collect()
}

fn solving(block: &Block, parts: &Decomposition) -> Option<Sentence> {
    let (old, new) = changes(block, parts);
    Some(match (&old[..], &new[..]) {
        ([], []) => return None,
        (_, []) if old.iter().all(|atom| atom.truth().is_some()) => {
            sentence!("Drop {}, which always holds.", conjunction(&old))
        }
        (_, []) => sentence!("Drop {}, which the rest of the block implies.", atoms(&old)),
        ([], _) => sentence!("Solving the block adds {}.", atoms(&new)),
        _ => sentence!("Solving the block turns {} into {}.", atoms(&old), atoms(&new)),
    })
}

fn implied(denied: Sentence) -> Sentence {
    sentence!("The block implies {} and also denies it, so the negation is true.", denied)
}

/// The atom that makes a case of rule 4 differ from the part that was negated.
fn failure(case: &[Atom]) -> Atom {
    bare(case).pop().unwrap_or(Atom::False)
}

fn moved(formula: &Working, parts: &Decomposition) -> Sentence {
    let (defined, equations) = (variables(&parts.third.variables), conjunction(&bare(&parts.third.atoms)));
    let template = match formula.children.len() {
        0 => "Eliminate {}: {} has exactly one solution.",
        1 => "Move {} into the negation below: {} has exactly one solution.",
        _ => "Move {} into each negation below: {} has exactly one solution.",
    };
    sentence!(template, defined, equations)
}

fn bounds(Elimination { variable, used, given }: &Elimination) -> Sentence {
    let is_upper = |atom: &Atom| atom.difference().is_some_and(|it| it.coefficient(variable).is_positive());
    let name = variable.term();
    match &given[..] {
        [] if used.iter().all(is_upper) => {
            sentence!("Eliminate {}: it can be small enough for {}.", name, atoms(used))
        }
        [] if !used.iter().any(is_upper) => {
            sentence!("Eliminate {}: it can be large enough for {}.", name, atoms(used))
        }
        [] => sentence!("Eliminate {}: {} leave room for it.", name, atoms(used)),
        given => sentence!("Eliminate {}: {} give {}.", name, atoms(used), atoms(given)),
    }
}

/// Without the tests of sorts that go without saying beside the other atoms.
fn essential(atoms: &[Atom]) -> Vec<Atom> {
    let implied = |atom: &Atom| match atom {
        Atom::Tree(x, Symbol::Named(_) | Symbol::Number(_), _) => vec![x.clone()],
        Atom::Equation(..) | Atom::Less(..) => variables_of([atom]).into_iter().cloned().collect(),
        _ => Vec::new(),
    };
    let implied: Vec<Variable> = atoms.iter().flat_map(implied).collect();
    atoms.iter().filter(|atom| !(atom.is_typing() && implied.contains(atom.variables()[0]))).cloned().collect()
}

/// Without the tests of sorts, unless there is nothing else or one says that a sum is a tree.
fn bare(atoms: &[Atom]) -> Vec<Atom> {
    let is_sum =
        |x: &Variable| atoms.iter().any(|it| matches!(it, Atom::Tree(y, Symbol::Plus | Symbol::Minus, _) if x == y));
    let is_kept = |atom: &Atom| !atom.is_typing() || is_sum(atom.variables()[0]);
    let (kept, tests): (Vec<Atom>, Vec<Atom>) = atoms.iter().cloned().partition(is_kept);
    if kept.is_empty() { tests } else { kept }
}

/// In parentheses if it has several parts, so that it cannot run into the words around it.
fn grouped(formula: Formula) -> Sentence {
    match formula {
        Formula::And(_) | Formula::Quantified(..) => sentence!("({})", formula),
        atom => atom.into(),
    }
}

fn atoms(atoms: &[Atom]) -> Sentence {
    listed(atoms.iter().map(Atom::formula), "and")
}

pub fn variables<'a>(variables: impl IntoIterator<Item = &'a Variable>) -> Sentence {
    listed(variables.into_iter().map(Variable::term), "and")
}

/// `a, b and c` or `a, b or c`, as `word` says.
pub fn listed<T: Into<Sentence>>(items: impl IntoIterator<Item = T>, word: &str) -> Sentence {
    let mut items: Vec<Sentence> = items.into_iter().map(Into::into).collect();
    if items.len() > MOST_LISTED {
        let rest = items.split_off(MOST_LISTED - 1).len();
        items.push(format!("{rest} more").into());
    }
    let last = items.pop().unwrap_or_default();
    match items.into_iter().reduce(|list, item| sentence!("{}, {}", list, item)) {
        Some(list) => sentence!("{} {} {}", list, word, last),
        None => last,
    }
}

pub fn sentences(parts: impl IntoIterator<Item = Sentence>) -> Sentence {
    parts.into_iter().reduce(|text, next| sentence!("{} {}", text, next)).unwrap_or_default()
}
