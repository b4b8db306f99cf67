//! Plain text for LaTeX.

use super::names::greek;
use super::{Notation, Printer};

/// Signs that are common in notes about a model, and that pdfLaTeX knows only as commands.
const SIGNS: &str = r"≤\leq ≥\geq ≠\neq ≈\approx ≡\equiv ∼\sim ∝\propto ≪\ll ≫\gg −- ∓\mp ⋅\cdot ∗* ∞\infty √\surd
    ∂\partial ∇\nabla ∑\sum ∏\prod ∫\int ∈\in ∉\notin ⊂\subset ⊆\subseteq ∪\cup ∩\cap ∅\emptyset ∀\forall ∃\exists
    ⇒\Rightarrow ⇐\Leftarrow ⇔\Leftrightarrow ↔\leftrightarrow ↦\mapsto ′' ℝ\mathbb{R} ℕ\mathbb{N} ℤ\mathbb{Z}
    ℂ\mathbb{C} ℓ\ell ϵ\epsilon ϕ\phi ϑ\vartheta ς\varsigma ⁺{}^+ ⁻{}^- ₊{}_+ ₋{}_-";

/// Text that LaTeX prints as it is.
pub fn latex_text(text: &str) -> String {
    let escaped = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '|' => "\\textbar{}".into(),
        '\u{2009}' | '\u{202f}' => "\\,".into(),
        _ => as_maths(c).map_or(c.to_string(), |maths| format!("\\ensuremath{{{maths}}}")),
    };
    text.chars().map(escaped).collect()
}

fn as_maths(letter: char) -> Option<String> {
    if letter.is_ascii() {
        return None;
    }
    let digit = |digits: &str, mark| Some(format!("{{}}{mark}{}", digits.chars().position(|it| it == letter)?));
    let sign = SIGNS.split_whitespace().find_map(|entry| entry.strip_prefix(letter)).map(String::from);
    sign.or_else(|| digit("₀₁₂₃₄₅₆₇₈₉", '_')).or_else(|| digit("⁰¹²³⁴⁵⁶⁷⁸⁹", '^')).or_else(|| {
        let (index, is_capital) = greek(&letter.to_string())?;
        Some(Printer::new(Notation::Latex).greek_letter(index, is_capital))
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn letters_and_signs_that_pdflatex_lacks_become_maths() {
        let maths = |command| format!("\\ensuremath{{{command}}}");
        let expected = format!("é {}R{} {} 5\\%", maths("\\beta"), maths("{}_0"), maths("\\leq"));
        assert_eq!(super::latex_text("é βR₀ ≤ 5%"), expected);
    }
}
