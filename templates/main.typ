// The order of the document. `generated.typ` holds what report.toml says, and the language's words.
#import "generated.typ": report, words
#import "parts.typ": chapter, conventions, part
#import report.style-path: style

#set document(title: report.plain-title, author: report.authors, date: report.date)
#show: conventions
#show: style.with((
  ..report,
  abstract: if report.abstract-path != none { include report.abstract-path },
  summary: include "summary.typ",
))

#let chapters(entries) = for entry in entries { chapter(entry, include entry.path) }

#chapters(report.chapters.filter(entry => not entry.appendix))

#if report.bibliography.len() > 0 {
  part("bibliography")
  heading(numbering: none, words.bibliography)
  bibliography(report.bibliography, title: none, style: report.citation-style)
}

#chapters(report.chapters.filter(entry => entry.appendix))

#part("imprint")
#include "imprint.typ"
