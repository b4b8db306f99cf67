//! The size that Typst will give to some markup, estimated a little generously. The choice of a place rests on it;
//! the label is then aligned exactly by Typst.

use std::iter::Peekable;
use std::str::Chars;

use super::geometry::{Spot, spot};

/// As in `templates/figure.typ`.
const FONT_SIZE: f64 = 9.0;

type Stream<'a> = Peekable<Chars<'a>>;

pub fn size_of(markup: &str) -> Spot {
    let sizes = markup
        .split('$')
        .enumerate()
        .map(|(index, part)| if index % 2 == 0 { prose(part) } else { row(&mut part.chars().peekable(), &[], 0) });
    sizes.fold(spot(0.0, 0.9), beside) * FONT_SIZE
}

fn beside(a: Spot, b: Spot) -> Spot {
    spot(a.x + b.x, a.y.max(b.y))
}

fn letter(character: char) -> f64 {
    match character {
        '\\' => 0.0,
        ' ' | '.' | ',' | ':' | ';' | '\'' | 'i' | 'l' | 'j' | '|' => 0.3,
        '(' | ')' | 'f' | 'r' | 's' | 't' | 'I' => 0.4,
        'm' | 'w' | 'M' | 'W' => 0.9,
        _ if character.is_uppercase() => 0.75,
        _ => 0.52,
    }
}

fn prose(text: &str) -> Spot {
    spot(text.chars().map(letter).sum(), 0.9)
}

/// Maths up to one of `ends`, which is left unread.
fn row(stream: &mut Stream, ends: &[char], depth: usize) -> Spot {
    let (mut done, mut last) = (spot(0.0, 0.0), spot(0.0, 0.0));
    while let Some(next) = stream.next_if(|next| !ends.contains(next)) {
        match next {
            ' ' => {}
            '\\' => (done, last) = (beside(done, last), spot(stream.next().map_or(0.0, letter), 0.9)),
            '_' | '^' => last = spot(last.x + 0.75 * operand(stream, depth).x, last.y.max(1.1)),
            '/' => last = fraction(last, operand(stream, depth)),
            _ => (done, last) = (beside(done, last), atom(next, stream, depth)),
        }
    }
    beside(done, last)
}

fn fraction(above: Spot, below: Spot) -> Spot {
    spot(above.x.max(below.x) + 0.3, above.y + below.y + 0.6)
}

/// An index or a denominator, whose brackets are not printed.
fn operand(stream: &mut Stream, depth: usize) -> Spot {
    match stream.find(|&next| next != ' ') {
        Some('(') => arguments(stream, depth).into_iter().fold(spot(0.0, 0.0), beside),
        Some(first) => atom(first, stream, depth),
        None => spot(0.0, 0.0),
    }
}

/// What stands between the commas of a bracket that has been opened.
fn arguments(stream: &mut Stream, depth: usize) -> Vec<Spot> {
    let mut sizes = Vec::new();
    if depth > 32 {
        return sizes;
    }
    loop {
        sizes.push(row(stream, &[',', ')'], depth + 1));
        if stream.next() != Some(',') {
            break;
        }
    }
    sizes
}

fn bracketed(sizes: Vec<Spot>) -> Spot {
    sizes.into_iter().fold(spot(0.35, 1.0), |sum, size| beside(sum, size + spot(0.45, 0.0)))
}

fn atom(first: char, stream: &mut Stream, depth: usize) -> Spot {
    let mut run = |belongs: fn(&char) -> bool| -> String {
        std::iter::once(first).chain(std::iter::from_fn(|| stream.next_if(belongs))).collect()
    };
    match first {
        '(' => bracketed(arguments(stream, depth)),
        '"' => prose(&stream.take_while(|&next| next != '"').collect::<String>()),
        '=' | '<' | '>' | '+' => spot(1.3, 0.9),
        '-' => spot(1.0, 0.9),
        '0'..='9' => prose(&run(|next| next.is_ascii_digit() || *next == '.')),
        _ if first.is_alphabetic() => named(&run(|next| next.is_alphabetic() || *next == '.'), stream, depth),
        _ => spot(letter(first), 0.9),
    }
}

fn named(name: &str, stream: &mut Stream, depth: usize) -> Spot {
    const SPELT_OUT: [&str; 12] = ["min", "max", "exp", "ln", "log", "sin", "cos", "tan", "tanh", "det", "tr", "mod"];
    if name.chars().count() == 1 || SPELT_OUT.contains(&name) {
        return prose(name) + spot(0.08, 0.0);
    }
    if stream.next_if_eq(&'(').is_none() {
        return spot(if name == "times" { 1.2 } else { 0.65 }, 0.9);
    }
    match (name, arguments(stream, depth).as_slice()) {
        ("frac", &[above, below]) => fraction(above, below),
        ("sqrt" | "abs" | "root", sizes) => bracketed(sizes.to_vec()),
        (_, sizes) => sizes.iter().copied().fold(spot(0.0, 0.0), beside),
    }
}
