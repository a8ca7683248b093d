//! The files of `termsets/` and `configs/` that are built into termbench, by name.
//!
//! Its manifest is the one at the top of the repository, because a package can hold only the files
//! below its manifest.

macro_rules! texts {
    ($folder:literal, $extension:literal: $($name:literal),*) => {
        [$(($name, include_str!(concat!("../../", $folder, "/", $name, $extension)))),*]
    };
}

/// Each of the paper's sets, in its order.
pub static SETS: [(&str, &str); 8] = texts!("termsets", ".terms":
    "luka-5", "robbins", "cl-pos", "cl-neg", "ec-pos", "ec-neg", "bool-pos", "bool-neg");

/// The sets of the first edition that have been replaced.
pub static V1_SETS: [(&str, &str); 6] = texts!("termsets/v1", ".terms":
    "luka-5", "robbins", "cl-pos", "cl-neg", "bool-pos", "bool-neg");

/// Each suite. The first four give the defaults for the four retrievals.
pub static SUITES: &[(&str, &str)] = &texts!("configs", ".toml":
    "table-3", "table-4", "table-5", "variants", "thesis", "gate");
