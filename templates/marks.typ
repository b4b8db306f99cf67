// Marks on what the present values have made untrue, and on the steps of a proof.
#import "generated.typ": words

#let inks = (good: rgb("#00598c"), bad: rgb("#b34700"), open: luma(90))

#let sign(kind, body) = text(fill: inks.at(kind), weight: if kind == "bad" { "bold" } else { "regular" }, body)

// A display, and under it the conditions for which it was checked.
#let footed(display, footing) = {
  block(width: 100%, sticky: true, below: 0.55em, display)
  block(width: 100%, above: 0pt, align(right, text(size: 8.5pt, style: "normal", fill: inks.open, footing)))
}

// A passage that rests on a condition. With no `reason` the condition holds, and nothing shows.
#let passage(number: none, reason: none, ..own) = {
  let body = own.pos().join()
  if reason == none { return body }
  [#metadata(number)<nullcline-marked>]
  set text(fill: inks.bad)
  highlight(fill: inks.bad.lighten(85%), text(style: "normal", weight: "regular")[\[*#words.marks.title.* #reason\]])
  if body != none [ #underline(stroke: (dash: "dotted"), body)]
}

// Where the marked passages are. A caption is also set in the list of figures, so the last place of each counts.
#let notice = context {
  let places = query(<nullcline-marked>).map(mark => (str(mark.value), mark.location())).to-dict().values()
  let pages = places.sorted(key: place => place.page()).dedup(key: place => place.page())
  let shown(place) = link(place, numbering(if place.page-numbering() == none { "1" } else { place.page-numbering() },
    ..counter(page).at(place)))
  if pages.len() > 0 {
    block(above: 1.4em, text(size: 10pt, fill: inks.bad)[*#words.marks.title.* #words.marks.notice
      #pages.map(shown).join[, ].])
  }
}
