//! Minified ULEX at two bits a character, high bits first.

const ALPHABET: [u8; 4] = *b"<(|)";
/// No expression ends in `(`, so it can fill the last byte.
const PADDING: u8 = 1;

pub fn pack(minified: &[u8]) -> Vec<u8> {
    let code = |character: &u8| {
        ALPHABET.iter().position(|known| known == character).map(|code| code as u8)
    };
    let codes: Vec<u8> = minified.iter().filter_map(code).collect();
    let byte = |codes: &[u8]| {
        (0..4).fold(0, |byte, at| byte << 2 | codes.get(at).copied().unwrap_or(PADDING))
    };
    codes.chunks(4).map(byte).collect()
}

pub fn unpack(bytes: &[u8]) -> String {
    let characters =
        |byte: &u8| [6, 4, 2, 0].map(|shift| char::from(ALPHABET[usize::from(byte >> shift & 3)]));
    let mut text: String = bytes.iter().flat_map(characters).collect();
    let padding = text.bytes().rev().take(3).take_while(|&character| character == b'(').count();
    text.truncate(text.len() - padding);
    text
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_last_byte_is_padded_and_the_padding_is_dropped_again() {
        assert_eq!(super::pack(b"()()<<\n"), [0b01_11_01_11, 0b00_00_01_01]);
        assert_eq!(super::unpack(&[0b01_11_01_11, 0b00_00_01_01]), "()()<<");
    }
}
