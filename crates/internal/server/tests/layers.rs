//! The modules import each other in one direction only.

use std::path::Path;

/// Each may import only those before it.
const ORDER: &str = "disk host signals features settings convert documents project snapshot task \
    scheduler session translate publish handlers capabilities server worker message connection native lib";

#[test]
fn no_module_imports_a_later_one() {
    let order: Vec<&str> = ORDER.split_whitespace().collect();
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for entry in walkdir::WalkDir::new(&source).into_iter().flatten().filter(|entry| entry.file_type().is_file()) {
        let top = entry.path().strip_prefix(&source).unwrap().iter().next().unwrap().to_str().unwrap();
        let place = order.iter().position(|module| *module == top.trim_end_matches(".rs")).expect("it is in the order");
        let text = std::fs::read_to_string(entry.path()).unwrap();
        for import in text.split(';').filter_map(|statement| Some(statement.split_once("use crate::")?.1)) {
            let modules = if import.starts_with('{') { import } else { import.split("::").next().unwrap() };
            let mut named = modules.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
            assert!(named.all(|module| order[..=place].contains(&module)), "{top} imports {import}");
        }
    }
}
