#import "blocks.typ": *
#import "plots.typ" as plots

#form("After-Action Report", "AAR", sheet => {
  let inner = upright - 4 * padding
  let plot(title, body) = block(breakable: false, {
    caption(upright, title)
    pad(x: 2 * padding, bottom: 8pt, if filled(sheet) { body() } else { v(50pt) })
  })
  let table(title, key, weights, headings) = {
    let found = sheet.at(key, default: (count: none, rows: (), more: ""))
    if found.count == 0 { return band(upright, (1,), beside(title + ":", "None.")) }
    caption(upright, title + if filled(sheet) { " (" + str(found.count) + "):" } else { ":" })
    set text(size: 8pt)
    ruled(upright, weights, headings, found.rows, least: if filled(sheet) { 0 } else { 2 })
    if found.more != "" { pad(padding, found.more) }
  }
  band(upright, (1, 1), above("1. Incident Name:", get(sheet, "incident")), above("2. Period Covered:", get(sheet, "span")))
  let figures = list-of(sheet, "figures")
  if figures != () {
    band(upright, (1,) * figures.len(), ..figures.map(((number, what)) => align(center)[
      #text(size: 14pt, strong(number)) \ #small(what)
    ]))
  }
  plot("3. Timeline:", () => plots.timeline(inner, sheet.ticks, sheet.lanes, sheet.moments))
  plot("4. Staffing:", () => plots.staffing(inner, sheet.ticks, sheet.staffing))
  plot("5. Response to 213s:", () => {
    grid(columns: (1fr, 1fr), gutter: 8pt, ..sheet.responses.map(each => plots.waits(inner / 2 - 4pt, each)))
    plots.key(
      (plots.slab(14pt, 5pt, fill: plots.ink), "median"),
      (plots.slab(14pt, 5pt, fill: plots.pale), "longest"),
      (none, "Beside each bar: how many were acknowledged or answered · median / longest. Timed from sending; a reply also acknowledges."),
    )
  })
  table("6. What Went Overdue", "overdue", (15, 27, 27, 31), ("Flagged", "Item", "What It Lacked", "What Was Done Next"))
  table("7. Missed Check-Ins", "missed", (15, 27, 20, 38), ("Flagged", "Who", "Told", "Next Word From Them"))
  table("8. Key Events", "events", (15, 13, 72), ("Date/Time", "By", "Entry"))
  if "injects" in sheet {
    caption(upright, "9. Injects, and What Was Done:")
    set text(size: 8pt)
    ruled(upright, (7, 30, 24, 39), ("No.", "Inject", "Expected", "Done"), sheet.injects, least: 1)
  }
  block(breakable: false, {
    caption(upright, if "injects" in sheet { "10." } else { "9." } + " Improvement Plan:")
    ruled(upright, (36, 36, 16, 12), ("What to Keep or Change", "Action", "Who", "By When"), (), least: 5)
  })
})
