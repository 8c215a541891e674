//! Undoing what editors do to text: byte-order marks, UTF-16 and foreign line ends.

use super::Cause;

/// `bytes` as UTF-8 with LF line ends and no mark. Stray bytes, as in a Latin-1 comment, are left to the parser.
pub(super) fn normalise(bytes: Vec<u8>) -> Result<Vec<u8>, Cause> {
    let mut text = decode(bytes)?;
    if text.contains(&0) {
        return Err(Cause::Binary);
    }
    if !text.contains(&b'\r') {
        return Ok(text);
    }
    let mut after_return = false;
    text.retain_mut(|byte| {
        let keep = !(after_return && *byte == b'\n');
        after_return = *byte == b'\r';
        if after_return {
            *byte = b'\n';
        }
        keep
    });
    Ok(text)
}

fn decode(bytes: Vec<u8>) -> Result<Vec<u8>, Cause> {
    // A program starts with an ASCII character, so the zeros around it reveal an encoding that has no mark.
    match bytes.as_slice() {
        [0xef, 0xbb, 0xbf, text @ ..] => Ok(text.to_vec()),
        [0xff, 0xfe, 0, 0, ..]
        | [0, 0, 0xfe, 0xff, ..]
        | [b'\t'..=b'~', 0, 0, 0, ..]
        | [0, 0, 0, b'\t'..=b'~', ..] => Err(Cause::Encoding("UTF-32")),
        [0xff, 0xfe, text @ ..] => decode_utf16(text, u16::from_le_bytes),
        [0xfe, 0xff, text @ ..] => decode_utf16(text, u16::from_be_bytes),
        [b'\t'..=b'~', 0, ..] | [0, b'\t'..=b'~', ..] => {
            Err(Cause::Encoding("UTF-16 without a byte-order mark"))
        }
        _ => Ok(bytes),
    }
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Vec<u8>, Cause> {
    let (pairs, []) = bytes.as_chunks() else {
        return Err(Cause::Encoding("UTF-16 that ends in half a character"));
    };
    let text: Result<String, _> = char::decode_utf16(pairs.iter().copied().map(unit)).collect();
    text.map(String::into_bytes).map_err(|_| Cause::Encoding("UTF-16 with an unpaired surrogate"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn clean(bytes: impl Into<Vec<u8>>) -> String {
        String::from_utf8(normalise(bytes.into()).unwrap()).unwrap()
    }

    fn error(bytes: impl Into<Vec<u8>>) -> String {
        normalise(bytes.into()).unwrap_err().to_string()
    }

    fn utf16(text: &str) -> [Vec<u8>; 2] {
        [u16::to_le_bytes, u16::to_be_bytes].map(|bytes| text.encode_utf16().flat_map(bytes).collect())
    }

    fn utf32(text: &str) -> [Vec<u8>; 2] {
        [u32::to_le_bytes, u32::to_be_bytes]
            .map(|bytes| text.chars().map(u32::from).flat_map(bytes).collect())
    }

    #[test]
    fn clean_text_is_unchanged() {
        for text in [&b""[..], b"a", b"\ta\n\nb", "// λ".as_bytes(), b"// caf\xe9\n"] {
            assert_eq!(normalise(text.to_vec()).unwrap(), text);
        }
    }

    #[test]
    fn every_line_end_becomes_one_line_feed() {
        assert_eq!(clean("a\r\nb\rc\r\r\nd\n\re\r\n\n"), "a\nb\nc\n\nd\n\ne\n\n");
    }

    #[test]
    fn marked_text_is_decoded() {
        let text = "\u{feff}// λ 𝑥\r\n";
        for bytes in utf16(text).into_iter().chain([text.into()]) {
            assert_eq!(clean(bytes), "// λ 𝑥\n");
        }
    }

    #[test]
    fn other_encodings_are_refused_by_name() {
        for bytes in utf16("module") {
            assert_eq!(error(bytes), "the text is UTF-16 without a byte-order mark; save it as UTF-8");
        }
        for bytes in [utf32("module"), utf32("\u{feff}module")].concat() {
            assert_eq!(error(bytes), "the text is UTF-32; save it as UTF-8");
        }
    }

    #[test]
    fn a_binary_file_is_refused() {
        assert_eq!(error(b"\x93NUMPY\x01\0"), "expected a program, but got a binary file");
    }

    #[test]
    fn damaged_utf16_is_refused() {
        assert!(error(b"\xff\xfea\0b").contains("half a character"));
        assert!(error(b"\xff\xfe\0\xd8a\0").contains("unpaired surrogate"));
    }
}
