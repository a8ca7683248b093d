//! Reading a user's file as text.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use flate2::bufread::MultiGzDecoder;
use lzma_rust2::XzReader;

use crate::Error;

/// The largest file that is read, packed or unpacked. It also stops an endless device or pipe.
pub(crate) const MAX_FILE_BYTES: u64 = 1 << 30;

/// The text of a file, or for `-`, of stdin.
pub(crate) fn read_text(path: &Path) -> Result<String, Error> {
    // A pipe can be read only once, and several rows may need it.
    static PIPES: Mutex<BTreeMap<PathBuf, String>> = Mutex::new(BTreeMap::new());
    if path != Path::new("-") && path.is_file() {
        return read_once(path);
    }
    let mut pipes = PIPES.lock().unwrap_or_else(PoisonError::into_inner);
    if !pipes.contains_key(path) {
        pipes.insert(path.to_owned(), read_once(path)?);
    }
    Ok(pipes[path].clone())
}

fn read_once(path: &Path) -> Result<String, Error> {
    let too_large =
        || Error::Invalid(format!("{} is larger than the limit of 1 GiB", path.display()));
    let mut bytes = Vec::new();
    let source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(std::io::stdin())
    } else {
        let file = std::fs::File::open(path).map_err(Error::reading(path))?;
        match file.metadata().map_or(0, |metadata| metadata.len()) {
            size @ ..=MAX_FILE_BYTES => bytes.reserve(size as usize + 1),
            _ => return Err(too_large()),
        }
        Box::new(file)
    };
    source.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).map_err(Error::reading(path))?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(too_large());
    }
    text_of(Cow::Owned(bytes))
        .map_err(|cause| Error::Invalid(format!("cannot read {}: {cause}", path.display())))
}

/// The text in some bytes, which may be packed by gzip or xz.
pub(crate) fn text_of(bytes: Cow<'_, [u8]>) -> Result<String, String> {
    let unpacked = match &*bytes {
        packed @ [0x1f, 0x8b, ..] => unpack("gzip", MultiGzDecoder::new(packed))?,
        packed @ [0xfd, b'7', b'z', b'X', b'Z', ..] => unpack("xz", XzReader::new(packed, true))?,
        _ => bytes.into_owned(),
    };
    termbench_syntax::decode(unpacked).map_err(|error| error.to_string())
}

fn unpack(format: &str, archive: impl Read) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    match archive.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes) {
        Ok(size) if size as u64 > MAX_FILE_BYTES => {
            Err("unpacked, it is larger than the limit of 1 GiB".into())
        }
        Ok(_) => Ok(bytes),
        Err(cause) => Err(format!(
            "the {format} archive is damaged or cut off, at line {} (after {} unpacked bytes): {cause}",
            bytes.iter().filter(|&&byte| byte == b'\n').count() + 1,
            bytes.len()
        )),
    }
}

/// A path without the extension that packing gave it.
pub(crate) fn unpacked_name(path: &Path) -> PathBuf {
    let is_packed = path.extension().is_some_and(|end| end == "gz" || end == "xz");
    if is_packed { path.with_extension("") } else { path.to_owned() }
}
