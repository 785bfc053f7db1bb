//! The names that a whole file sees: its constants, definitions and declared variables, and those it imports.

use std::path::Path;
use std::sync::Arc;

use fo_core::{Name, Sort};
use fo_parser::{TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::builtin::{Builtin, sort_named, test_named};
use crate::diagnostic::{Code, Finding, Place, count};
use crate::header::{Declaration, Declares, Header, Key, Parameter, WrittenSort};

/// All that the analysis of an item may know about a name from outside it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Global {
    Constant,
    Definition(Signature),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signature {
    pub indexed: bool,
    /// [`Sort::Any`] where the clauses declare different sorts.
    pub parameters: Vec<Sort>,
}

impl Signature {
    /// The plain sort of its values, if the definition can stand as a sort.
    pub fn as_sort(&self) -> Option<Sort> {
        match self.parameters[..] {
            [sort] if !self.indexed && sort != Sort::Prop => Some(sort),
            _ => None,
        }
    }
}

/// Where a name is declared. A family has one site for each clause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Site {
    pub path: Arc<Path>,
    /// The index of the item in its file.
    pub item: usize,
    /// The name, counted from the start of the file.
    pub range: TextRange,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Entry {
    pub global: Global,
    pub sites: Vec<Site>,
    /// Whether its declarations contradict each other, so that no call to it can be answered.
    pub unusable: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Scope {
    pub queues: bool,
    pub std: bool,
    pub entries: FxHashMap<Name, Entry>,
    /// The variables of the file's own `var` items.
    pub variables: FxHashMap<Name, Declared>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Declared {
    pub site: Site,
    sort: Option<WrittenSort>,
    /// Whether it is declared twice, so that no query about it can be answered.
    pub unusable: bool,
}

/// Findings, each with the index of its item.
pub(crate) type Findings = Vec<(usize, Finding)>;

impl Site {
    pub(crate) fn place(&self) -> Place {
        Place::In(self.path.clone(), self.range)
    }
}

impl Scope {
    pub fn global(&self, name: &str) -> Option<&Global> {
        self.entries.get(name).map(|entry| &entry.global)
    }

    /// The plain sort of a written one, and whether it has guards too. `None` if it is no sort.
    pub fn plain_sort(&self, written: &WrittenSort) -> Option<(Sort, bool)> {
        let sort = match written {
            WrittenSort::Numbers => Sort::Num,
            WrittenSort::Values => Sort::Any,
            WrittenSort::Named(name) if let Some(plain) = sort_named(name) => return Some((plain, false)),
            WrittenSort::Named(name) => match self.global(name) {
                Some(Global::Definition(signature)) => signature.as_sort()?,
                _ => Builtin::named(name).filter(|builtin| builtin.is_sort()).map(|_| Sort::Num)?,
            },
        };
        Some((sort, true))
    }

    /// What [`Scope::plain_sort`] says of a declared variable, with `any` for a sort that is in error.
    pub fn declared_sort(&self, name: &str) -> Option<(Sort, bool)> {
        let written = self.variables.get(name)?.sort.as_ref();
        Some(written.and_then(|sort| self.plain_sort(sort)).unwrap_or((Sort::Any, false)))
    }

    /// Brings in the names of an imported file, and returns an error for each that is taken.
    pub fn import(&mut self, other: &Scope, range: TextRange) -> Vec<Finding> {
        let mut clashes = Vec::new();
        for (name, theirs) in &other.entries {
            let ours = self.entries.entry(name.clone()).or_insert_with(|| theirs.clone());
            ours.unusable |= theirs.unusable || other.queues != self.queues;
            if ours.sites != theirs.sites && (&ours.global, &theirs.global) != (&Global::Constant, &Global::Constant) {
                ours.unusable = true;
                let clash = Finding::new(Code::Duplicate, range, format!("two imported files declare `{name}`"));
                clashes.push(clash.label(ours.sites[0].place(), "here").label(theirs.sites[0].place(), "and here"));
            }
        }
        clashes.sort_by(|a, b| a.message.cmp(&b.message));
        clashes
    }

    /// Adds the file's own constants, definitions and variables.
    pub fn declare(&mut self, path: &Arc<Path>, headers: &[(TextSize, Arc<Header>)], findings: &mut Findings) {
        let mut keys: FxHashMap<(&Name, Key), Site> = FxHashMap::default();
        let mut clauses = Vec::new();
        let is_clause = |header: &&Arc<Header>| matches!(header.declares, Declares::Clause(..));
        let defined: FxHashSet<&Name> =
            headers.iter().map(|(_, header)| header).filter(is_clause).map(|header| &header.names[0].0).collect();
        for (item, (start, header)) in headers.iter().enumerate() {
            let site = |range: &TextRange| Site { path: path.clone(), item, range: range + *start };
            match &header.declares {
                Declares::Constants => {
                    for (name, range) in &header.names {
                        findings
                            .extend(self.add(name, Global::Constant, site(range), *range).map(|error| (item, error)));
                    }
                }
                Declares::Clause(key, parameters) => {
                    let (name, range) = &header.names[0];
                    let sorts = parameters.iter().map(|parameter| self.parameter_sort(parameter, &defined)).collect();
                    let global = Global::Definition(Signature { indexed: *key != Key::Plain, parameters: sorts });
                    let error = match keys.insert((name, *key), site(range)) {
                        _ if test_named(name).is_some() => {
                            Some(Finding::new(Code::Duplicate, *range, format!("`{name}` is a built-in predicate")))
                        }
                        Some(earlier) => Some(self.twice(name, *range, &earlier)),
                        None => self.add(name, global, site(range), *range),
                    };
                    match error {
                        Some(error) => findings.push((item, error)),
                        None => clauses.push((name, parameters.as_slice())),
                    }
                }
                _ => {}
            }
        }
        self.infer_props(&clauses);
        for (item, (start, header)) in headers.iter().enumerate() {
            let Declares::Variables(declarations) = &header.declares else { continue };
            for declaration in declarations {
                let site = Site { path: path.clone(), item, range: declaration.range + *start };
                findings.extend(self.add_variable(declaration, site).map(|error| (item, error)));
            }
        }
    }

    /// One of the file's own definitions may not be declared yet, so as a sort it counts as `any` here.
    fn parameter_sort(&self, parameter: &Parameter, defined: &FxHashSet<&Name>) -> Sort {
        let known = parameter.sort.as_ref().filter(|sort| match sort {
            WrittenSort::Named(name) => sort_named(name).is_some() || !defined.contains(name),
            _ => true,
        });
        known.and_then(|sort| self.plain_sort(sort)).map_or(Sort::Any, |(sort, _)| sort)
    }

    fn add_variable(&mut self, Declaration { name, range, sort }: &Declaration, site: Site) -> Option<Finding> {
        let earlier = if let Some(entry) = self.entries.get(name) {
            &entry.sites[0]
        } else if let Some(declared) = self.variables.get_mut(name) {
            declared.unusable = true;
            &declared.site
        } else {
            self.variables.insert(name.clone(), Declared { site, sort: sort.clone(), unusable: false });
            return None;
        };
        Some(
            Finding::new(Code::Duplicate, *range, format!("`{name}` is declared twice"))
                .label(earlier.place(), "also here"),
        )
    }

    fn twice(&mut self, name: &Name, range: TextRange, earlier: &Site) -> Finding {
        self.entries.entry(name.clone()).and_modify(|entry| entry.unusable = true);
        Finding::new(Code::Duplicate, range, format!("`{name}` is declared twice")).label(earlier.place(), "first here")
    }

    fn add(&mut self, name: &Name, global: Global, site: Site, range: TextRange) -> Option<Finding> {
        let Some(entry) = self.entries.get_mut(name) else {
            self.entries.insert(name.clone(), Entry { global, sites: vec![site], unusable: false });
            return None;
        };
        let first = entry.sites[0].clone();
        match (&mut entry.global, global) {
            (Global::Constant, Global::Constant) => {}
            (Global::Definition(old), Global::Definition(new)) if first.path == site.path => {
                if old.indexed != new.indexed || old.parameters.len() != new.parameters.len() {
                    entry.unusable = true;
                    let describe = |signature: &Signature| {
                        let index = if signature.indexed { "an index" } else { "no index" };
                        format!("{index} and {}", count(signature.parameters.len(), "parameter"))
                    };
                    let message = format!("the clauses of `{name}` differ: this one has {}", describe(&new));
                    let other = format!("this one has {}", describe(old));
                    return Some(Finding::new(Code::ClauseMismatch, range, message).label(first.place(), other));
                }
                for (old, new) in old.parameters.iter_mut().zip(new.parameters).filter(|(old, new)| *old != new) {
                    *old = if *old == Sort::Prop || new == Sort::Prop { Sort::Prop } else { Sort::Any };
                }
            }
            _ => return Some(self.twice(name, range, &first)),
        }
        entry.sites.push(site);
        None
    }

    /// A parameter without a sort is a `prop` if it stands as a formula, or is passed to one that is.
    fn infer_props(&mut self, clauses: &[(&Name, &[Parameter])]) {
        type Slot<'a> = (&'a Name, usize);
        let mut callers: FxHashMap<Slot, Vec<Slot>> = FxHashMap::default();
        let mut pending: Vec<Slot> = Vec::new();
        for (name, parameters) in clauses {
            for (position, parameter) in parameters.iter().enumerate().filter(|(_, it)| it.sort.is_none()) {
                if parameter.formula {
                    pending.push((name, position));
                }
                for (callee, place) in &parameter.passed {
                    callers.entry((callee, *place)).or_default().push((name, position));
                }
            }
        }
        pending.extend(callers.keys().filter(|(name, position)| {
            matches!(self.global(name), Some(Global::Definition(it)) if it.parameters.get(*position) == Some(&Sort::Prop))
        }));
        let mut seen = FxHashSet::default();
        while let Some(slot) = pending.pop() {
            if seen.insert(slot)
                && let Some(Entry { global: Global::Definition(signature), .. }) = self.entries.get_mut(slot.0)
            {
                signature.parameters[slot.1] = Sort::Prop;
                pending.extend(callers.get(&slot).into_iter().flatten());
            }
        }
    }
}
