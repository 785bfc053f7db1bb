//! `import` items: the paths they name, and what they bring in.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use fo_parser::{Kind, Parse};

use crate::MAX_IMPORTS;
use crate::diagnostic::{Code, Finding, Place, Severity};
use crate::file::{Failure, Import, Link};
use crate::header::{Declares, Header};
use crate::item::Item;
use crate::scope::{Findings, Scope};

/// `path` without its `.` parts and the `..` parts that can be undone, so that one file has one name.
pub(crate) fn normalise(path: &Path) -> Arc<Path> {
    let mut result = PathBuf::new();
    for component in path.components() {
        match (component, result.components().next_back()) {
            (Component::CurDir, _) | (Component::ParentDir, Some(Component::RootDir)) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => drop(result.pop()),
            _ => result.push(component),
        }
    }
    result.into()
}

pub(crate) fn links(importer: &Path, parse: &Parse) -> Vec<Link> {
    let items = parse.items().iter().enumerate().filter(|(_, syntax)| syntax.kind() == Kind::ImportItem);
    let folder = importer.parent().unwrap_or(importer);
    let link = |item, header: Header| match header.declares {
        Declares::Import(written, range) => {
            let path = normalise(&folder.join(&written));
            Some(Link { item, range, spelling: path.clone(), path, written })
        }
        _ => None,
    };
    items.filter_map(|(item, syntax)| link(item, Header::new(&syntax.ast()))).collect()
}

pub(crate) fn bring_in(imports: &[Import], scope: &mut Scope, findings: &mut Findings) {
    for Import { link: Link { item, range, written, .. }, file } in imports {
        let error = |code, message: String| Finding::new(code, *range, message);
        let errors = match file {
            Err(Failure::Unreadable(why)) => {
                vec![error(Code::ImportFailed, format!("cannot import `{written}`: {why}"))]
            }
            Err(Failure::Cycle) => {
                vec![error(Code::ImportCycle, format!("importing `{written}` leads back to this file"))]
            }
            Err(Failure::TooMany) => {
                vec![error(Code::Limit, format!("the imports pass the limit of {MAX_IMPORTS} files"))]
            }
            Ok(file) => {
                let mut errors = scope.import(&file.scope, *range);
                if file.scope.queues != scope.queues {
                    let (has, lacks) = if scope.queues { ("this file", "it") } else { ("it", "this file") };
                    let message = format!(
                        "cannot use the definitions of `{written}`: {has} has `use queues` and {lacks} does not"
                    );
                    errors.push(error(Code::ImportQueues, message));
                }
                // Its queries and `var` items are not imported, so their errors do not matter here.
                let mut theirs = file.diagnostics.iter().filter(|it| it.severity() == Severity::Error);
                if let Some(first) = theirs.find(|it| file.item_at(it.range.start()).is_some_and(Item::is_shared)) {
                    let broken = error(Code::ImportBroken, format!("`{written}` has an error"));
                    errors.push(broken.label(Place::In(file.path.clone(), first.range), &first.message));
                }
                errors
            }
        };
        findings.extend(errors.into_iter().map(|error| (*item, error)));
    }
}
