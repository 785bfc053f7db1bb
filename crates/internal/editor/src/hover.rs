//! Hovers: on a query's keyword, on a connective or quantifier, and on a name.

use fo_analyzer::{File, Item, Meaning, Origin, Variable};
use fo_core::{Call, Definition, Formula, Index, Name, Printer, Sort, Test, rewrite};
use fo_engine::{Limits, Verdict};
use fo_parser::ast::Expr;
use fo_parser::{Kind, SyntaxToken, TextRange, TextSize};

use crate::cursor::{exprs_around, item_at, source, token_at};
use crate::focus::Focus;
use crate::layers::Oracle;
use crate::markup::{cut, excerpt};
use crate::{Answers, Markup, State, glossary, sorts};

impl Answers<'_> {
    /// What to show at `offset`, and the range that it is about. A subformula or a definition is
    /// solved on the spot, within `limits`.
    pub fn hover(&self, offset: TextSize, limits: &Limits) -> Option<(TextRange, Markup)> {
        let (item, offset) = item_at(self.file, offset)?;
        let token = token_at(item, offset).filter(|token| token.text_range().contains_inclusive(offset))?;
        let (range, markup) = match token.kind() {
            Kind::Solve | Kind::Assert | Kind::Minimize | Kind::Maximize | Kind::Where => {
                (token.text_range(), self.summary(item, &self.state(item)))
            }
            Kind::Name => (token.text_range(), self.name(item, &token, limits)?),
            Kind::Def => (token.text_range(), self.definition(item, &item.syntax().ast().names().next()?, limits)?),
            Kind::Var
            | Kind::If
            | Kind::Then
            | Kind::Else
            | Kind::In
            | Kind::ElementOf
            | Kind::Entails
            | Kind::Div
            | Kind::Mod
            | Kind::Caret => self.word(item, &token, limits)?,
            kind if kind.is_connective() || kind.is_quantifier() || kind.is_relation() || kind == Kind::Let => {
                let focus = Focus::new(self.file, item, &Expr::cast(token.parent()?)?)?;
                (focus.range, self.subformula(&focus, limits))
            }
            _ => return None,
        };
        Some((range + item.start(), markup))
    }

    fn word(&self, item: &Item, token: &SyntaxToken, limits: &Limits) -> Option<(TextRange, Markup)> {
        let own = Expr::cast(token.parent()?).filter(|expr| expr.kind() != Kind::LetExpr);
        if let Some(focus) = own.and_then(|expr| Focus::new(self.file, item, &expr)) {
            return Some((focus.range, self.subformula(&focus, limits)));
        }
        let (example, meaning) = glossary::word(token.kind())?;
        Some((token.text_range(), Markup::default().code(example).prose(meaning)))
    }

    fn subformula(&self, focus: &Focus, limits: &Limits) -> Markup {
        let printer = Printer { notation: self.printer(focus.item).notation, ..focus.printer() };
        if focus.item.draft().is_some_and(|query| query.formula == focus.formula && query.objective.is_none())
            && let State::Solved(solution) = self.state(focus.item)
        {
            return Markup::default().verdict("This formula", &solution.answer, &printer);
        }
        match focus.solve(self.form, limits) {
            Err(why) => {
                Markup::default().title("This subformula is not solved").prose(format!("It cannot stand alone: {why}."))
            }
            Ok((answer, surroundings)) => {
                let markup = Markup::default().verdict("This subformula", &answer, &printer);
                let sorts = surroundings.written;
                let relevant = !sorts.is_empty() && !matches!(answer.verdict, Verdict::Unknown(_));
                if relevant { markup.prose(format!("Given `{}`.", cut(&sorts.join(", "), 200))) } else { markup }
            }
        }
    }

    fn name(&self, item: &Item, token: &SyntaxToken, limits: &Limits) -> Option<Markup> {
        let name = fo_parser::name(token.text());
        let code = |text: String| Markup::default().code(text);
        if let Some((parameters, meaning)) = item.semantics().builtin(token).map(glossary::builtin) {
            let is_sort = matches!(item.semantics().meaning(token), Meaning::Sort(_));
            let applied = if is_sort { name.to_string() } else { format!("{name}({})", parameters.join(", ")) };
            return Some(code(applied).prose(meaning));
        }
        Some(match item.semantics().meaning(token) {
            Meaning::Variable(index) => variable(self.file, item, &item.semantics().variables()[index]),
            Meaning::Query => self.summary(item, &self.state(item)),
            Meaning::Definition => self.definition(item, token, limits)?,
            Meaning::Constant => {
                code(format!("const {name}")).prose("A tree without children.").quote(doc(self.file, &name))
            }
            Meaning::Symbol(arity) => code(format!("{name}({})", vec!["_"; arity].join(", ")))
                .prose(format!("A tree symbol of arity {arity}.")),
            Meaning::Test(test) => code(format!("{name}(t)")).prose(describe_test(test)),
            Meaning::Sort(sort) => code(name.to_string()).prose(describe_sort(sort)),
            Meaning::Unknown => return None,
        })
    }

    fn definition(&self, item: &Item, token: &SyntaxToken, limits: &Limits) -> Option<Markup> {
        let name = fo_parser::name(token.text());
        let clauses: Vec<String> = clauses(self.file, &name).take(8).map(|clause| cut(source(clause), 600)).collect();
        let markup =
            Markup::default().code(Some(clauses.join("\n")).filter(|it| !it.is_empty())?).quote(doc(self.file, &name));
        let Some(definition) = self.file.definition(&name) else {
            return Some(markup.prose("It is not solved, since an error stops it."));
        };
        let Some(call) = sample_call(item, token, name, definition) else { return Some(markup) };
        let printer = self.printer_for_call(item, &call);
        let subject = format!("`{}`", printer.formula(&call));
        Some(match Oracle::new(self.file, limits).solve(call, self.form) {
            Some(answer) => markup.verdict(&subject, &answer, &printer),
            None => markup,
        })
    }

    /// A printer for which the parameters of `call` hide the constants of the same name.
    pub(crate) fn printer_for_call(&self, item: &Item, call: &Formula) -> Printer {
        let mut printer = self.printer(item).clone();
        call.free_variables().iter().for_each(|parameter| _ = printer.constants.remove(&parameter.name));
        printer
    }
}

/// The items that declare a constant or a definition.
pub(crate) fn clauses<'a>(file: &'a File, name: &str) -> impl Iterator<Item = &'a Item> {
    file.sites(name).iter().filter_map(|site| file.source(&site.path)?.items().get(site.item))
}

/// The doc comments of a constant or of a definition's clauses.
pub(crate) fn doc(file: &File, name: &str) -> Option<String> {
    let docs: Vec<String> = clauses(file, name).filter_map(|clause| clause.syntax().ast().doc()).collect();
    (!docs.is_empty()).then(|| docs.join("\n\n"))
}

/// A call on the definition's own parameters. For a family, its index is the number written at
/// `token`, or else the first that the general clause answers.
pub(crate) fn sample_call(item: &Item, token: &SyntaxToken, name: Name, definition: &Definition) -> Option<Formula> {
    let written = match exprs_around(token).next().map(|call| item.semantics().formula(&call)) {
        Some(Some(Formula::Call(Call { index: Some(Index::Literal(index)), .. }))) => Some(index),
        Some(_) => None,
        None => item.syntax().ast().index().and_then(|index| index.text().parse().ok()),
    };
    let indexed = !definition.literal.is_empty() || definition.general.as_ref().is_some_and(|it| it.index.is_some());
    let index = written.or_else(|| (0..).find(|index| !definition.literal.contains_key(index))).filter(|_| indexed);
    let arguments = definition.clause(index)?.parameters.iter().map(rewrite::variable).collect();
    Some(Formula::Call(Call { name, index: index.map(Index::Literal), arguments }))
}

fn variable(file: &File, item: &Item, variable: &Variable) -> Markup {
    if variable.wildcard {
        return Markup::default().code("_").prose("Any value. Each `_` is a variable of its own.");
    }
    let what = match variable.origin {
        Origin::Free => "A free variable",
        Origin::Quantifier => "A bound variable",
        Origin::Parameter => "A parameter",
        Origin::Index => "The index of this clause",
        Origin::Let => "An abbreviation",
    };
    let shown = |why: TextRange| excerpt(&item.syntax().text()[why]);
    let why = match (variable.declared.filter(|sort| *sort != Sort::Any || variable.guarded), variable.inferred) {
        _ if variable.origin == Origin::Index => "It is a natural number.".into(),
        (Some(_), _) => "Its sort is declared.".into(),
        (_, Some((Sort::Prop, _))) => "It stands where a formula belongs.".into(),
        (_, Some((_, why))) if variable.origin == Origin::Let => format!("It has the sort of `{}`.", shown(why)),
        (_, Some((_, why))) => format!("Its sort is inferred from `{}`, which needs it.", shown(why)),
        (_, None) => "Nothing limits it to one sort.".into(),
    };
    Markup::default()
        .code(format!("{}: {}", variable.name, sorts::written(file, item, variable)))
        .prose(format!("{what}. {why}"))
}

pub(crate) fn describe_test(test: Test) -> &'static str {
    match test {
        Test::Num => "True if the term is a rational number.",
        Test::Int => "True if the term is a whole number.",
        Test::Arbre => "True if the term is a tree, finite or infinite.",
        Test::Queue => "True if the term is a queue.",
        Test::Finite => "True if the term has finitely many nodes. A number has.",
    }
}

pub(crate) fn describe_sort(sort: Sort) -> &'static str {
    match sort {
        Sort::Num => "The rational numbers.",
        Sort::Arbre => "The finite and infinite trees.",
        Sort::Queue => "The finite sequences of values.",
        Sort::Prop => "True or false. It stands for a formula, never in a term.",
        Sort::Any => "Every value of the universe.",
    }
}
