//! Two builds of termbench, and how each is told which rows to run.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use crate::Error;
use crate::measure::process;
use crate::record::Run;
use crate::workload::{Edition, REPLACED, Source, parse_run};

const OLD: usize = 0;

/// Two builds of termbench, and what they are to run.
#[derive(Clone, Debug)]
pub struct Builds {
    /// The old and the new executable.
    pub programs: [PathBuf; 2],
    /// The selection options of `run`, each as one word, `--OPTION=VALUE`.
    pub selection: Vec<OsString>,
    /// How long either may take to answer.
    pub timeout: Duration,
}

/// The builds, each with the words that make it run the same rows as the other.
pub(super) struct Briefed<'a> {
    builds: &'a Builds,
    selections: [Vec<OsString>; 2],
    /// Whether the old build has only the first edition of the sets, under their plain names.
    old_has_one_edition: bool,
}

/// What a build prints. A wrong answer gives status 1, and is in what it prints.
fn output(command: Command, timeout: Duration) -> Result<String, String> {
    let finished = process::run(command, timeout, 1 << 28)?;
    match finished.status.code() {
        Some(0 | 1) => Ok(finished.stdout),
        _ => Err(finished.ending()),
    }
}

/// A word of the selection, for a build that knows `robbins-v1` as `robbins`.
fn in_plain_names(word: &OsString) -> OsString {
    let plain = word.to_str().and_then(|word| word.split_once('=')).and_then(|(option, name)| {
        let sources = Source::named(name, Path::new("")).ok()?;
        let is_replaced = Edition::of_label(&sources[0].label(&[])) == Some(Edition::V1);
        let plain = name.get(..name.len().checked_sub("v1".len())?)?.trim_end_matches(['-', '_']);
        (is_replaced && matches!(option, "--set" | "--queries"))
            .then(|| format!("{option}={plain}"))
    });
    plain.map_or_else(|| word.clone(), OsString::from)
}

impl Builds {
    /// Has both builds verify and count their cells, with `run` and these further options.
    pub fn runs(&self, options: &[&str]) -> Result<[Run; 2], Error> {
        self.brief()?.runs(options)
    }

    /// Finds out which sets the old build has, so that both run those.
    pub(super) fn brief(&self) -> Result<Briefed<'_>, Error> {
        let mut list = Command::new(&self.programs[OLD]);
        list.args(["list", "--format", "csv"]);
        let sets = output(list, self.timeout).map_err(self.blame(OLD))?;
        let old_has_one_edition = !sets.contains(REPLACED[0].name);
        let mut selections = [self.selection.clone(), self.selection.clone()];
        if old_has_one_edition {
            let [first, second] =
                [Edition::V1, Edition::V2].map(|edition| format!("--edition={edition}"));
            if self.selection.iter().any(|word| *word == *second) {
                return Err(self.blame(OLD)("has only edition v1 of the sets".into()));
            }
            let words = || self.selection.iter().filter(|&word| *word != *first);
            selections = [
                words().map(in_plain_names).collect(),
                words().cloned().chain([first.clone().into()]).collect(),
            ];
        }
        Ok(Briefed { builds: self, selections, old_has_one_edition })
    }

    /// Turns what a build did into an error that names it.
    pub(super) fn blame(&self, side: usize) -> impl Fn(String) -> Error {
        move |what| Error::Invalid(format!("{} {what}", self.programs[side].display()))
    }
}

impl Briefed<'_> {
    pub(super) fn command(&self, side: usize, subcommand: &str) -> Command {
        let mut command = Command::new(&self.builds.programs[side]);
        command.arg(subcommand).args(&self.selections[side]);
        command
    }

    /// The name by which one of the builds knows a set.
    pub(super) fn label(&self, side: usize, label: &str) -> String {
        if side == OLD && self.old_has_one_edition {
            Edition::V2.label(label)
        } else {
            label.into()
        }
    }

    pub(super) fn runs(&self, options: &[&str]) -> Result<[Run; 2], Error> {
        let run = |side: usize| {
            let mut command = self.command(side, "run");
            command.args(options).args(["--format", "json", "--no-engines"]);
            let unreadable =
                |cause: String| format!("is not termbench, or its output is unreadable: {cause}");
            output(command, self.builds.timeout)
                .and_then(|text| parse_run(&text).map_err(unreadable))
                .map_err(self.builds.blame(side))
        };
        // Side by side, since these times only decide the size of a turn.
        std::thread::scope(|scope| {
            let old = scope.spawn(|| run(OLD));
            let new = run(1 - OLD)?;
            Ok([old.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?, new])
        })
    }
}
