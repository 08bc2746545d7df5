//! Bytes as editors save them, to text. Decoding never fails, since a comment may hold anything.

const BYTE_ORDER_MARK: char = '\u{feff}';
/// What DOS tools put at the end of a file.
const END_OF_FILE_MARK: char = '\u{1a}';

/// The bytes 0x80 to 0x9f, in which alone Windows-1252 differs from Latin-1.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

pub(super) fn decode(bytes: Vec<u8>) -> String {
    match wide_decoder(&bytes) {
        Some(decode) => decode(&bytes),
        None => String::from_utf8(bytes).unwrap_or_else(|error| mixed(error.as_bytes())),
    }
}

/// What decodes a text that starts so, if it is in UTF-16 or UTF-32.
pub(super) fn wide_decoder(start: &[u8]) -> Option<fn(&[u8]) -> String> {
    // Without a mark, wide encodings show by the zero bytes of the first, ASCII, characters.
    Some(match start {
        [0xff, 0xfe, 0, 0, ..] => |bytes| utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => |bytes| utf32(bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0, ..] => |bytes| utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, ..] => |bytes| utf16(bytes, u16::from_be_bytes),
        _ => return None,
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (units, rest) = bytes.as_chunks();
    let chars = char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok);
    replace_invalid(chars, rest)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let (units, rest) = bytes.as_chunks();
    replace_invalid(units.iter().copied().map(unit).map(char::from_u32), rest)
}

fn replace_invalid(chars: impl Iterator<Item = Option<char>>, cut_unit: &[u8]) -> String {
    let cut = cut_unit.first().map(|_| None);
    chars.chain(cut).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

fn mixed(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| {
            let special = WINDOWS_1252.chars().nth(usize::from(byte & 0x7f));
            special.unwrap_or(char::from(byte))
        }));
    }
    text
}

/// Drops the marks at either end, and makes every line end `\n`.
pub(super) fn tidy(mut text: String) -> String {
    text.truncate(text.trim_end_matches(END_OF_FILE_MARK).len());
    text.drain(..text.len() - text.trim_start_matches(BYTE_ORDER_MARK).len());
    if text.contains('\r') {
        // A file converted to CRLF twice has two returns to a line.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    text
}
