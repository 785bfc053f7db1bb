//! Files as people save them: bytes to text, and back to the same kind of bytes.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{MAX_FILE_BYTES, line_ending};

/// A file's text, with LF for every line break and no byte-order mark.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    pub text: String,
    pub encoding: Encoding,
}

/// How a file was saved: its character set, byte-order mark and line ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    charset: Charset,
    mark: bool,
    line_ending: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Charset {
    Utf8,
    Utf16Little,
    Utf16Big,
    Windows1252,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    #[error("the file passes the limit of {} MiB", MAX_FILE_BYTES >> 20)]
    TooLarge,
    #[error("the file is in UTF-32, which is not read: save it as UTF-8")]
    Utf32,
    #[error("the file starts as UTF-16 but is cut short or damaged")]
    DamagedUtf16,
    #[error("the file mixes UTF-8 with another encoding on line {line}: save it as UTF-8")]
    Mixed { line: usize },
    #[error("the file holds NUL bytes, so it is not text")]
    Binary,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the text has characters that the file's encoding, Windows-1252, lacks")]
pub struct EncodeError;

impl Encoding {
    /// What to tell the user when the encoding is a guess.
    pub fn note(&self) -> Option<&'static str> {
        (self.charset == Charset::Windows1252).then_some("the file is not UTF-8, so it was read as Windows-1252")
    }
}

pub fn decode(bytes: &[u8]) -> Result<Decoded, DecodeError> {
    let (charset, mark) = match bytes {
        _ if bytes.len() > MAX_FILE_BYTES => return Err(DecodeError::TooLarge),
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => return Err(DecodeError::Utf32),
        [0xef, 0xbb, 0xbf, ..] => (Charset::Utf8, 3),
        [0xff, 0xfe, ..] => (Charset::Utf16Little, 2),
        [0xfe, 0xff, ..] => (Charset::Utf16Big, 2),
        // A file starts with a keyword, a comment or space, so UTF-16 without a mark shows at once.
        [1..0x80, 0, ..] => (Charset::Utf16Little, 0),
        [0, 1..0x80, ..] => (Charset::Utf16Big, 0),
        _ => (Charset::Utf8, 0),
    };
    let body = &bytes[mark..];
    let (charset, text) = match charset {
        Charset::Utf16Little | Charset::Utf16Big => {
            let decoder = if charset == Charset::Utf16Big { UTF_16BE } else { UTF_16LE };
            (
                charset,
                decoder.decode_without_bom_handling_and_without_replacement(body).ok_or(DecodeError::DamagedUtf16)?,
            )
        }
        _ if body.contains(&0) => return Err(DecodeError::Binary),
        _ => match std::str::from_utf8(body) {
            Ok(text) => (charset, text.into()),
            Err(error) if mark > 0 || body.utf8_chunks().any(|chunk| is_meant_as_utf8(chunk.valid())) => {
                let line = 1 + body[..error.valid_up_to()].iter().filter(|byte| **byte == b'\n').count();
                return Err(DecodeError::Mixed { line });
            }
            Err(_) => (Charset::Windows1252, WINDOWS_1252.decode_without_bom_handling(body).0),
        },
    };
    if text.contains('\0') {
        return Err(DecodeError::Binary);
    }
    let encoding = Encoding { charset, mark: mark > 0, line_ending: line_ending(&text) };
    let text = if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into_owned() };
    Ok(Decoded { text, encoding })
}

/// Whether a stretch that is valid UTF-8, in a file that is not, has a character that is no accident.
///
/// In Windows-1252, an accented letter and the signs that follow a word can spell a UTF-8 character, as in
/// `ß“`. The letters that start the usual characters of a formula, such as `Ã` and `â`, rarely end a word.
fn is_meant_as_utf8(stretch: &str) -> bool {
    const AFTER_A_WORD: &str = "\u{a0}\u{ad}…‚„‘’“”‹›«»–—•·™®©°¹²³´€ŠšŽžŒœ";
    stretch.char_indices().filter(|(_, c)| !c.is_ascii()).any(|(at, c)| {
        let (before, after) = (&stretch[..at], &stretch[at + c.len_utf8()..]);
        let bytes = &stretch.as_bytes()[at..at + c.len_utf8()];
        let reading = WINDOWS_1252.decode_without_bom_handling(bytes).0;
        let ends_a_word = match reading.chars().next() {
            Some('Â' | 'â') => false,
            Some('Ã' | 'Î' | 'Ï' | 'Ð' | 'Ñ') => {
                before.ends_with(|c: char| c.is_ascii_uppercase()) && !after.starts_with(char::is_alphanumeric)
            }
            _ => true,
        };
        !ends_a_word || !reading.chars().skip(1).all(|sign| AFTER_A_WORD.contains(sign))
    })
}

/// The bytes of `text`, whose line breaks are LF, in the `encoding` that [`decode`] found.
pub fn encode(text: &str, encoding: Encoding) -> Result<Vec<u8>, EncodeError> {
    let text = format!("{}{}", if encoding.mark { "\u{feff}" } else { "" }, text.replace('\n', encoding.line_ending));
    Ok(match encoding.charset {
        Charset::Utf8 => text.into_bytes(),
        Charset::Utf16Little => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        Charset::Utf16Big => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        Charset::Windows1252 => match WINDOWS_1252.encode(&text) {
            (bytes, _, false) => bytes.into_owned(),
            _ => return Err(EncodeError),
        },
    })
}
