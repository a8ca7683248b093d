//! From the bytes of a file to its text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Why bytes are not text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    /// They start like a compressed file or a workbook.
    #[error(
        "it is a workbook, or compressed otherwise than once by gzip or xz: unpack it, or save it as text"
    )]
    Compressed,
    /// They are UTF-16 with a broken character.
    #[error("it is UTF-16, but damaged or truncated")]
    BrokenUtf16,
    /// They contain NUL characters.
    #[error("it is not text in UTF-8, UTF-16 or Latin-1")]
    Binary,
}

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and ends every line with `\n`.
/// Bytes that are not UTF-8 are taken as Latin-1.
pub fn decode(bytes: Vec<u8>) -> Result<String, DecodeError> {
    const ARCHIVES: [&[u8]; 4] = [b"\x1f\x8b", b"PK\x03\x04", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd"];
    if ARCHIVES.iter().any(|magic| bytes.starts_with(magic)) {
        return Err(DecodeError::Compressed);
    }
    let encoding = match (Encoding::for_bom(&bytes), bytes.as_slice()) {
        (Some((marked, _)), _) => marked,
        (None, [1..=127, 0, ..]) => UTF_16LE,
        (None, [0, 1..=127, ..]) => UTF_16BE,
        _ => UTF_8,
    };
    let mut text = if encoding == UTF_8 {
        String::from_utf8(bytes).unwrap_or_else(|error| mend(error.as_bytes()))
    } else {
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
        text.ok_or(DecodeError::BrokenUtf16)?.into_owned()
    };
    if text.contains('\0') {
        return Err(DecodeError::Binary);
    }
    // Files that were joined have marks in the middle too.
    if text.contains('\u{feff}') {
        text = text.replace('\u{feff}', "");
    }
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    // DOS ends a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1a').len());
    Ok(text)
}

fn mend(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}
