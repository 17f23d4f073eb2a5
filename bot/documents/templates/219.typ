#import "blocks.typ": *

// The colours of the paper cards.
#let colours = (person: white, crew: rgb("d9ead3"), vehicle: rgb("f4d6dc"), equipment: rgb("fff2cc"), supplies: rgb("eadfc8"))
#let card-width = upright / 3
#let card(kind, name, facts) = block(width: 100%, breakable: false, inset: 4pt, block(width: 100%, stroke: 0.8pt, {
  let inner = card-width - 8pt
  block(width: 100%, fill: colours.at(kind, default: white), stroke: 0.8pt, inset: padding, fitted(inner, [#small(upper(kind)) \ #strong(name)#box(height: 0.7em)]))
  block(inset: padding, text(size: 8pt, fitted(inner, facts.map(((title, value)) => [#title: #value]).join(linebreak()))))
}))

#form("Resource Status Cards (ICS 219)", "ICS 219", prepared: "7. Prepared by:", sheet => {
  boxes(upright, sheet, (2, 1), ("1. Incident Name:", "incident"), ("2. Date/Time Prepared:", "as_of"))
  let blank = ("", "", (("Agency", ""), ("Assignment", ""), ("Location", ""), ("Since", ""), ("Expected", "")))
  for (title, key) in (("3. Assigned", "assigned"), ("4. Available", "available"), ("5. Out of Service", "out"), ("6. En Route", "enroute")) {
    let cards = if filled(sheet) { list-of(sheet, key) } else { (blank,) * 3 }
    caption(upright, title + if cards == () { ": none" } else { ":" })
    grid(columns: (card-width,) * 3, ..cards.map(each => card(..each)))
  }
})
