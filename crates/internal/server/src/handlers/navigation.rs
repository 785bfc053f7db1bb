//! Definitions, references, rename and symbols.

use std::path::{Path, PathBuf};

use fo_analyzer::File;
use fo_editor::Symbol;
use fo_parser::Edit;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use crate::convert::{self, failed};
use crate::documents::Document;
use crate::project::Files;
use crate::session::Session;
use crate::snapshot::Snapshot;

/// The most results of one search for symbols.
const MOST_SYMBOLS: usize = 500;

/// The files that a search for the name at `position` must cover, besides the document's own.
fn project(session: &Session, snapshot: &Snapshot, open: &[Document], position: Position) -> Files {
    let global = fo_editor::is_global(snapshot.file(), snapshot.offset(position));
    let origin = session.host.disk().path_of(&snapshot.document.uri).map(|_| &**snapshot.file().path());
    if global { search(session, open, origin) } else { Files::default() }
}

/// The files around `origin`. The user is told if some may be missing.
fn search(session: &Session, open: &[Document], origin: Option<&Path>) -> Files {
    let files = session.project.files(open, origin);
    if let Some(folder) = &files.unfinished {
        session.warn(format!("{} is too large to search whole, so some importers may be missed.", folder.display()));
    }
    files
}

fn find<'a>(snapshot: &'a Snapshot, project: &'a Files, path: &Path) -> Option<&'a File> {
    snapshot.file().source(path).or_else(|| project.all.iter().find_map(|file| file.source(path)))
}

/// The document that holds `file`, in the version that the request saw.
fn identify(
    session: &Session,
    snapshot: &Snapshot,
    open: &[Document],
    file: &File,
) -> Option<OptionalVersionedTextDocumentIdentifier> {
    let holds = |document: &&Document| document.file.path() == file.path() && document.file.text() == file.text();
    let document = std::iter::once(&snapshot.document).chain(open).find(holds);
    document.map(Document::identifier).or_else(|| session.identify(file.path()))
}

pub(crate) fn definitions(session: &Session, snapshot: &Snapshot, position: Position) -> Vec<Location> {
    let found = fo_editor::definitions(snapshot.file(), snapshot.offset(position));
    found.iter().filter_map(|it| session.location(snapshot.file().source(&it.path)?, it.range)).collect()
}

pub(crate) fn references(
    session: &Session,
    snapshot: &Snapshot,
    open: &[Document],
    position: Position,
    declarations: bool,
) -> Vec<Location> {
    let project = project(session, snapshot, open, position);
    let found = fo_editor::references(snapshot.file(), snapshot.offset(position), &project.all);
    let wanted = found.iter().filter(|it| declarations || !it.declaration);
    wanted.filter_map(|it| session.location(find(snapshot, &project, &it.path)?, it.range)).collect()
}

pub(crate) fn highlights(snapshot: &Snapshot, position: Position) -> Vec<DocumentHighlight> {
    let found = fo_editor::references(snapshot.file(), snapshot.offset(position), &[]);
    let kind = |declaration| Some(if declaration { DocumentHighlightKind::WRITE } else { DocumentHighlightKind::READ });
    let own = found.iter().filter(|it| it.path == *snapshot.file().path());
    own.map(|it| DocumentHighlight { range: snapshot.range(it.range), kind: kind(it.declaration) }).collect()
}

pub(crate) fn prepare_rename(snapshot: &Snapshot, position: Position) -> Result<PrepareRenameResponse> {
    let range = fo_editor::prepare_rename(snapshot.file(), snapshot.offset(position)).map_err(failed)?;
    Ok(PrepareRenameResponse::Range(snapshot.range(range)))
}

pub(crate) fn rename(
    session: &Session,
    snapshot: &Snapshot,
    open: &[Document],
    position: Position,
    new: &str,
) -> Result<WorkspaceEdit> {
    let project = project(session, snapshot, open, position);
    let places = fo_editor::rename(snapshot.file(), snapshot.offset(position), new, &project.all).map_err(failed)?;
    let changes = places.chunk_by(|a, b| a.path == b.path).map(|places| {
        let file = find(snapshot, &project, &places[0].path)?;
        let document = identify(session, snapshot, open, file)?;
        let edits = convert::edits(file, places.iter().map(|place| Edit::replace(place.range, new)).collect());
        Some((document, edits))
    });
    let changes = changes.collect::<Option<_>>().ok_or(failed("One of the files to change has no URI."))?;
    Ok(session.workspace_edit(changes))
}

/// The edits that keep every import right when files or folders move.
pub(crate) fn move_files(session: &Session, open: &[Document], moves: &[FileRename]) -> Option<WorkspaceEdit> {
    let disk = session.host.disk();
    let path = |uri: &str| Some(disk.in_real_folder(&disk.path_of(&Url::parse(uri).ok()?)?));
    let moves: Vec<(PathBuf, PathBuf)> =
        moves.iter().filter_map(|it| path(&it.old_uri).zip(path(&it.new_uri))).collect();
    let moved = |path: &Path| {
        moves
            .iter()
            .find_map(|(old, new)| Some(new.components().chain(path.strip_prefix(old).ok()?.components()).collect()))
    };
    let project = search(session, open, Some(&moves.first()?.0));
    let changes = project.all.iter().filter_map(|file| {
        let edits = Some(fo_editor::imports_after_move(file, &moved)).filter(|edits| !edits.is_empty())?;
        Some((session.identify(file.path())?, convert::edits(file, edits)))
    });
    Some(changes.collect::<Vec<_>>())
        .filter(|changes| !changes.is_empty())
        .map(|changes| session.workspace_edit(changes))
}

fn kind(symbol: &Symbol) -> SymbolKind {
    match symbol.kind {
        fo_editor::SymbolKind::Definition => SymbolKind::FUNCTION,
        fo_editor::SymbolKind::Constant if symbol.detail == "var" => SymbolKind::VARIABLE,
        fo_editor::SymbolKind::Constant => SymbolKind::CONSTANT,
        fo_editor::SymbolKind::Query | fo_editor::SymbolKind::UnnamedQuery => SymbolKind::BOOLEAN,
    }
}

#[expect(deprecated, reason = "the field must be given")]
fn information(session: &Session, file: &File, symbol: Symbol) -> Option<SymbolInformation> {
    let location = session.location(file, symbol.range)?;
    Some(SymbolInformation {
        kind: kind(&symbol),
        name: symbol.name,
        tags: None,
        deprecated: None,
        location,
        container_name: None,
    })
}

#[expect(deprecated, reason = "the field must be given")]
pub(crate) fn document_symbols(session: &Session, snapshot: &Snapshot) -> DocumentSymbolResponse {
    let symbols = fo_editor::symbols(snapshot.file()).into_iter();
    if !snapshot.features.symbol_tree {
        return symbols.filter_map(|symbol| information(session, snapshot.file(), symbol)).collect::<Vec<_>>().into();
    }
    let convert = |symbol: Symbol| DocumentSymbol {
        kind: kind(&symbol),
        name: symbol.name,
        detail: Some(symbol.detail),
        tags: None,
        deprecated: None,
        range: snapshot.range(symbol.range),
        selection_range: snapshot.range(symbol.focus),
        children: None,
    };
    symbols.map(convert).collect::<Vec<_>>().into()
}

/// The named symbols that have the letters of `query` in order, whatever their case; shortest first.
pub(crate) fn workspace_symbols(session: &Session, open: &[Document], query: &str) -> Vec<SymbolInformation> {
    let (project, query) = (session.project.files(open, None).all, query.to_lowercase());
    let matches = |symbol: &Symbol| {
        let mut letters = symbol.name.chars().flat_map(char::to_lowercase);
        symbol.kind != fo_editor::SymbolKind::UnnamedQuery
            && query.chars().all(|wanted| letters.any(|letter| letter == wanted))
    };
    let mut found: Vec<_> = project
        .iter()
        .flat_map(|file| fo_editor::symbols(file).into_iter().filter(matches).map(move |it| (file, it)))
        .collect();
    found.sort_by_key(|(_, symbol)| symbol.name.len());
    found.into_iter().take(MOST_SYMBOLS).filter_map(|(file, symbol)| information(session, file, symbol)).collect()
}
