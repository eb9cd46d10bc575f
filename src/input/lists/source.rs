//! From a path, standard input or a built-in name to clean text, however it was packed and encoded.

use std::io::Read;
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::input::built_in::BUILT_IN;
use crate::input::limits::LIST_BYTES;
use crate::runtime::error::{Error, Result, reject};

pub(crate) struct Source {
    pub(crate) name: String,
    /// With `\n` as the only line end.
    pub(crate) text: String,
    /// Whether it was not Unicode, so that its letters beyond ASCII are a guess.
    pub(crate) is_legacy: bool,
    /// Whether it is one polynomial from the command line.
    pub(crate) is_argument: bool,
}

impl Source {
    /// Lists, each opened when its turn comes, and then single fields.
    pub(crate) fn all(lists: &[PathBuf], fields: &[String]) -> impl Iterator<Item = Result<Self>> {
        lists.iter().map(|path| Self::open(path)).chain(fields.iter().map(|text| Ok(Self::argument(text))))
    }

    pub(crate) fn argument(text: &str) -> Self {
        Self {
            name: "--field".into(),
            text: text.replace(['\n', '\r'], " "),
            is_legacy: false,
            is_argument: true,
        }
    }

    /// A file takes precedence over the built-in list of the same name.
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let name = if path == Path::new("-") { "standard input".into() } else { path.display().to_string() };
        let bytes = match BUILT_IN.iter().find(|(known, _)| *known == name && !path.is_file()) {
            Some((_, text)) => Ok(text.as_bytes().to_vec()),
            None if path == Path::new("-") => read_all(std::io::stdin().lock()),
            None => match std::fs::File::open(path) {
                Ok(file) => read_all(file),
                Err(error) => {
                    let names = BUILT_IN.map(|(name, _)| name).join(", ");
                    reject!("{name}: {error}. The built-in lists are {names}")
                }
            },
        };
        bytes.and_then(|bytes| Self::decode(&name, bytes)).map_err(|error| error.at(&name))
    }

    pub(crate) fn decode(name: &str, mut bytes: Vec<u8>) -> Result<Self> {
        if bytes.starts_with(&[0x1f, 0x8b]) {
            bytes =
                read_all(flate2::read::MultiGzDecoder::new(&bytes[..])).map_err(|error| error.at("gzip"))?;
        }
        // Without a byte-order mark, UTF-16 shows by the zero halves of its ASCII characters.
        let zeros =
            |start: usize| bytes.iter().skip(start).step_by(2).take(200).filter(|&&byte| byte == 0).count();
        let unmarked = [(1, UTF_16LE), (0, UTF_16BE)]
            .into_iter()
            .find(|&(start, _)| 4 * zeros(start) > bytes.len().min(400));
        let marked = Encoding::for_bom(&bytes)
            .map(|(encoding, _)| encoding)
            .filter(|encoding| !encoding.is_ascii_compatible());
        let (mut text, is_legacy) = match marked.or(unmarked.map(|(_, encoding)| encoding)) {
            Some(encoding) => (encoding.decode(&bytes).0.into_owned(), false),
            None => String::from_utf8(bytes)
                .map_or_else(|error| (decode_by_line(error.as_bytes()), true), |text| (text, false)),
        };
        if text.contains('\0') {
            reject!("it is not a text file in UTF-8, UTF-16 or a code page, nor one packed with gzip");
        }
        let is_line_end = |c: char| matches!(c, '\r' | '\u{85}' | '\u{2028}' | '\u{2029}');
        let is_invisible =
            |c: char| matches!(c, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{1a}');
        if text.contains(|c| is_line_end(c) || is_invisible(c)) {
            text = text.replace("\r\n", "\n").replace(is_line_end, "\n").replace(is_invisible, "");
        }
        Ok(Self { name: name.to_owned(), text, is_legacy, is_argument: false })
    }

    pub(crate) fn place(&self, line: usize) -> String {
        place(&self.name, self.is_argument, line)
    }
}

pub(crate) fn place(name: &str, is_argument: bool, line: usize) -> String {
    if is_argument { name.to_owned() } else { format!("{name}:{line}") }
}

/// Lines that are valid UTF-8 stay so.
fn decode_by_line(bytes: &[u8]) -> String {
    let decode = |line| {
        str::from_utf8(line).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(line).0, Into::into)
    };
    bytes
        .strip_prefix("\u{feff}".as_bytes())
        .unwrap_or(bytes)
        .split_inclusive(|&byte| byte == b'\n' || byte == b'\r')
        .map(decode)
        .collect()
}

fn read_all(reader: impl Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(LIST_BYTES + 1).read_to_end(&mut bytes).map_err(|error| Error::Input(error.to_string()))?;
    if bytes.len() as u64 > LIST_BYTES {
        reject!("the list is past the limit of {} MB; split it", LIST_BYTES >> 20);
    }
    Ok(bytes)
}
