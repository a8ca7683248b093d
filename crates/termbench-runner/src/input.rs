//! Reading a user's file as text.

use std::io::Read;
use std::path::Path;

use crate::Error;

/// The largest file that is read. It also stops an endless device or pipe.
pub const MAX_FILE_BYTES: u64 = 1 << 30;

/// The text of a file, or for `-`, of stdin.
pub fn read_text(path: &Path) -> Result<String, Error> {
    let too_large =
        || Error::Invalid(format!("{} is larger than the limit of 1 GiB", path.display()));
    let mut bytes = Vec::new();
    let source: Box<dyn Read> = if path == "-" {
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
    termbench_syntax::decode(bytes)
        .map_err(|error| Error::Invalid(format!("cannot read {}: {error}", path.display())))
}
