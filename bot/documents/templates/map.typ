// A search map. Everything arrives laid out, in points from the map's top left corner.

#let sheet = json(bytes(sys.inputs.sheets)).first()
#let (wide, high) = sheet.size.map(each => each * 1pt)
#let spot(at) = at.map(each => each * 1pt)
#let blue = rgb("#1450c8")

#set document(title: sheet.title + ", " + sheet.incident, author: "icsbot")
#set page(width: 792pt, height: 612pt, margin: (x: 22pt, y: 20pt), fill: white)
#set text(font: "Roboto", size: 9pt, ligatures: false)
#set par(spacing: 0pt, leading: 0.4em)
#set block(spacing: 0pt)

#let centred(at, body) = place(dx: at.at(0) - 150pt, dy: at.at(1) - 40pt, box(
  width: 300pt,
  height: 80pt,
  align(center + horizon, body),
))
#let path(lines, closed: false, ..style) = curve(
  ..style,
  ..lines
    .map(line => (
      curve.move(spot(line.first())),
      ..line.slice(1).map(at => curve.line(spot(at))),
      ..if closed { (curve.close(mode: "straight"),) },
    ))
    .flatten(),
)
#let hatching(pod) = {
  let gap = (16 - 12 * pod) * 1pt
  tiling(size: (gap, gap), for shift in (-gap, 0pt, gap) {
    place(line(start: (shift, gap), end: (shift + gap, 0pt), stroke: 0.6pt + blue.lighten(20%)))
  })
}

// Each is drawn about the origin.
#let figure-of(corners, ..style) = place(path((corners,), closed: true, ..style))
#let glyph(letter, colour, dy: 0pt) = place(dx: -7pt, dy: dy - 7pt, box(width: 14pt, height: 14pt, align(
  center + horizon,
  text(fill: colour, weight: "bold", letter),
)))
#let lettered(letter, colour) = {
  place(dx: -7pt, dy: -7pt, circle(radius: 7pt, fill: white, stroke: 1.3pt + colour))
  glyph(letter, colour)
}
#let arrow(bearing, colour) = {
  let at(length, turn) = (calc.sin((bearing + turn) * 1deg) * length, -calc.cos((bearing + turn) * 1deg) * length)
  place(path(((at(0, 0), at(22, 0)),), stroke: 1.4pt + colour))
  figure-of((at(28, 0), at(20, -11), at(20, 11)), fill: colour)
}
#let symbol(kind, colour, bearing: none) = {
  if bearing != none { arrow(bearing, colour) }
  if kind == "lkp" {
    let ray(n) = {
      let length = if calc.even(n) { 11 } else { 4.6 }
      (calc.sin(n * 36deg) * length, -calc.cos(n * 36deg) * length)
    }
    figure-of(range(10).map(ray), fill: rgb("#ffd21f"), stroke: 1pt)
  } else if kind == "base" {
    figure-of(((-7, -7), (7, -7), (7, 7), (-7, 7)), fill: white, stroke: 1.2pt + blue)
    figure-of(((7, -7), (7, 7), (-7, 7)), fill: blue)
  } else if kind == "hazard" {
    figure-of(((0, -9), (9, 7), (-9, 7)), fill: rgb("#c21d1d"))
    glyph("!", white, dy: 1.5pt)
  } else if kind == "team" {
    figure-of(((0, -11), (11, 0), (0, 11), (-11, 0)), fill: colour, stroke: 1pt + white)
  } else if kind == "place" {
    place(dx: -3pt, dy: -3pt, circle(radius: 3pt, fill: colour))
  } else {
    lettered((clue: "C", alert: "A", helispot: "H").at(kind), colour)
  }
}
#let tag(words, colour, style, size: 9pt) = box(
  inset: (x: 3pt, y: 2.5pt),
  fill: if style == "solid" { colour } else if style in ("boxed", "dashed") { white } else {
    white.transparentize(25%)
  },
  stroke: if style == "boxed" { 1pt + colour } else if style == "dashed" {
    (paint: colour, thickness: 0.8pt, dash: "dashed")
  },
  text(size: size, weight: "bold", fill: if style == "solid" { white } else { colour }, words),
)
#let pen(colour, dashed) = (paint: colour, thickness: 1.7pt, join: "round", dash: if dashed { (5pt, 3pt) })

#let ground = box(width: wide, height: high, clip: true, stroke: 1.2pt, {
  for each in sheet.outlines {
    let outline = path.with(each.rings, closed: true, fill-rule: "even-odd")
    if each.fill != none { place(outline(fill: rgb(each.fill))) }
    if each.pod > 0 { place(outline(fill: hatching(each.pod))) }
  }
  for (start, end, _) in sheet.grid { place(path(((start, end),), stroke: 0.4pt + luma(185))) }
  for each in sheet.outlines {
    let stroke = (paint: rgb("#1c3f77"), thickness: 1.1pt, dash: if each.dashed { "dash-dotted" })
    place(path(each.rings, closed: true, stroke: stroke))
  }
  for each in sheet.lines { place(path(each.paths, stroke: pen(rgb(each.colour), each.dashed))) }
  for (start, _, words) in sheet.grid {
    let (x, y) = spot(start)
    place(dx: x + 2pt, dy: y - 8pt, text(size: 7pt, fill: luma(90), words))
  }
  for each in sheet.labels.filter(each => each.from != none) {
    place(path(((each.from, each.at),), stroke: 0.6pt + rgb(each.colour)))
  }
  for each in sheet.symbols {
    let (x, y) = spot(each.at)
    place(dx: x, dy: y, box(symbol(each.kind, rgb(each.colour), bearing: each.bearing)))
  }
  for each in sheet.labels {
    centred(spot(each.at), tag(each.words, rgb(each.colour), each.style, size: each.size * 1pt))
  }
  place(dx: wide - 26pt, dy: 42pt, box({
    figure-of(((0, -18), (8, 14), (0, 7)), fill: black, stroke: 0.8pt)
    figure-of(((0, -18), (-8, 14), (0, 7)), fill: white, stroke: 0.8pt)
    centred((0pt, -28pt), text(size: 12pt, weight: "bold", "N"))
  }))
  place(bottom + left, dx: 44pt, dy: -16pt, box(fill: white.transparentize(15%), inset: 4pt, stack(
    spacing: 4pt,
    ..sheet.scales.map(((length, words)) => {
      let half(fill) = box(width: length * 0.5pt, height: 5pt, fill: fill, stroke: 0.7pt)
      [#half(black)#half(white) #strong(words)]
    }),
  )))
})

#let key = {
  let marked(kind, words, colour: black, ..more) = (box(symbol(kind, colour, ..more)), words)
  let lined(dashed, words) = (line(length: 28pt, stroke: pen(luma(60), dashed)), words)
  let swatch(fill, words) = (box(width: 26pt, height: 12pt, fill: fill, stroke: 0.5pt), words)
  let kinds = sheet.symbols.map(each => each.kind)
  let rows = (
    marked("lkp", "Last known point"),
    marked("base", "Base"),
    marked("clue", "Clue", colour: blue),
    marked("alert", "Dog alert; arrow to where the wind came from", colour: blue),
    ..if "helispot" in kinds { (marked("helispot", "Helispot"),) },
    ..if "hazard" in kinds { (marked("hazard", "Hazard"),) },
    lined(false, "Track walked"),
  )
  rows += if sheet.which == "status" {
    (
      lined(true, "Route"),
      marked("team", "Team's last position"),
      (tag("T-1", luma(60), "dashed"), "Not assigned"),
      (tag("T-1", luma(60), "solid"), "In progress"),
      (tag("T-1", luma(60), "boxed"), "Completed this shift"),
      swatch(rgb("#1b7a2f"), "Search on foot"),
      swatch(rgb("#8a4b12"), "Dog"),
      swatch(rgb("#c21d1d"), "Tracking, air, containment"),
      swatch(rgb("#6a3d9a"), "Relay, evacuation"),
    )
  } else {
    (swatch(rgb("#f07d2d"), "Darker is likelier (POA)"), swatch(hatching(0.7), "Closer lines are better searched (POD)"))
  }
  grid(
    columns: (32pt, 1fr),
    rows: 22pt,
    column-gutter: 5pt,
    align: (center + horizon, left + horizon),
    ..rows.flatten(),
  )
}

#let odds = if sheet.which == "coverage" {
  v(8pt)
  table(
    columns: (1fr, auto, auto),
    align: (left, right, right),
    inset: (x: 4pt, y: 2.5pt),
    stroke: (x, y) => (bottom: 0.4pt + luma(170)),
    ..("Sector", "POA", "POD").map(strong),
    ..sheet.ranking.flatten(),
  )
  if sheet.pos != "" { block(inset: 4pt, strong("Cumulative POS: " + sheet.pos)) }
}
#let note(title, words) = if words != "" { block(inset: (top: 8pt), text(size: 8pt)[#strong(title) #words]) }

#box(height: 28pt, clip: true, grid(
  columns: (1fr, auto),
  column-gutter: 10pt,
  align: horizon,
  text(size: 15pt, weight: "bold", sheet.title + ": " + sheet.incident), text(size: 11pt, sheet.as_of),
))
#grid(
  columns: (wide, 1fr),
  column-gutter: 12pt,
  ground,
  box(height: high, clip: true, {
    key
    odds
    note("No coordinates:", sheet.unplaced)
    note("Far off this map:", sheet.far)
  }),
)
#v(7pt)
#text(size: 8pt)[True north is up. WGS 84. #sheet.grid_name Times are #sheet.zone.]
