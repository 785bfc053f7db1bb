//! Each system's proof object, laid out as lines.

use std::collections::{BTreeSet, HashMap};

use fo_logic::{Notation, Printer};
use fo_proof::{
    Clause, Decision, Deduction, Diagram, Dpll, HilbertRule, NaturalRule, Node, Proof, Prop, Props, Sequent, Signed,
    Tableau,
};

use super::view::{End, Line};

/// The longest that the formulas of a proof may be, in all.
const MOST_BYTES: usize = 4 << 20;

const PREMISE: &str = "premise";

type Written<T> = Result<T, String>;

pub(super) fn of_proof(props: &Props, printer: &Printer, proof: &Proof, goal: Prop) -> Written<Vec<Line>> {
    let mut page = Page::new(props, printer);
    let (hypotheses, conclusion) = props.sequent(goal);
    // The first steps of these three proofs only assume the hypotheses, so they are not shown.
    match proof {
        Proof::Tableau(tableau) => {
            let assumed = hypotheses.iter().map(|(prop, _)| (Signed { prop: *prop, holds: true }, PREMISE));
            let mut branch: Vec<(Signed, usize)> = Vec::new();
            for (claim, rule) in assumed.chain([(Signed { prop: conclusion, holds: false }, "to refute")]) {
                let text = page.signed(claim)?;
                let line = match branch.last() {
                    Some((_, parent)) => page.hang(*parent, false, text, rule, &[]),
                    None => page.push(0, text, rule, &[], &[]),
                };
                branch.push((claim, line));
            }
            page.tableau(
                hypotheses.iter().fold(tableau, |step, _| &step.branches[0].1),
                hypotheses.len(),
                &mut branch,
            )?;
        }
        Proof::Sequent(sequent) => _ = page.sequent(hypotheses.iter().fold(sequent, |step, _| &step.premises[0]), 0)?,
        Proof::Natural(deduction) => {
            let (mut step, mut scope) = (deduction, Vec::new());
            for (hypothesis, implication) in &hypotheses {
                scope.push((*hypothesis, page.premise(*hypothesis)?));
                if step.rule == NaturalRule::ImpliesIntro && step.conclusion == *implication {
                    step = &step.premises[0].1;
                }
            }
            let proved = page.deduction(step, 0, &mut scope)?;
            let unused = scope.iter().zip(&hypotheses).skip_while(|(_, (_, whole))| *whole != step.conclusion);
            let unused: Vec<_> = unused.map(|((_, line), (_, whole))| (*line, *whole)).collect();
            page.detach(proved, &unused, &format!("{}E", page.spell("->", "→")))?;
        }
        Proof::Hilbert(lines) => {
            for line in lines {
                let text = page.text(line.formula)?;
                match line.rule {
                    HilbertRule::ModusPonens(minor, major) => {
                        page.push(0, text, "MP", &[minor, major], &[minor, major])
                    }
                    axiom => page.push(0, text, &format!("{axiom:?}"), &[], &[]),
                };
            }
            // The last line is the goal in Hilbert's connectives, which has the same shape.
            let (spine, _) = lines.last().map_or((Vec::new(), goal), |last| props.sequent(last.formula));
            let premises = spine.iter().map(|(premise, whole)| Ok((page.premise(*premise)?, *whole)));
            let premises = premises.collect::<Written<Vec<_>>>()?;
            page.detach(lines.len().saturating_sub(1), &premises, "MP")?;
        }
        Proof::Resolution(lines) => {
            for line in lines {
                let text = page.clause(&line.clause)?;
                let (rule, parents) = match line.from {
                    Some((atom, a, b)) => (format!("resolve on {}", page.text(atom)?), vec![a, b]),
                    None => ("given".to_owned(), Vec::new()),
                };
                page.push(0, text, &rule, &parents, &parents);
            }
        }
        Proof::Dpll(clauses, run) => {
            page.push(0, "no value chosen".to_owned(), "start", &[], &[]);
            page.dpll(clauses, run, 0)?;
        }
        Proof::Bdd(diagram) => return of_diagram(props, printer, diagram),
    }
    Ok(page.lines)
}

/// The nodes that some subformula reaches, then the subformulas.
pub(super) fn of_diagram(props: &Props, printer: &Printer, diagram: &Diagram) -> Written<Vec<Line>> {
    let mut page = Page::new(props, printer);
    let mut placed = HashMap::new();
    for (prop, root) in &diagram.roots {
        let node = page.decision(diagram, *root, &mut placed)?;
        if !matches!(props.node(*prop), Node::Atom(_) | Node::Bool(_)) {
            let text = page.text(*prop)?;
            page.push(0, text, "has the diagram", &[node], &[node]);
        }
    }
    Ok(page.lines)
}

struct Page<'a> {
    props: &'a Props,
    printer: &'a Printer,
    lines: Vec<Line>,
    room: usize,
}

impl<'a> Page<'a> {
    fn new(props: &'a Props, printer: &'a Printer) -> Page<'a> {
        Page { props, printer, lines: Vec::new(), room: MOST_BYTES }
    }

    fn spell(&self, ascii: &'static str, unicode: &'static str) -> &'static str {
        if self.printer.notation == Notation::Ascii { ascii } else { unicode }
    }

    fn text(&mut self, prop: Prop) -> Written<String> {
        let text = (self.props.size(prop) <= self.room).then(|| self.props.text(prop, self.printer));
        let text = text.filter(|text| text.len() < self.room);
        let text = text.ok_or_else(|| format!("the proof would pass the limit of {} MiB of text", MOST_BYTES >> 20))?;
        self.room -= text.len() + 1;
        Ok(text)
    }

    fn push(&mut self, depth: usize, text: String, rule: &str, cited: &[usize], links: &[usize]) -> usize {
        let cites = cited.iter().map(|line| (line + 1).to_string()).collect::<Vec<_>>().join(", ");
        self.lines.push(Line { depth, text, rule: rule.to_owned(), cites, links: links.to_vec(), ..Line::default() });
        self.lines.len() - 1
    }

    fn premise(&mut self, prop: Prop) -> Written<usize> {
        let text = self.text(prop)?;
        Ok(self.push(0, text, PREMISE, &[], &[]))
    }

    /// Applies the implication on the line `major` to each premise, given by its line and the implication it starts.
    fn detach(&mut self, mut major: usize, premises: &[(usize, Prop)], rule: &str) -> Written<()> {
        for (minor, implication) in premises {
            let Node::Implies(_, rest) = self.props.node(*implication) else { break };
            let text = self.text(rest)?;
            major = self.push(0, text, rule, &[*minor, major], &[*minor, major]);
        }
        Ok(())
    }

    /// Adds a line under `parent` in a tree that grows downwards.
    fn hang(&mut self, parent: usize, splits: bool, text: String, rule: &str, cited: &[usize]) -> usize {
        let line = self.push(self.lines[parent].depth + usize::from(splits), text, rule, cited, &[]);
        self.lines[parent].links.push(line);
        line
    }

    fn connective(&self, prop: Prop) -> &'static str {
        match self.props.node(prop) {
            Node::Not(_) => self.spell("~", "¬"),
            Node::And(..) => self.spell("&", "∧"),
            Node::Or(..) => self.spell("|", "∨"),
            Node::Implies(..) => self.spell("->", "→"),
            Node::Bool(true) => "true ",
            Node::Bool(false) => "false ",
            Node::Atom(_) => "",
        }
    }

    /// The text of `prop`, in parentheses if it is more than a name.
    fn operand(&mut self, prop: Prop) -> Written<String> {
        self.text(prop).map(|text| if text.contains(' ') { format!("({text})") } else { text })
    }

    fn signed(&mut self, claim: Signed) -> Written<String> {
        Ok(format!("{} {}", if claim.holds { '+' } else { '-' }, self.operand(claim.prop)?))
    }

    fn literal(&mut self, literal: Signed) -> Written<String> {
        Ok(format!("{}{}", if literal.holds { "" } else { self.spell("~", "¬") }, self.operand(literal.prop)?))
    }

    fn clause(&mut self, clause: &Clause) -> Written<String> {
        let literals = clause.iter().map(|literal| self.literal(*literal)).collect::<Written<Vec<_>>>()?;
        Ok(if literals.is_empty() { "false".to_owned() } else { literals.join(self.spell(" | ", " ∨ ")) })
    }

    fn tableau(&mut self, step: &Tableau, parent: usize, branch: &mut Vec<(Signed, usize)>) -> Written<()> {
        let find = |wanted: Signed| branch.iter().rfind(|(claim, _)| *claim == wanted).map(|(_, line)| *line);
        let source: Vec<usize> = find(step.principal).into_iter().collect();
        if step.branches.is_empty() {
            let clash: BTreeSet<usize> = source.iter().copied().chain(find(step.principal.opposite())).collect();
            let line = self.hang(parent, false, self.spell("closed", "×").to_owned(), "by", &Vec::from_iter(clash));
            self.lines[line].end = Some(End::Closed);
        }
        let splits = step.branches.len() > 1;
        let rule = if splits { self.spell("beta", "β") } else { self.spell("alpha", "α") };
        for (added, below) in &step.branches {
            let mut last = parent;
            for claim in added {
                let text = self.signed(*claim)?;
                last = self.hang(last, splits, text, rule, &source);
                branch.push((*claim, last));
            }
            self.tableau(below, last, branch)?;
            branch.truncate(branch.len() - added.len());
        }
        Ok(())
    }

    fn sequent(&mut self, sequent: &Sequent, depth: usize) -> Written<usize> {
        let [left, right] = [true, false].map(|side| {
            let formulas = sequent.formulas.iter().filter(|formula| formula.holds == side);
            formulas.map(|formula| self.text(formula.prop)).collect::<Written<Vec<_>>>().map(|texts| texts.join(", "))
        });
        let text = format!("{} {} {}", left?, self.spell("|-", "⊢"), right?).trim().to_owned();
        let Signed { prop, holds } = sequent.principal;
        let rule = match self.props.node(prop) {
            node if sequent.premises.is_empty() && node != Node::Bool(!holds) => "Ax".to_owned(),
            _ => format!("{}{}", self.connective(prop), if holds { 'L' } else { 'R' }),
        };
        let line = self.push(depth, text, &rule, &[], &[]);
        let depth = depth + usize::from(sequent.premises.len() > 1);
        let premises =
            sequent.premises.iter().map(|premise| self.sequent(premise, depth)).collect::<Written<Vec<_>>>()?;
        self.lines[line].cites = premises.iter().map(|line| (line + 1).to_string()).collect::<Vec<_>>().join(", ");
        self.lines[line].end = premises.is_empty().then_some(End::Closed);
        self.lines[line].links = premises;
        Ok(line)
    }

    /// Fitch's layout. `scope` has the lines that may be cited here.
    fn deduction(&mut self, step: &Deduction, depth: usize, scope: &mut Vec<(Prop, usize)>) -> Written<usize> {
        if let Some((_, line)) = scope.iter().rfind(|(prop, _)| *prop == step.conclusion) {
            return Ok(*line);
        }
        let (mut links, mut cites, mut discharges) = (Vec::new(), Vec::new(), Vec::new());
        for (hypothesis, premise) in step.premises.iter() {
            let Some(hypothesis) = *hypothesis else {
                links.push(self.deduction(premise, depth, scope)?);
                cites.extend(links.last().map(|line| (line + 1).to_string()));
                continue;
            };
            let (outer, text) = (scope.len(), self.text(hypothesis)?);
            let first = self.push(depth + 1, text, "hypothesis", &[], &[]);
            self.lines[first].opens = true;
            discharges.push(first);
            scope.push((hypothesis, first));
            let result = self.deduction(premise, depth + 1, scope)?;
            if result + 1 < self.lines.len() {
                let text = self.text(premise.conclusion)?;
                self.push(depth + 1, text, "repeat", &[result], &[result]);
            }
            scope.truncate(outer);
            links.push(result);
            cites.push(format!("{}-{}", first + 1, self.lines.len()));
        }
        let major = |position: usize| self.connective(step.premises[position].1.conclusion);
        let rule = match step.rule {
            NaturalRule::AndElimLeft => format!("{}E1", major(0)),
            NaturalRule::AndElimRight => format!("{}E2", major(0)),
            NaturalRule::OrElim | NaturalRule::FalseElim => format!("{}E", major(0)),
            NaturalRule::ImpliesElim | NaturalRule::NotElim => format!("{}E", major(1)),
            NaturalRule::DoubleNegationElim => format!("{0}{0}E", major(0)),
            NaturalRule::OrIntroLeft => format!("{}I1", self.connective(step.conclusion)),
            NaturalRule::OrIntroRight => format!("{}I2", self.connective(step.conclusion)),
            _ => format!("{}I", self.connective(step.conclusion)),
        };
        let text = self.text(step.conclusion)?;
        let line = self.push(depth, text, &rule, &[], &links);
        self.lines[line].cites = cites.join(", ");
        self.lines[line].discharges = discharges;
        scope.push((step.conclusion, line));
        Ok(line)
    }

    fn dpll(&mut self, clauses: &[Clause], run: &Dpll, parent: usize) -> Written<()> {
        match run {
            Dpll::Conflict(clause) => {
                let rule = format!("falsifies {}", self.clause(&clauses[*clause])?);
                let line = self.hang(parent, false, self.spell("conflict", "×").to_owned(), &rule, &[]);
                self.lines[line].end = Some(End::Closed);
            }
            Dpll::Unit(literal, clause, rest) => {
                let (text, rule) = (self.literal(*literal)?, format!("forced by {}", self.clause(&clauses[*clause])?));
                let line = self.hang(parent, false, text, &rule, &[]);
                self.dpll(clauses, rest, line)?;
            }
            Dpll::Split(prop, branches) => {
                for (holds, branch) in [true, false].into_iter().zip(branches.iter()) {
                    let text = self.literal(Signed { prop: *prop, holds })?;
                    let line = self.hang(parent, true, text, "split", &[]);
                    self.dpll(clauses, branch, line)?;
                }
            }
        }
        Ok(())
    }

    fn decision(&mut self, diagram: &Diagram, node: usize, placed: &mut HashMap<usize, usize>) -> Written<usize> {
        if let Some(line) = placed.get(&node) {
            return Ok(*line);
        }
        let (label, line) = match diagram.nodes[node] {
            Decision::Leaf(value) => (value.to_string(), self.push(0, value.to_string(), "leaf", &[], &[])),
            Decision::Test(atom, low, high) => {
                let (high, low) = (self.decision(diagram, high, placed)?, self.decision(diagram, low, placed)?);
                let text = format!("if {} then #{} else #{}", self.operand(atom)?, high + 1, low + 1);
                (self.text(atom)?, self.push(0, text, "node", &[], &[high, low]))
            }
        };
        self.lines[line].decision = Some(label);
        placed.insert(node, line);
        Ok(line)
    }
}
