// The typographic rules of a language, from the `[format]` table of its file.
#let language(code, format, body) = {
  set text(lang: code)
  show math.equation: it => if format.decimal == "." { it } else {
    // A bare comma would be spaced as punctuation.
    show regex("^\d+\.\d+$"): number => number.text.split(".").join(math.class("normal", format.decimal))
    it
  }
  if format.space_before_punctuation {
    let space(mark) = if mark in (":", "»") { sym.space.nobreak } else { sym.space.nobreak.narrow }
    show regex(" [;:!?»]"): it => space(it.text.last()) + it.text.last()
    show regex("\p{L}[;:!?] "): it => {
      let (letter, mark, _) = it.text.clusters()
      letter + space(mark) + mark + " "
    }
    show "« ": "«" + sym.space.nobreak
    body
  } else { body }
}
