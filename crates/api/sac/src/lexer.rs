//! From text to tokens.

use arr::{Error, Result};

use crate::syntax::Place;

const KEYWORDS: [&str; 12] =
    ["letrec", "export", "let", "in", "if", "then", "else", "map", "reduce", "mod", "true", "false"];
const PAIRS: [&str; 10] = ["++", "->", "==", "!=", "<=", ">=", "&&", "||", "<<", ">>"];
const SINGLES: &str = "()[],;:=<>+-*/%!&|^?";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Name,
    Number,
    /// A keyword or punctuation.
    Symbol,
    End,
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub class: Class,
    pub text: &'a str,
    pub at: Place,
    /// Whether a space or a comment comes before it.
    pub spaced: bool,
}

/// The tokens of `text`, ending in one of class `End`.
pub fn tokens<'a>(file: &str, mut text: &'a str) -> Result<Vec<Token<'a>>> {
    let (mut tokens, mut at, mut spaced) = (Vec::new(), Place::START, false);
    while !text.is_empty() {
        let (class, length) = next(text).map_err(|problem| Error::new(at.in_file(file), problem))?;
        let (piece, rest) = text.split_at(length);
        tokens.extend(class.map(|class| Token { class, text: piece, at, spaced }));
        (text, at, spaced) = (rest, at.after(piece), class.is_none());
    }
    tokens.push(Token { class: Class::End, text: "", at, spaced });
    Ok(tokens)
}

/// The class and the length of what `text` starts with; spaces and comments have no class.
fn next(text: &str) -> std::result::Result<(Option<Class>, usize), String> {
    let span = |belongs: fn(char) -> bool| text.find(|c| !belongs(c)).unwrap_or(text.len());
    let first = text.chars().next().unwrap_or_default();
    Ok(match first {
        _ if first.is_whitespace() => (None, span(char::is_whitespace)),
        '/' if text.starts_with("//") => (None, span(|c| c != '\n')),
        '/' if text.starts_with("/*") => (None, 4 + text[2..].find("*/").ok_or("this comment has no end")?),
        '0'..='9' => (Some(Class::Number), number_length(text)?),
        'a'..='z' | 'A'..='Z' | '_' => {
            let length = span(|c| c.is_ascii_alphanumeric() || c == '_' || c == '\'');
            (Some(if KEYWORDS.contains(&&text[..length]) { Class::Symbol } else { Class::Name }), length)
        }
        _ if PAIRS.iter().any(|pair| text.starts_with(pair)) => (Some(Class::Symbol), 2),
        _ if SINGLES.contains(first) => (Some(Class::Symbol), 1),
        _ => return Err(format!("unexpected character {first:?}")),
    })
}

fn number_length(text: &str) -> std::result::Result<usize, String> {
    let belongs = |&(position, c): &(usize, char)| {
        c.is_ascii_alphanumeric()
            || c == '.'
            || matches!(c, '+' | '-') && text[..position].ends_with(['e', 'E'])
    };
    let number = &text[..text.char_indices().take_while(belongs).count()];
    match number.strip_suffix('f').unwrap_or(number).parse::<f64>() {
        Ok(_) => Ok(number.len()),
        Err(_) => Err(format!("expected a number, but got '{number}'")),
    }
}
