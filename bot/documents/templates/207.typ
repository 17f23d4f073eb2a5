#import "blocks.typ": *

#let step = 10pt

#let desk(position, width) = block(
  width: width,
  stroke: 0.8pt,
  inset: padding,
  breakable: false,
  fill: if position.names != "" { shade } else { white },
  align(center, fitted(width, {
    text(size: 8pt, weight: "bold", position.title)
    linebreak()
    [#position.names#box(height: 0.7em)]
    if position.deputies != "" [\ Deputy: #position.deputies]
  })),
)

// Positions that hang from a line on their left, each with those under it.
#let branches(positions, width) = for (index, position) in positions.enumerate() {
  let last = index == positions.len() - 1
  pad(left: step, block(stroke: if not last { (left: 0.8pt) }, inset: (left: step), {
    block(breakable: false, inset: (top: 5pt), {
      place(dx: -step, dy: -5pt, curve(stroke: 0.8pt, curve.line((0pt, 18pt)), curve.line((step, 18pt))))
      desk(position, width - 2 * step)
    })
    branches(position.under, width - 2 * step)
  }))
}

#form("Incident Organization Chart (ICS 207)", "ICS 207", width: sideways, prepared: "4. Prepared by:", sheet => {
  let chart = sheet.chart
  let officers = chart.under.filter(each => each.section == "command")
  let chiefs = chart.under.filter(each => each.section != "command")
  let column = sideways / calc.max(4, chiefs.len())
  let width = column - 16pt
  name-and-period(sideways, sheet)
  band(sideways, (1,), strong("3. Organization Chart"), inset: (x: padding, top: 6pt))
  for warning in list-of(sheet, "warnings") {
    block(inset: (x: padding, y: 3pt), fitted(sideways, strong("Span of control: " + warning)))
  }
  align(center, desk(chart, width))
  pad(left: sideways / 2, block(stroke: (left: 0.8pt), inset: (bottom: 6pt), for officer in officers {
    block(inset: (left: 3 * step, top: 4pt), {
      place(dx: -3 * step, dy: 13pt, line(length: 3 * step, stroke: 0.8pt))
      desk(officer, width)
      branches(officer.under, width)
    })
  }))
  align(center, line(length: sideways - column, stroke: 0.8pt))
  grid(
    columns: (column,) * chiefs.len(),
    inset: (x: 8pt),
    ..chiefs.map(chief => {
      align(center, line(angle: 90deg, length: 7pt, stroke: 0.8pt))
      desk(chief, width)
      branches(chief.under, width)
    }),
  )
})
