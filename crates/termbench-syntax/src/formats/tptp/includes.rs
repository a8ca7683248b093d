//! The files that `include` reads, and the formulas that it selects from them.

use std::path::{Path, PathBuf};

use crate::Loader;

const MOST_NESTED_FILES: usize = 64;
/// Files that include each other twice over would otherwise multiply without bound.
const MOST_INCLUDES: usize = 10_000;
const MOST_INCLUDED_BYTES: usize = 1 << 30;

/// Names in order, each with whether a formula has had it.
type Selection = Vec<(String, bool)>;

pub struct Includes<'a> {
    load: Loader<'a>,
    /// The files being read, outermost first. A formula must be in all their selections.
    open: Vec<(PathBuf, Option<Selection>)>,
    count: usize,
    bytes: usize,
}

fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

impl<'a> Includes<'a> {
    pub fn new(file: &str, load: Loader<'a>) -> Self {
        Self { load, open: vec![(identity(Path::new(file)), None)], count: 0, bytes: 0 }
    }

    pub fn is_selected(&mut self, name: &str) -> bool {
        self.open.iter_mut().rev().filter_map(|(_, selection)| selection.as_mut()).all(
            |selection| {
                let position = selection.binary_search_by(|(wanted, _)| wanted.as_str().cmp(name));
                position.inspect(|&position| selection[position].1 = true).is_ok()
            },
        )
    }

    /// Starts on an included file, and returns its path and text.
    pub fn enter(
        &mut self,
        from: &str,
        wanted: &str,
        names: Option<Vec<String>>,
    ) -> Result<(PathBuf, String), String> {
        let (path, text) = self.fetch(from, wanted)?;
        let selection = names.map(|mut names| {
            names.sort();
            names.dedup();
            names.into_iter().map(|name| (name, false)).collect()
        });
        self.open.push((identity(&path), selection));
        Ok((path, text))
    }

    /// Ends the innermost file, and returns a selected name that it did not have.
    pub fn leave(&mut self) -> Option<String> {
        self.open.pop()?.1?.into_iter().find(|(_, found)| !found).map(|(name, _)| name)
    }

    /// Looks beside the including file, under `$TPTP`, at the root of a TPTP tree, and here.
    fn fetch(&mut self, from: &str, wanted: &str) -> Result<(PathBuf, String), String> {
        let beside = Path::new(from).parent().unwrap_or(Path::new("")).to_owned();
        let folders = [
            Some(beside.clone()),
            std::env::var_os("TPTP").map(PathBuf::from),
            Some(beside.join("../..")),
            Some(PathBuf::new()),
        ];
        let path = folders
            .into_iter()
            .flatten()
            .map(|folder| folder.join(wanted))
            .find(|path| path.is_file());
        let path = path.ok_or_else(|| {
            format!("cannot find `{wanted}` beside this file; set TPTP to the folder that holds it")
        })?;
        if self.open.iter().any(|(open, _)| *open == identity(&path)) {
            return Err(format!("include cycle: `{wanted}` is already being read"));
        }
        self.count += 1;
        if self.open.len() >= MOST_NESTED_FILES || self.count > MOST_INCLUDES {
            return Err(format!(
                "too many includes: the limits are {MOST_NESTED_FILES} deep and {MOST_INCLUDES} in all"
            ));
        }
        let text = (self.load)(&path)?;
        self.bytes += text.len();
        if self.bytes > MOST_INCLUDED_BYTES {
            return Err("the included files are larger than the limit of 1 GiB".into());
        }
        Ok((path, text))
    }
}
