// More that the planning forms share.
#import "blocks.typ": *

#let boxes(width, sheet, weights, ..entries) = band(
  width,
  weights,
  ..entries.pos().map(((title, key)) => above(title, get(sheet, key))),
)

#let paragraphs(items) = for item in items { block(inset: (bottom: 5pt), item) }

// Text or a list of paragraphs, with a share of the page's spare room.
#let passage(width, title, sheet, key, share: 1fr) = {
  let value = get(sheet, key)
  prose(width, title, if type(value) == array { paragraphs(value) } else { value }, share: share)
}

#let listed(width, title, sheet, key, weights, headings, ..more) = {
  caption(width, title)
  set text(size: 8.5pt)
  ruled(width, weights, headings, list-of(sheet, key), ..more)
}

#let who(sheet, key) = sheet.at(key, default: (:))

#let period-box(title, sheet) = above(
  title,
  if filled(sheet) [#sheet.date_from #sheet.time_from to #sheet.date_to #sheet.time_to] else [From: #h(70pt) To:],
)
