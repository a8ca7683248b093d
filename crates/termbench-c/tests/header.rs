//! The header in `include/` is the one that the source gives.

use std::path::Path;

#[test]
fn the_header_is_up_to_date() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    let builder = cbindgen::Builder::new().with_config(config).with_src(root.join("src/lib.rs"));
    let fresh = Path::new(env!("CARGO_TARGET_TMPDIR")).join("termbench_index.h");
    builder.generate().unwrap().write_to_file(&fresh);
    let shipped = root.join("include/termbench_index.h");
    let [new, old] =
        [&fresh, &shipped].map(|path| std::fs::read_to_string(path).unwrap_or_default());
    assert!(new.contains("tbi_retrieve("));
    let mut macros = new.lines().filter_map(|line| line.strip_prefix("#define "));
    assert_eq!(macros.find(|name| !name.starts_with("TBI_") && *name != "TERMBENCH_INDEX_H"), None);
    assert!(new == old, "the header is out of date: cp {} {}", fresh.display(), shipped.display());
}
