//! Bytes as text and back, such that what is not edited stays the same bytes.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub(crate) struct Encoded {
    encoding: &'static Encoding,
    mark: Vec<u8>,
    /// Whether lines end in a lone carriage return.
    has_returns: bool,
}

impl Encoded {
    pub(crate) fn read(bytes: &[u8]) -> Result<(Self, String), &'static str> {
        if bytes.starts_with(&[0x1f, 0x8b]) {
            return Err("it is compressed");
        }
        let unmarked = || (if str::from_utf8(bytes).is_ok() { UTF_8 } else { WINDOWS_1252 }, 0);
        let (encoding, length) = Encoding::for_bom(bytes).unwrap_or_else(unmarked);
        let text = encoding.decode_without_bom_handling(&bytes[length..]).0;
        let encoded = Self {
            encoding,
            mark: bytes[..length].to_vec(),
            has_returns: !text.contains('\n') && text.contains('\r'),
        };
        let text = if encoded.has_returns { text.replace('\r', "\n") } else { text.into_owned() };
        let is_lossless = !text.contains('\0') && encoded.write(&text).is_ok_and(|again| again == bytes);
        is_lossless.then_some((encoded, text)).ok_or("its encoding cannot be written back as it is")
    }

    pub(crate) fn write(&self, text: &str) -> Result<Vec<u8>, &'static str> {
        let text =
            if self.has_returns { text.replace('\n', "\r").into() } else { std::borrow::Cow::from(text) };
        let mut bytes = self.mark.clone();
        match self.encoding {
            encoding if encoding == UTF_16LE => bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes)),
            encoding if encoding == UTF_16BE => bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes)),
            encoding => match encoding.encode(&text) {
                (encoded, _, false) => bytes.extend_from_slice(&encoded),
                _ => return Err("its encoding lacks a character of the new text"),
            },
        }
        Ok(bytes)
    }
}
