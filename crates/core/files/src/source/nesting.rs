//! Refusing text that would overflow a recursive parser's stack, or that ends within its resources, where MLIR's lexer
//! would read on past the end.
//!
//! A `<` may open a type or an attribute, or compare, as in `(%i < %n)`. It counts as open until a `>` closes
//! it or something proves it a comparison: the end of the bracket around it, or a `%`, which no type or
//! attribute contains. Unbalanced brackets are left for the parser to report.

use super::{Cause, MAX_NESTING};

pub(super) fn check(text: &[u8]) -> Result<(), Cause> {
    let mut open = Vec::new();
    let (mut offset, mut resources) = (0, None);
    while offset < text.len() {
        let mut length = 1;
        match &text[offset..] {
            [b'"', rest @ ..] => length += string_length(rest),
            [b'/', b'/', rest @ ..] => length = 2 + rest.iter().take_while(|&&byte| byte != b'\n').count(),
            [b'-', b'>', ..] | [b'<' | b'>', b'=', ..] => length = 2,
            [b'{', b'-', b'#', ..] => resources = Some(offset),
            [b'#', b'-', b'}', ..] => (resources, length) = (None, 3),
            [bracket @ (b'{' | b'[' | b'(' | b'<'), ..] => open.push(*bracket),
            [b'>', ..] => _ = open.pop_if(|bracket| *bracket == b'<'),
            [b'%', ..] => drop_comparisons(&mut open),
            [b'}' | b']' | b')', ..] => {
                drop_comparisons(&mut open);
                open.pop();
            }
            _ => {}
        }
        if open.len() > MAX_NESTING {
            let (line, column) = place_after(&text[..offset]);
            return Err(Cause::TooDeep { line, column });
        }
        offset += length;
    }
    let cut = resources.map(|start| place_after(&text[..start]));
    cut.map_or(Ok(()), |(line, column)| Err(Cause::Cut { line, column }))
}

fn drop_comparisons(open: &mut Vec<u8>) {
    while open.last() == Some(&b'<') {
        open.pop();
    }
}

/// The length of a string after its opening quote. As in MLIR, a string cannot run past the end of its line.
fn string_length(text: &[u8]) -> usize {
    let mut length = 0;
    while let Some(plain) = text.get(length..).and_then(|rest| memchr::memchr3(b'"', b'\n', b'\\', rest)) {
        length += plain + 1;
        if text[length - 1] != b'\\' {
            return length;
        }
        length += 1;
    }
    text.len()
}

fn place_after(before: &[u8]) -> (usize, usize) {
    let line = 1 + before.iter().filter(|&&byte| byte == b'\n').count();
    let column = 1 + before.iter().rev().take_while(|&&byte| byte != b'\n').count();
    (line, column)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn accepts(piece: &str, times: usize) -> bool {
        check(piece.repeat(times).as_bytes()).is_ok()
    }

    #[test]
    fn the_limit_is_exact_for_every_bracket() {
        for piece in ["{", "[", "(", "tuple<", "tuple < ", "tuple<i1,\n"] {
            assert!(accepts(piece, MAX_NESTING), "{piece}");
            assert!(!accepts(piece, MAX_NESTING + 1), "{piece}");
        }
    }

    #[test]
    fn flat_text_of_any_length_passes() {
        for piece in [
            "func.func @f(%a: tensor<?xvector<4xf32>>) -> i1 { [] }\n",
            "#set = affine_set<(d0) : (d0 >= 0, d0 <= 9)>\n",
            "(%i < %n) ",
            "(i < n) ",
            "%r = op %i < 10 { }\n",
            "i <= n ",
            ")]}>",
        ] {
            assert!(accepts(piece, 3 * MAX_NESTING), "{piece}");
        }
    }

    #[test]
    fn strings_and_comments_open_nothing() {
        for piece in ["\"{\" ", r#""\"{" "#, "// {\n", "\"{\n", "\"\\"] {
            assert!(accepts(piece, 3 * MAX_NESTING), "{piece}");
        }
    }

    #[test]
    fn every_cut_within_resources_is_refused() {
        let text = br##"module {} {-# dialect_resources: { builtin: { w: "0x04#-}00" } } #-}"##;
        assert!(check(text).is_ok());
        for length in "module {} {-#".len()..text.len() {
            assert!(matches!(check(&text[..length]), Err(Cause::Cut { line: 1, column: 11 })), "{length}");
        }
    }

    #[test]
    fn lookalikes_close_nothing() {
        for piece in [
            "{ \"}\"",
            "{ // }\n",
            r#""\\" {"#,
            "\"//\" {",
            "tuple<() -> ",
            "a<b >= ",
            "(a > ",
            "(%i < %n) {",
        ] {
            assert!(!accepts(piece, MAX_NESTING + 1), "{piece}");
        }
    }
}
