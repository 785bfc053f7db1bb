//! Go to definition, and find references.

use std::path::Path;
use std::sync::Arc;

use fo_analyzer::{File, Item, Meaning, Occurrence, Origin};
use fo_core::Name;
use fo_parser::{Kind, SyntaxToken, TextRange, TextSize};
use rustc_hash::FxHashSet;

use crate::cursor::{item_at, name_at};
use crate::sorts;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    pub path: Arc<Path>,
    pub range: TextRange,
    pub declaration: bool,
}

/// The name under the cursor.
pub(crate) struct Target<'a> {
    pub item: &'a Item,
    pub name: Name,
    pub meaning: Meaning,
    /// In the file.
    pub range: TextRange,
}

pub(crate) fn name_of(item: &Item, occurrence: &Occurrence) -> Name {
    fo_parser::name(&item.syntax().text()[occurrence.range])
}

/// `a` and `a()` are one symbol.
pub(crate) fn unified(meaning: Meaning) -> Meaning {
    if meaning == Meaning::Constant { Meaning::Symbol(0) } else { meaning }
}

impl<'a> Target<'a> {
    pub fn at(file: &'a File, offset: TextSize) -> Option<Target<'a>> {
        let (item, offset) = item_at(file, offset)?;
        let it = item.semantics().occurrence_at(offset)?;
        Some(Target { item, name: name_of(item, &it), meaning: unified(it.meaning), range: it.range + item.start() })
    }

    /// The files in which the name means the same: `file`, and some of `project` and its imports.
    pub fn files(&self, file: &'a File, project: &'a [Arc<File>]) -> Vec<&'a File> {
        let mut seen = FxHashSet::default();
        let all = std::iter::once(file).chain(project.iter().map(|file| &**file)).flat_map(File::sources);
        let mut all: Vec<&File> = all.filter(|file| seen.insert(file.path())).collect();
        match self.meaning {
            Meaning::Definition => {
                let home = |file: &'a File| file.sites(&self.name).first().map(|site| &site.path);
                all.retain(|other| home(other) == home(file));
            }
            // A symbol is the same wherever imports join two files, in either direction.
            Meaning::Symbol(_) => {
                let mut joined = FxHashSet::from_iter([file.path()]);
                let mut groups: Vec<Vec<_>> =
                    all.iter().map(|it| it.sources().into_iter().map(File::path).collect()).collect();
                while let Some(next) = groups.iter().position(|group| group.iter().any(|path| joined.contains(path))) {
                    joined.extend(groups.swap_remove(next));
                }
                all.retain(|other| joined.contains(other.path()));
            }
            _ => all.truncate(1),
        }
        all
    }

    /// Its occurrences in one of those files, with their items.
    pub fn occurrences(&self, file: &'a File) -> impl Iterator<Item = (&'a Item, &'a Occurrence)> {
        let declared = is_declared_variable(self.item, self.meaning);
        let local = matches!(self.meaning, Meaning::Variable(_) | Meaning::Query) && !declared;
        let items = if local { std::slice::from_ref(self.item) } else { file.items() };
        let all = items.iter().flat_map(|item| item.semantics().occurrences().iter().map(move |it| (item, it)));
        let is_alike = move |item, meaning| {
            if declared { is_declared_variable(item, meaning) } else { unified(meaning) == self.meaning }
        };
        all.filter(move |(item, it)| is_alike(item, it.meaning) && name_of(item, it) == self.name)
    }
}

fn is_declared_variable(item: &Item, meaning: Meaning) -> bool {
    matches!(meaning, Meaning::Variable(index) if sorts::is_declared(&item.semantics().variables()[index]))
}

/// Whether an occurrence introduces its name.
pub(crate) fn declares(item: &Item, occurrence: &Occurrence) -> bool {
    match occurrence.meaning {
        Meaning::Variable(index) => {
            let variable = &item.semantics().variables()[index];
            (variable.origin != Origin::Free || item.syntax().kind() == Kind::VarItem)
                && variable.range == occurrence.range
        }
        Meaning::Definition => {
            item.syntax().kind() == Kind::DefItem && item.semantics().occurrences().first() == Some(occurrence)
        }
        Meaning::Constant => item.syntax().kind() == Kind::ConstItem,
        meaning => meaning == Meaning::Query,
    }
}

/// Where the name at `offset` is declared, or the file that the `import` there names. A free
/// variable or an undeclared symbol leads to its first use.
pub fn definitions(file: &File, offset: TextSize) -> Vec<Location> {
    let location = |path: &Arc<Path>, range| Location { path: path.clone(), range, declaration: true };
    let Some(target) = Target::at(file, offset) else {
        let imported =
            file.item_at(offset).filter(|it| it.range().contains(offset)).and_then(|it| file.imported_path(it));
        return imported.map(|path| location(path, TextRange::default())).into_iter().collect();
    };
    let declared = target.item.semantics().occurrence_at(offset - target.item.start()).map(|it| it.meaning);
    match declared {
        Some(Meaning::Constant | Meaning::Definition) => {
            file.sites(&target.name).iter().map(|it| location(&it.path, it.range)).collect()
        }
        Some(meaning) if is_declared_variable(target.item, meaning) => {
            let sites = file.declared_variables().filter(|(name, _)| **name == target.name);
            sites.map(|(_, site)| location(&site.path, site.range)).collect()
        }
        Some(Meaning::Variable(_) | Meaning::Symbol(_) | Meaning::Query) => {
            target.occurrences(file).take(1).map(|(item, it)| location(file.path(), it.range + item.start())).collect()
        }
        _ => Vec::new(),
    }
}

/// Every occurrence of the name at `offset`, in `file`, its imports and the files of `project`.
pub fn references(file: &File, offset: TextSize, project: &[Arc<File>]) -> Vec<Location> {
    let Some(target) = Target::at(file, offset) else { return Vec::new() };
    let mut found = Vec::new();
    for file in target.files(file, project) {
        found.extend(target.occurrences(file).map(|(item, it)| Location {
            path: file.path().clone(),
            range: it.range + item.start(),
            declaration: declares(item, it),
        }));
    }
    found
}

/// Whether the name at `offset` can occur in other files.
pub fn is_global(file: &File, offset: TextSize) -> bool {
    Target::at(file, offset).is_some_and(|target| matches!(target.meaning, Meaning::Definition | Meaning::Symbol(_)))
}

/// Each place in `file` that names a definition, the heads of its clauses included.
pub(crate) fn mentions<'a>(file: &'a File, name: &'a str) -> impl Iterator<Item = (&'a Item, SyntaxToken)> {
    let occurrences =
        file.items().iter().flat_map(|item| item.semantics().occurrences().iter().map(move |it| (item, it)));
    let own = occurrences.filter(move |(item, it)| it.meaning == Meaning::Definition && name_of(item, it) == name);
    own.filter_map(|(item, it)| Some((item, name_at(item, it.range)?)))
}
