// Plots that read in black and white too. Every place is given as a fraction of the plot's width.

#let ink = rgb("#1f4e79")
#let pale = rgb("#b9d3ea")
#let alarm = rgb("#b3261e")
#let tiny(body) = text(size: 6.5pt, body)
#let at(x, y, body) = place(top + left, dx: x, dy: y, body)
#let slab(width, height, ..style) = rect(width: calc.max(width, 1.5pt), height: height, ..style)

// A label, and beside it a strip with a rule at each tick.
#let strip(label, label-width, width, height, ticks, body) = grid(
  columns: (label-width, width),
  box(height: height, align(horizon, text(size: 7.5pt, label))),
  box(width: width, height: height, {
    for (x, _) in ticks { at(x * width, 0pt, line(angle: 90deg, length: height, stroke: 0.3pt + luma(190))) }
    body
  }),
)

#let axis(label-width, width, ticks) = pad(left: label-width, box(width: width, height: 11pt, stroke: (top: 0.5pt), {
  for (x, label) in ticks { at(x * width - 25pt, 3pt, box(width: 50pt, align(center, tiny(label)))) }
}))

#let key(..entries) = pad(top: 3pt, entries.pos().map(((mark, words)) => [#box(mark) #tiny(words)]).join(h(9pt)))
#let bar(width, late: false, open: false) = {
  let colour = if late { alarm } else { ink }
  slab(width, if late { 5pt } else { 3pt }, fill: if open { white } else { colour }, stroke: 0.6pt + colour)
}
#let diamond = polygon(fill: black, (0pt, 3pt), (2.5pt, 0pt), (5pt, 3pt), (2.5pt, 6pt))

#let timeline(whole, ticks, lanes, moments) = {
  let (label, width) = (82pt, whole - 104pt)
  let rule = pad(right: 22pt, line(length: 100%, stroke: 0.3pt + luma(190)))
  for lane in lanes {
    let step = if lane.bars.any(each => each.label != "") { 13pt } else { 6pt }
    strip(lane.name, label, width, calc.max(12pt, lane.rows * step + 4pt), ticks, for each in lane.bars {
      let y = each.row * step + 2pt
      if each.label != "" { at(each.from * width, y, tiny(each.label)) }
      at(each.from * width, y + step - 7pt, bar((each.to - each.from) * width, late: each.late, open: each.open))
    })
    rule
  }
  for lane in moments {
    strip(lane.name, label, width, 12pt, ticks, for x in lane.at { at(x * width - 2.5pt, 3pt, diamond) })
    rule
  }
  axis(label, width, ticks)
  key(
    (bar(14pt), "until answered, acted on or done"),
    (bar(14pt, late: true), "went overdue"),
    (bar(14pt, open: true), "still open"),
  )
}

#let staffing(whole, ticks, plot) = {
  let (label, width, height) = (82pt, whole - 104pt, 54pt)
  let y(count) = height - (height - 4pt) * count / calc.max(plot.peak, 1)
  let ends = plot.steps.slice(1).map(step => step.at(0)) + (plot.until,)
  let corners = plot.steps.zip(ends).map((((x, count), end)) => ((x * width, y(count)), (end * width, y(count)))).join()
  strip("People signed in", label, width, height, ticks, {
    at(0pt, 0pt, polygon(fill: pale, stroke: 0.8pt + ink, (0pt, height), ..corners, (plot.until * width, height)))
    // Nought would print over the axis's first time.
    for count in (calc.quo(plot.peak, 2), plot.peak).filter(count => count > 0) {
      at(-23pt, y(count) - 2.5pt, box(width: 20pt, align(right, tiny(str(count)))))
    }
  })
  axis(label, width, ticks)
}

#let waits(whole, plot) = {
  let (label, width) = (46pt, whole - 160pt)
  pad(bottom: 4pt, text(size: 8pt, strong(plot.title)))
  for each in plot.bars {
    strip(each.label, label, width, 12pt, plot.ticks, {
      if each.median != none {
        at(0pt, 2.5pt, slab(each.longest * width, 7pt, fill: pale))
        at(0pt, 2.5pt, slab(each.median * width, 7pt, fill: ink))
      }
      at(width + 5pt, 3.5pt, box(width: 115pt, tiny((each.count, each.figures).filter(part => part != "").join(" · "))))
    })
  }
  axis(label, width, plot.ticks)
}
