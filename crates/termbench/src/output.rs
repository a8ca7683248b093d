//! Where results go. A file is replaced whole or not at all.

use std::fmt::Display;
use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use tempfile::NamedTempFile;
use termbench_report::{Document, Format, Screen};

use crate::screen;

/// Writes a line to stderr. Unlike `eprintln!`, it does not panic if stderr is closed.
pub fn tell(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

pub fn warn(message: impl Display) {
    tell(format_args!("warning: {message}"));
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum FormatArg {
    Table,
    #[value(alias = "md")]
    Markdown,
    Csv,
    Json,
    #[value(alias = "htm")]
    Html,
    /// Bencher Metric Format, of a run
    #[value(alias = "bmf")]
    Bencher,
    /// The customSmallerIsBetter JSON of that action, of a run
    #[value(aliases = ["customSmallerIsBetter", "custom-smaller-is-better"])]
    GithubActionBenchmark,
}

impl From<FormatArg> for Format {
    fn from(format: FormatArg) -> Self {
        match format {
            FormatArg::Table => Self::Table,
            FormatArg::Markdown => Self::Markdown,
            FormatArg::Csv => Self::Csv,
            FormatArg::Json => Self::Json,
            FormatArg::Html => Self::Html,
            FormatArg::Bencher => Self::Bencher,
            FormatArg::GithubActionBenchmark => Self::GithubActionBenchmark,
        }
    }
}

#[derive(clap::Args)]
pub struct OutputArgs {
    /// How to write the results [default: by the extension of --out, else table; for merge, json]
    #[arg(long, value_enum)]
    format: Option<FormatArg>,
    /// Write them to this file instead of stdout
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

impl OutputArgs {
    /// Checks the destination, so that a long run does not end with nowhere to go.
    pub fn open(&self) -> Result<Output> {
        let output = self.open_for_run(FormatArg::Table)?;
        if matches!(output.format, Format::Bencher | Format::GithubActionBenchmark) {
            bail!(
                "that format is for the cells of a run; save one, and convert it with `termbench merge`"
            );
        }
        Ok(output)
    }

    /// The same, for a result that every format can hold.
    pub fn open_for_run(&self, default: FormatArg) -> Result<Output> {
        let by_extension = || {
            let extension = self.out.as_ref()?.extension()?.to_str()?;
            clap::ValueEnum::from_str(extension, true).ok()
        };
        let format = self.format.or_else(by_extension).unwrap_or(default).into();
        Ok(Output { format, destination: Destination::new(self.out.as_deref())? })
    }
}

pub struct Output {
    format: Format,
    destination: Destination,
}

impl Output {
    pub fn is_for_the_screen(&self) -> bool {
        matches!(
            (self.format, &self.destination),
            (Format::Table | Format::Markdown, Destination::Stdout)
        )
    }

    /// If the file cannot be written after all, the results go to stdout and are not lost.
    pub fn write(&self, document: &Document) -> Result<()> {
        let text = self.format.render_for(self.destination.screen(), document);
        self.destination.write(&text).or_else(|error| match self.destination {
            Destination::Stdout => Err(error),
            _ => Destination::Stdout.write(&text).and(Err(error.context("results sent to stdout"))),
        })
    }
}

pub enum Destination {
    Stdout,
    /// A regular file, with links followed.
    File(PathBuf),
    /// A device or pipe, which cannot be replaced.
    Stream(PathBuf),
}

impl Destination {
    pub fn new(path: Option<&Path>) -> Result<Self> {
        path.filter(|&path| path != Path::new("-")).map_or(Ok(Self::Stdout), Self::file)
    }

    /// A file in a folder, which is made if need be.
    pub fn within(folder: &Path, name: &str) -> Result<Self> {
        fs::create_dir_all(folder)
            .with_context(|| format!("cannot create {}", folder.display()))?;
        Self::file(&folder.join(name))
    }

    fn file(path: &Path) -> Result<Self> {
        let target = match fs::metadata(path) {
            Ok(found) if found.is_dir() => bail!("cannot write {}: it is a folder", path.display()),
            Ok(found) if !found.is_file() => return Ok(Self::Stream(path.to_owned())),
            Ok(found) if found.permissions().readonly() => {
                bail!("cannot write {}: it is read-only", path.display())
            }
            _ => fs::canonicalize(path).unwrap_or_else(|_| path.to_owned()),
        };
        stage(&target, "").with_context(|| format!("cannot write {}", path.display()))?;
        Ok(Self::File(target))
    }

    pub fn screen(&self) -> Screen {
        if let Self::Stdout = self { screen::of_stdout() } else { screen::of_a_file() }
    }

    pub fn is_file(&self, path: &Path) -> bool {
        matches!(self, Self::File(file) if fs::canonicalize(path).is_ok_and(|path| path == *file))
    }

    pub fn write(&self, text: &str) -> Result<()> {
        Self::write_together([(self, text)])
    }

    /// Replaces no file until all the new ones are safely on disk.
    pub fn write_together<'a>(parts: impl IntoIterator<Item = (&'a Self, &'a str)>) -> Result<()> {
        let failure = |path: &Path| format!("cannot write {}", path.display());
        let mut staged: Vec<(NamedTempFile, &Path)> = Vec::new();
        for (destination, text) in parts {
            match destination {
                Self::File(path) => {
                    staged.push((stage(path, text).with_context(|| failure(path))?, path))
                }
                Self::Stream(path) => {
                    quietly(fs::write(path, text)).with_context(|| failure(path))?
                }
                Self::Stdout => {
                    let mut stdout = io::stdout().lock();
                    quietly(stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()))
                        .context("cannot write to stdout")?;
                }
            }
        }
        staged.into_iter().try_for_each(|(file, path)| {
            file.persist(path)
                .map(drop)
                .map_err(|failed| failed.error)
                .with_context(|| failure(path))
        })
    }
}

/// A reader that has gone away, like `head`, is no error.
fn quietly(written: io::Result<()>) -> io::Result<()> {
    written.or_else(|error| if error.kind() == ErrorKind::BrokenPipe { Ok(()) } else { Err(error) })
}

/// Writes the text beside `path`, with the permissions that `path` has or would get.
fn stage(path: &Path, text: &str) -> io::Result<NamedTempFile> {
    let folder = path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    let mut file = tempfile::Builder::new()
        .prefix(".termbench")
        .make_in(folder, |p| fs::File::create_new(p))?;
    if let Ok(old) = fs::metadata(path) {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.as_file_mut().write_all(text.as_bytes())?;
    file.as_file().sync_all()?;
    Ok(file)
}
