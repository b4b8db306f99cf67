// The look of the document: page, type, headings, and everything before the first chapter.
#import "generated.typ": words
#import "parts.typ": first-sentence, pieces

#let running-head = context {
  let page = here().page()
  let chapters = query(heading.where(level: 1))
  if chapters.any(it => it.location().page() == page) { return }
  let earlier = chapters.filter(it => it.location().page() < page)
  if earlier.len() == 0 { return }
  let current = earlier.last()
  set text(size: 9pt, style: "italic")
  set par(justify: false)
  block(width: 100%, stroke: (bottom: 0.4pt), inset: (bottom: 5pt), {
    if current.numbering != none {
      [#current.supplement #numbering(current.numbering, ..counter(heading).at(current.location())). ]
    }
    current.body
  })
}

#let chapter-heading(it) = {
  pagebreak(weak: true)
  set par(justify: false, leading: 11pt)
  // As a float it stays above a figure that floats to the top of the same page.
  place(top + left, float: true, clearance: 26pt, block(width: 100%, inset: (top: 24pt), {
    if it.numbering != none {
      block(below: 28pt, text(size: 14pt)[#it.supplement #counter(heading).display(it.numbering)])
    }
    block(text(size: 22pt, it.body))
  }))
}

#let title-page(report) = page(header: none, footer: none, {
  set align(center)
  set par(justify: false)
  set text(hyphenate: false)
  if report.institution != none { text(size: 13pt, report.institution) }
  v(2fr)
  line(length: 100%, stroke: 0.8pt)
  v(8pt)
  text(size: 24pt, weight: "bold", par(leading: 0.55em, report.title))
  if report.subtitle != none { block(above: 20pt, text(size: 14pt, report.subtitle)) }
  v(8pt)
  line(length: 100%, stroke: 0.8pt)
  v(28pt)
  text(size: 14pt, report.authors.join(linebreak()))
  v(2fr)
  if report.follows != none { block(width: 84%, report.follows) }
  v(1fr)
  text(size: 12pt, report.printed-date)
})

// The word joiner keeps the page on the line of the dots. Without the box, PDF readers would copy it with the digit.
#let entry(it, prefix, body, gap) = link(it.element.location(), it.indented(
  prefix,
  [#body~#box(width: 1fr, it.fill)#sym.wj#box(inset: (left: 0.33em), it.page())],
  gap: gap,
))

#let front-matter(report) = {
  if report.abstract != none {
    heading(numbering: none, outlined: false, bookmarked: true, words.abstract)
    report.abstract
  }
  report.summary
  show outline: set heading(bookmarked: true)
  {
    show outline.entry: it => entry(it, it.prefix(), it.body(), 0.7em)
    show outline.entry.where(level: 1): set outline.entry(fill: none)
    show outline.entry.where(level: 1): set block(above: 1.15em)
    show outline.entry.where(level: 1): set text(weight: "bold")
    outline(title: words.contents, depth: 2)
  }
  // The two lists share a page, which in a short report is that of the contents.
  show heading: it => block(above: 30pt, below: 16pt, sticky: true, text(size: 16pt, it.body))
  show outline.entry: it => {
    let number = numbering(it.element.numbering, ..it.element.counter.at(it.element.location()))
    entry(it, number, first-sentence(it.body()), 1em)
  }
  set par(justify: false)
  context {
    let count(kind) = query(figure.where(kind: kind)).len()
    let lists = ((words.figures, image), (words.tables, table)).filter(((_, kind)) => count(kind) > 0)
    // A page break that only the second pass of layout sees would make Typst redo every later page.
    if lists.len() > 0 and report.chapters.len() > 2 { colbreak(weak: true) }
    for (title, kind) in lists {
      // A list that fits on one page is not split over two.
      block(above: 30pt, breakable: count(kind) > 24, outline(title: title, target: figure.where(kind: kind)))
    }
  }
}

#let open-end = regex("[\p{L}:,]$")

// A short paragraph that ends in mid-sentence introduces what follows, and stays on its page.
#let keep-with-next(it) = {
  let texts = pieces(it.body).map(piece => if piece.func() == text { piece.text } else { "..." })
  let leads = texts.len() > 0 and open-end in texts.last() and texts.sum().len() < 420
  if leads { block(width: 100%, sticky: true, it) } else { it }
}

#let style(report, body) = {
  set page(paper: report.paper, margin: (x: 25mm, top: 28mm, bottom: 26mm), header: running-head, numbering: "i")
  set text(font: "New Computer Modern", size: 11pt)
  set par(justify: true, leading: 0.62em, spacing: 1.05em)
  show par: keep-with-next
  set list(indent: 1em, spacing: 0.8em)
  set enum(indent: 1em, spacing: 0.8em)
  show selector.or(list, enum, terms): set block(spacing: 1em)
  show math.equation.where(block: true): set block(spacing: 1.1em)
  show raw: set text(font: "DejaVu Sans Mono", size: 1.02em)
  show bibliography: set par(spacing: 1em)

  show heading: set text(hyphenate: false)
  show heading: set par(justify: false)
  show heading: it => block(sticky: true, if it.numbering == none { it.body } else {
    grid(columns: 2, column-gutter: 0.8em, counter(heading).display(it.numbering), it.body)
  })
  show heading.where(level: 1): chapter-heading
  show heading.where(level: 2): set text(size: 14pt)
  show heading.where(level: 2): set block(above: 24pt, below: 13pt)
  show heading.where(level: 3): set text(size: 12pt)
  show heading.where(level: 3): set block(above: 18pt, below: 11pt)
  show heading.where(level: 4): set block(above: 15pt, below: 9pt)

  show figure: set block(spacing: 21pt)
  show figure: set place(clearance: 1.8em)
  show figure.where(kind: table): set figure.caption(position: top)
  show figure.where(kind: table): set text(size: 9.5pt)
  // An author's own table is ruled like the others: each row's top hides the bottom of the one above.
  set table(inset: (x: 6pt, y: 4.5pt), stroke: (_, y) => (top: (0.8pt, 0.5pt).at(y, default: 0pt), bottom: 0.8pt))
  show table: set par(justify: false)
  set figure(gap: 0.9em)
  show figure.caption: it => block(sticky: it.position == top, inset: (x: 1.2em), {
    set text(size: 9.5pt)
    set align(left)
    [*#it.supplement #context it.counter.display(it.numbering)#words.caption_separator*#it.body]
  })

  title-page(report)
  front-matter(report)
  set page(numbering: "1")
  counter(page).update(1)
  body
}
