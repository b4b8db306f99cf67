// Sets the words of a figure over its geometry. Lengths given as bare numbers are in points.

#let picture(width, height, svg) = (
  width: width * 1pt,
  height: height * 1pt,
  body: image(bytes(svg), format: "svg", width: width * 1pt, height: height * 1pt, fit: "stretch"),
)

// The body on one line, scaled down if it is wider than the room. Needs context.
#let shrunk(room, body) = {
  let width = measure(body).width
  let line = box(width: width + 0.01pt, body)
  if width > room { box(scale(room / width * 100%, reflow: true, line)) } else { line }
}

#let tick(body) = text(size: 8.5pt, body)

#let axis-title(upright, room, body) = context {
  let line = shrunk(room * 1pt, body)
  if upright { line } else { rotate(-90deg, reflow: true, line) }
}

#let name(backed, body) = box(
  fill: if backed { white.transparentize(15%) },
  outset: 1pt,
  radius: 1pt,
  text(top-edge: "bounds", bottom-edge: "bounds", body),
)

#let inner-legend(entries) = box(fill: white, stroke: 0.35pt + luma(170), inset: 3pt, grid(
  columns: 2,
  column-gutter: 4pt,
  row-gutter: 3.5pt,
  align: (center + horizon, left + horizon),
  ..entries.map(((swatch, words)) => (swatch.body, tick(words))).flatten(),
))

#let outer-legend(entries, width) = if entries.len() > 0 {
  set par(leading: 5pt)
  let entry((swatch, words)) = shrunk(width, [#box(baseline: 1.5pt, swatch.body)#h(3pt)#tick(words)])
  block(width: width, inset: (top: 4pt, bottom: 2pt), align(center, entries.map(entry).join(h(9pt, weak: true))))
}

// A label is (x, y, share of its width left of x, share of its height above y, body). None leaves the picture.
#let labelled(picture, labels) = box(width: picture.width, height: picture.height, {
  place(top + left, picture.body)
  for (x, y, across, down, body) in labels {
    let size = measure(body)
    let dx = calc.max(0pt, calc.min(x * 1pt - across * size.width, picture.width - size.width))
    let dy = calc.max(0pt, calc.min(y * 1pt - down * size.height, picture.height - size.height))
    place(top + left, dx: dx, dy: dy, box(width: size.width + 0.01pt, body))
  }
})

// The title, picture and legend of a panel, as three cells.
#let cells(panel) = {
  let width = panel.picture.width
  let (before, after) = panel.margins.map(margin => margin * 1pt)
  let indent = calc.max(0pt, before - after)
  (
    if panel.title != none {
      block(width: width, inset: (left: indent, bottom: 1pt), align(center, shrunk(width - indent - 4pt, panel.title)))
    },
    labelled(panel.picture, panel.labels),
    pad(left: indent / 2, outer-legend(panel.legend, width - indent / 2)),
  )
}

#let sheet(columns: 1, legend: (), ..panels) = {
  set text(size: 9pt, hyphenate: false, top-edge: "cap-height", bottom-edge: "baseline")
  set par(justify: false, first-line-indent: 0pt, leading: 4pt)
  set align(left)
  set block(spacing: 0pt)
  layout(page => {
    let rows = panels.pos().chunks(columns)
    let width = calc.max(..rows.map(row => row.map(panel => panel.picture.width).sum()))
    let row(panels) = {
      let parts = panels.map(cells)
      grid(
        columns: panels.map(panel => panel.picture.width),
        align: (_, y) => center + (bottom, horizon, top).at(y),
        ..range(3).map(part => parts.map(cells => cells.at(part))).flatten(),
      )
    }
    let whole = block(width: width, breakable: false, {
      stack(spacing: 8pt, ..rows.map(panels => align(center, row(panels))))
      outer-legend(legend, width)
    })
    // A tall figure leaves room for its caption.
    let factor = calc.min(1, page.width / width, 600pt / measure(whole).height)
    align(center, if factor < 1 { scale(factor * 100%, reflow: true, whole) } else { whole })
  })
}
