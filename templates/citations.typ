// What a BibTeX file can say and Typst's bibliographies cannot.
// `years` maps the numbers that stand in for years such as "in press" to their text.
// `others` is the last author of a list that ends in "and others", if there is such a list.
#let citations(years: (:), others: none, body) = {
  // Styled words arrive as a formula, and go back to the type of the text around them.
  show bibliography: it => context {
    let around = (font: text.font, weight: text.weight)
    show math.equation: formula => if formula.body.func() in (emph, strong, smallcaps, raw, super, sub, underline) {
      text(..around, formula.body)
    } else { formula }
    it
  }
  for (number, year) in years {
    body = {
      show number: year
      body
    }
  }
  if others == none { return body }
  show regex("[,;]? ((\p{L}+|&) )?" + others.replace(".", "\.")): [ et al.]
  body
}
