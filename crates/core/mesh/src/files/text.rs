use std::borrow::Cow;

/// What Windows-1252 has at 0x80 to 0x9f, where it differs from Latin-1.
const WINDOWS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// Whether the bytes are UTF-16, and if so whether big-endian. Our files all begin in ASCII.
pub(super) fn utf16_order(bytes: &[u8]) -> Option<bool> {
    match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => Some(false),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => Some(true),
        _ => None,
    }
}

/// Text in UTF-8, UTF-16 or, failing those, Windows-1252, without its byte-order mark.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    if let Some(is_big) = utf16_order(bytes) {
        let unit = if is_big { u16::from_be_bytes } else { u16::from_le_bytes };
        let units: Vec<_> = bytes.as_chunks().0.iter().map(|&pair| unit(pair)).collect();
        return String::from_utf16_lossy(units.strip_prefix(&[0xfeff]).unwrap_or(&units)).into();
    }
    let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    let legacy = |&byte: &u8| {
        byte.checked_sub(0x80).and_then(|k| WINDOWS.chars().nth(k.into())).unwrap_or(byte.into())
    };
    str::from_utf8(bytes).map_or_else(|_| bytes.iter().map(legacy).collect(), Cow::from)
}
