#import "blocks.typ": margin, paper, shade, sheets

#let sheet = sheets.first()
#set document(title: "icsbot commands", author: "icsbot")
#set page(width: paper.at(0), height: paper.at(1), margin: margin)
#set text(font: "Roboto", ligatures: false, hyphenate: false, overhang: false)
#set par(spacing: 0.6em, leading: 0.45em)

#let heading(words) = block(width: 100%, fill: shade, inset: 0.35em, above: 0.8em, below: 0.4em, strong(words))
#let group(each) = {
  heading(each.title)
  grid(columns: (9fr, 11fr), column-gutter: 0.6em, row-gutter: 0.6em, ..each.rows.map(((usage, why)) => (strong(usage.replace("|none", " | none")), why)).flatten())
}

#let whole(size) = {
  set text(size: size)
  text(size: 1.8em, strong("icsbot commands"))
  parbreak()
  [
    Capitals stand for your own words, and brackets for what you may leave out. #strong("!") works in
    place of #strong("/") everywhere. In a card's thread, use #strong("!") and leave out the id. Options go
    anywhere: #strong("priority:1") (highest) to 4, #strong("due:1400") or #strong("due:+45m"),
    #strong("at:\"Oak and 5th\""). In an exercise, add #strong("real:yes") to anything that is a real emergency.
  ]
  let total = sheet.groups.map(each => each.rows.len() + 1).sum()
  let (first, second, count) = ((), (), 0)
  for each in sheet.groups {
    if count + each.rows.len() / 2 < total / 2 { first.push(each) } else { second.push(each) }
    count += each.rows.len() + 1
  }
  grid(columns: (1fr, 1fr), column-gutter: 1.4em, first.map(group).join(), second.map(group).join())
  grid(
    columns: (1fr, 1fr),
    column-gutter: 1.4em,
    inset: (top: 0.8em),
    heading("For example") + sheet.examples.join(linebreak()),
    {
      heading("TO and POSITION")
      sheet.sections.map(strong).join(", ") + linebreak()
      sheet.positions.map(((code, title)) => [#strong(code)~#title]).join([ · ])
    },
  )
  heading("Every command. For more on one: /ics help task assign")
  text(size: 0.9em, sheet.index.map(((family, verbs)) => strong(family) + if verbs != "" { " " + verbs }).join([ · ]))
}

// The largest type that keeps it to one page.
#layout(room => {
  let size = 10pt
  while size > 3pt and measure(whole(size), width: room.width).height > room.height { size -= 0.25pt }
  whole(size)
})
