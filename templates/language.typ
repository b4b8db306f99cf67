// The typographic rules of a language, from the `[format]` table of its file.
#let decimal-marks(mark, body) = {
  let decimal = regex("^\d+\.\d+$")
  show math.equation: it => {
    // A bare comma would be spaced as punctuation.
    show decimal: number => number.text.split(".").join(math.class("normal", mark))
    it
  }
  body
}

#let spaced-punctuation(body) = {
  let space(mark) = if mark in (":", "»") { sym.space.nobreak } else { sym.space.nobreak.narrow }
  show regex(" [;:!?»]"): it => space(it.text.last()) + it.text.last()
  show regex("\p{L}[;:!?] "): it => {
    let (letter, mark, _) = it.text.codepoints()
    letter + space(mark) + mark + " "
  }
  show "« ": "«" + sym.space.nobreak
  body
}

#let language(code, format, body) = {
  set text(lang: code)
  if format.decimal != "." { body = decimal-marks(format.decimal, body) }
  if format.space_before_punctuation { spaced-punctuation(body) } else { body }
}
