//! Imports, and files that are not open.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::json;

use crate::client::{Client, at, full_capabilities, range};
use crate::{URI, column, document, opened, with};

pub fn uri_of(path: &Path) -> String {
    format!("file://{}", path.display().to_string().replace(' ', "%20"))
}

pub fn path_of(uri: &str) -> PathBuf {
    uri.trim_start_matches("file://").replace("%20", " ").into()
}

#[test]
fn an_import_follows_the_disk_and_the_editor() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("my lib.fo");
    let (main, library) = (uri_of(&folder.path().join("main.fo")), uri_of(&path));
    let mut client = Client::start(json!({}));
    client.open(&main, "import \"my lib.fo\";\nsolve d(y);");
    client.diagnostics(&main, &["import-failed", "unknown-predicate"]);

    // Nothing tells the server of this one.
    fs::write(&path, "def d(x) := x < 1;").unwrap();
    client.diagnostics(&main, &[]);
    assert_eq!(client.answers(&main), ["y < 1"]);

    fs::write(&path, "\u{feff}def d(x) := x < 2;".encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>())
        .unwrap();
    client.notify("workspace/didChangeWatchedFiles", json!({ "changes": [{ "uri": library, "type": 2 }] }));
    assert_eq!(client.answers(&main), ["y < 2"]);

    client.open(&library, "def d(x) := x < 3;");
    assert_eq!(client.answers(&main), ["y < 3"]);
    client.edit(&library, &[([0, 0, 0, 0], "import \"main.fo\";")]);
    client.diagnostics(&main, &["import-cycle", "unknown-predicate"]);
    client.diagnostics(&library, &["import-cycle"]);
    client.notify("textDocument/didClose", document(&library));
    assert_eq!(client.answers(&main), ["y < 2"]);
}

#[test]
fn an_import_path_is_completed_and_mended() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("games")).unwrap();
    ["lists.fo", "notes.txt"].iter().for_each(|name| fs::write(folder.path().join(name), "").unwrap());
    let (main, mut client) = (uri_of(&folder.path().join("main.fo")), Client::start(json!({})));
    client.open(&main, "import \"lsits.fo\";\nsolve x = 1/");
    assert_eq!(column(&client.request("textDocument/completion", at(&main, 0, 8)), "label"), ["games/", "lists.fo"]);
    let slash = with(at(&main, 1, 12), json!({ "context": { "triggerKind": 2, "triggerCharacter": "/" } }));
    assert_eq!(client.request("textDocument/completion", slash), json!([]));
    let place = with(document(&main), json!({ "range": range([0, 9, 0, 9]), "context": { "diagnostics": [] } }));
    assert_eq!(client.request("textDocument/codeAction", place)[0]["title"], "Import `lists.fo`");
}

#[test]
fn saving_a_file_solves_its_importers() {
    let (main, library) = ("file:///nowhere/main.fo", "file:///nowhere/lib.fo");
    let mut client = Client::start(json!({ "solve": { "trigger": "onSave" } }));
    client.open(library, "def d := true;");
    client.open(main, "import \"lib.fo\"; solve d;");
    client.edit(library, &[([0, 9, 0, 13], "false")]);
    assert_eq!(client.answers(main), ["not solved yet"]);
    client.notify("textDocument/didSave", document(library));
    assert_eq!(client.answers(main), ["false"]);
}

#[test]
fn an_untitled_document_is_told_why_it_cannot_import() {
    let diagnostics = opened("import \"lib.fo\";").diagnostics(URI, &["import-failed"]);
    assert!(diagnostics[0]["message"].as_str().unwrap().contains("save it first"));
}

#[test]
fn rename_and_symbols_reach_files_that_are_not_open() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("uses")).unwrap();
    let (library, user) = (uri_of(&folder.path().join("lib.fo")), folder.path().join("uses/user.fo"));
    fs::write(&user, "import \"../lib.fo\";\r\nsolve smallest: small(1);").unwrap();
    let mut client =
        Client::spawn().initialise(json!({ "capabilities": full_capabilities(), "rootUri": uri_of(folder.path()) }));
    client.open(&library, "def small(x) := x < 1;");
    let edit = client.request("textDocument/rename", with(at(&library, 0, 5), json!({ "newName": "low" })));
    let change = |span| json!([{ "range": range(span), "newText": "low" }]);
    assert_eq!(edit["changes"], json!({ library: change([0, 4, 0, 9]), uri_of(&user): change([1, 16, 1, 21]) }));
    assert_eq!(column(&client.request("workspace/symbol", json!({ "query": "SML" })), "name"), ["small", "smallest"]);
}

/// A folder with `lib.fo`, and with `uses/user.fo`, which imports it.
pub fn library_and_user() -> tempfile::TempDir {
    let top = tempfile::tempdir().unwrap();
    fs::create_dir_all(top.path().join("real/uses")).unwrap();
    fs::write(top.path().join("real/lib.fo"), LIBRARY).unwrap();
    fs::write(top.path().join("real/uses/user.fo"), USER).unwrap();
    top
}

pub const LIBRARY: &str = "def small(x) := x < 1;";
const USER: &str = "import \"../lib.fo\"; solve small(1);";

/// The files that an edit changes, from `top` on, each with its new texts.
pub fn changed(top: &Path, edit: &serde_json::Value) -> Vec<String> {
    let changes = edit["changes"].as_object().into_iter().flatten();
    let name = |uri: &str| path_of(uri).strip_prefix(top).unwrap().display().to_string();
    let mut changed: Vec<_> =
        changes.map(|(uri, edits)| format!("{} {}", name(uri), column(edits, "newText").join(" "))).collect();
    changed.sort();
    changed
}

#[cfg(unix)]
#[test]
fn rename_finds_importers_without_a_root_and_through_a_link() {
    let top = library_and_user();
    std::os::unix::fs::symlink(top.path().join("real"), top.path().join("link")).unwrap();
    let uri = |path: &str| uri_of(&top.path().join(path));
    let rename = |root: Option<&str>, library: &str, user: Option<&str>| {
        let mut client = Client::spawn().initialise(json!({ "capabilities": {}, "rootUri": root.map(uri) }));
        client.open(&uri(library), LIBRARY);
        user.inspect(|user| client.open(&uri(user), &format!("{USER} solve small(2);")));
        changed(
            top.path(),
            &client.request("textDocument/rename", with(at(&uri(library), 0, 5), json!({ "newName": "low" }))),
        )
    };
    assert_eq!(rename(None, "real/lib.fo", None), ["real/lib.fo low", "real/uses/user.fo low"]);
    assert_eq!(rename(Some("link"), "real/lib.fo", None), ["real/lib.fo low", "real/uses/user.fo low"]);
    assert_eq!(rename(Some("real"), "link/lib.fo", None), ["link/lib.fo low", "link/uses/user.fo low"]);
    assert_eq!(
        rename(None, "real/lib.fo", Some("link/uses/user.fo")),
        ["link/uses/user.fo low low", "real/lib.fo low"]
    );
}

#[test]
fn moving_a_file_or_a_folder_updates_the_imports() {
    let top = library_and_user();
    let root = top.path().join("real");
    let mut client = Client::spawn().initialise(json!({ "capabilities": {}, "rootUri": uri_of(&root) }));
    let mut rename = |old: &str, new: &str| {
        let files = json!([{ "oldUri": uri_of(&root.join(old)), "newUri": uri_of(&root.join(new)) }]);
        changed(&root, &client.request("workspace/willRenameFiles", json!({ "files": files })))
    };
    assert_eq!(rename("lib.fo", "uses/my lib.fo"), ["uses/user.fo \"my lib.fo\""]);
    assert_eq!(rename("uses/user.fo", "user.fo"), ["uses/user.fo \"lib.fo\""]);
    assert_eq!(rename("uses", "deep/uses"), ["uses/user.fo \"../../lib.fo\""]);
    assert_eq!(rename("uses", "users"), [""; 0]);
}

#[test]
fn an_old_revision_gets_no_false_errors_and_is_never_renamed() {
    let top = library_and_user();
    let revision = format!("git:{}?%7B%22ref%22%3A%22~%22%7D", top.path().join("real/uses/user.fo").display());
    let mut client = Client::start(json!({}));
    client.open(&revision, &format!("{USER} import \"gone.fo\"; solve gone(1); solve x == 1;"));
    client.diagnostics(&revision, &["foreign-operator"]);
    assert_eq!(client.answers(&revision)[0], "false");
    let library = uri_of(&top.path().join("real/lib.fo"));
    client.open(&library, LIBRARY);
    let edit = client.request("textDocument/rename", with(at(&library, 0, 5), json!({ "newName": "low" })));
    assert_eq!(changed(top.path(), &edit), ["real/lib.fo low", "real/uses/user.fo low"]);
}

#[cfg(unix)]
#[test]
fn two_paths_to_a_file_are_one_file() {
    let top = library_and_user();
    std::os::unix::fs::symlink(top.path().join("real"), top.path().join("link")).unwrap();
    std::os::unix::fs::symlink("lib.fo", top.path().join("real/alias.fo")).unwrap();
    let [main, real, linked] = ["main.fo", "real/lib.fo", "link/lib.fo"].map(|path| uri_of(&top.path().join(path)));
    let mut client = Client::start(json!({}));
    client.open(&main, "import \"real/alias.fo\"; import \"link/lib.fo\"; solve small(y);");
    client.diagnostics(&main, &[]);
    client.open(&real, "def small(x) := x < 2; solve small(z);");
    assert_eq!(client.answers(&main), ["y < 2"]);

    // Open twice, each keeps its own text, and importers see the one that was edited last.
    client.open(&linked, "def small(x) := x < 3; solve small(z);");
    assert_eq!([&main, &real, &linked].map(|uri| client.answers(uri).remove(0)), ["y < 3", "z < 2", "z < 3"]);
    client.edit(&real, &[([0, 20, 0, 21], "4")]);
    assert_eq!([&main, &real, &linked].map(|uri| client.answers(uri).remove(0)), ["y < 4", "z < 4", "z < 3"]);
    client.notify("textDocument/didClose", document(&real));
    assert_eq!(client.answers(&main), ["y < 3"]);
    let edit = client.request("textDocument/rename", with(at(&linked, 0, 5), json!({ "newName": "low" })));
    assert_eq!(changed(top.path(), &edit), ["link/lib.fo low low", "link/uses/user.fo low", "main.fo low"]);
}

#[cfg(unix)]
#[test]
fn two_dots_undo_a_link_as_written() {
    let top = library_and_user();
    std::os::unix::fs::symlink(top.path().join("real/uses"), top.path().join("link")).unwrap();
    fs::write(top.path().join("lib.fo"), "def small(x) := x < 7;").unwrap();
    let (mut client, main) = (Client::start(json!({})), uri_of(&top.path().join("main.fo")));
    client.open(&main, "import \"link/user.fo\"; solve small(y);");
    assert_eq!(client.answers(&main), ["y < 7"]);
}

#[test]
fn a_file_of_a_virtual_file_system_keeps_its_errors_and_imports_its_open_neighbours() {
    let [main, library] = ["main", "lib"].map(|name| format!("vscode-vfs://github/owner/repository/{name}.fo"));
    let mut client = Client::start(json!({}));
    client.open(&main, "import \"lib.fo\"; solve small(1, 2);");
    client.diagnostics(&main, &["import-failed", "unknown-predicate"]);
    client.open(&library, LIBRARY);
    client.diagnostics(&main, &["wrong-arity"]);
    let edit = client.request("textDocument/rename", with(at(&library, 0, 5), json!({ "newName": "low" })));
    assert_eq!(edit["changes"].as_object().unwrap().len(), 2);
}
