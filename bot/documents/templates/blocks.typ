// What every form is built from. A sheet is a dictionary of strings, which are shown and never
// evaluated; a blank form's sheet lacks them.

#let sheets = json(bytes(sys.inputs.sheets))
#let longest-word = int(sys.inputs.longest)
#let paper = if sys.inputs.paper == "a4" { (210mm, 297mm) } else { (8.5in, 11in) }
#let margin = 36pt
#let upright = paper.at(0) - 2 * margin
#let sideways = paper.at(1) - 2 * margin
#let thin = 0.5pt
#let thick = 1.3pt
#let shade = luma(235)
#let padding = 4pt

#let get(sheet, key) = sheet.at(key, default: "")
#let list-of(sheet, key) = sheet.at(key, default: ())
#let filled(sheet) = "as_of" in sheet
#let small(body) = text(size: 7.5pt, body)

// That it is part of an exercise, or is real in spite of one.
#let mark-of(sheet) = if sheet.at("mark", default: none) != none {
  box(fill: black, inset: 3pt, text(font: "Roboto", size: 9pt, fill: white, weight: "bold", sheet.mark))
}

// Lets a word that is wider than its box break anywhere, and leaves every other word whole.
#let fitted(width, body) = {
  let room = width - 2 * padding
  let safe = calc.max(1, int(room / 9pt) - 1)
  // The rule is slow, and seldom needed. A length in bytes is never less than one in letters.
  let longest = if type(body) == str { calc.max(..body.split(" ").map(str.len)) } else { longest-word }
  if longest <= safe { return body }
  show regex("\\S{" + str(safe + 1) + ",}"): word => context {
    if measure(word).width <= room { word } else { word.text.clusters().join(box()) }
  }
  body
}

#let shares(width, weights) = weights.map(weight => width * weight / weights.sum())

// A numbered block's title, with its value beside it or under it.
#let beside(title, value) = [#strong(title) #h(3pt) #value]
#let above(title, value) = [#strong(title) \ #value#sym.space.nobreak]

// Boxes side by side, under a rule. `weights` are their shares of the width.
#let band(width, weights, ..boxes, inset: (x: padding, y: 6pt), fill: none, breakable: true) = {
  let widths = shares(width, weights)
  block(breakable: breakable, stroke: (top: thick), grid(
    columns: widths,
    inset: inset,
    fill: fill,
    stroke: (x, y) => if x > 0 { (left: thick) },
    ..widths.zip(boxes.pos()).map(((width, body)) => fitted(width, body)),
  ))
}

// A block for long text. It takes `share` of the page's spare room, and flows on to further pages.
#let prose(width, title, body, share: 1fr) = {
  block(sticky: true, band(width, (1,), strong(title), inset: (x: padding, top: 6pt)))
  block(inset: (x: padding, y: 6pt), fitted(width, body))
  v(share)
}

#let caption(width, title) = block(sticky: true, band(width, (1,), strong(title)))

// Labelled lines to write on. The record fills them in, except that it never signs.
#let lines(width, weights, ..entries) = {
  let widths = shares(width, weights)
  grid(
    columns: widths,
    inset: (x: padding, y: 4pt),
    ..entries
      .pos()
      .enumerate()
      .map(((index, (title, value))) => layout(size => grid(
        columns: (auto, 1fr),
        column-gutter: 3pt,
        title,
        block(width: 100%, stroke: (bottom: thin), outset: (bottom: 2.5pt), fitted(
          size.width - measure(title).width,
          [#value#box(height: 0.7em)],
        )),
      ))),
  )
}

#let signed(width, title, who) = block(breakable: false, stroke: (top: thick), inset: (y: 4pt), lines(
  width,
  (1, 1),
  ([#strong(title) #h(3pt) Name:], get(who, "name")),
  ([Position/Title:], get(who, "position")),
  ([Signature:], ""),
  ([Date/Time:], get(who, "at")),
))

#let tick(on, label) = box[#box(width: 8pt, height: 8pt, stroke: thin, baseline: 1pt, if on {
    align(center + horizon, text(size: 8pt, weight: "bold", "X"))
  }) #label]

// A table whose headings repeat on each page. It has at least `least` rows, and with `to-foot`
// empty rows to the foot of its last page.
#let ruled(width, weights, headings, rows, least: 0, to-foot: false, header: none) = {
  let widths = shares(width, weights)
  let row-height = 19pt
  let stamp = regex("^[0-9]{4}-[0-9]{2}-[0-9]{2} [0-9]{4}$")
  let cells(row) = {
    let long = row.any(value => value.len() > 300 or value.matches("\n").len() > 5)
    widths.zip(row).map(((width, value)) => grid.cell(breakable: long, if value.contains(stamp) {
      value
    } else { fitted(width, value) }))
  }
  let empty(count, height) = grid(columns: widths, rows: (height,) * count, stroke: thin)
  grid(
    columns: widths,
    stroke: thin,
    inset: (x: padding, y: 5pt),
    ..if header != none { (header,) } else if headings != none {
      (grid.header(..headings.map(each => grid.cell(fill: shade, strong(each)))),)
    },
    ..rows.map(cells).flatten(),
  )
  if rows.len() < least { empty(least - rows.len(), row-height) }
  if to-foot {
    block(height: 1fr, layout(size => {
      let count = int(size.height / row-height)
      if count > 0 { empty(count, size.height / count) }
    }))
  }
}

#let name-and-period(width, sheet) = band(
  width,
  (2, 3),
  above("1. Incident Name:", get(sheet, "incident")),
  grid(
    columns: (auto, 1fr, 1fr),
    column-gutter: 8pt,
    row-gutter: 6pt,
    grid.cell(rowspan: 2, strong("2. Operational Period:")),
    [Date From: #get(sheet, "date_from")], [Date To: #get(sheet, "date_to")],
    [Time From: #get(sheet, "time_from")], [Time To: #get(sheet, "time_to")],
  ),
)

// What the journal says of an item, beyond the blocks of its form.
#let history(width, title, sheet) = if list-of(sheet, "history") != () {
  set text(size: 8pt)
  caption(width, title)
  ruled(width, (15, 27, 58), ("Date/Time", "By", "Entry"), sheet.history)
}

// A band of numbered blocks. Each entry is a title, and the sheet's key for what goes under it.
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

// A table under a numbered title.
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

#let divider(width, title) = block(sticky: true, band(width, (1,), fill: shade, strong(title)))

#let prepared-by(width, title, sheet) = {
  let by = (name: "icsbot, from the incident's record", at: get(sheet, "as_of"))
  signed(width, title, if filled(sheet) { by } else { (:) })
}

// Draws each sheet with `body`, in a frame with the title above it and the form's number below.
// `prepared` is the title of a "Prepared by" block for the foot of every page.
#let form(title, number, body, width: upright, prepared: none) = {
  // In a plan, which is many forms, each sheet says whose it is.
  let sheets = sheets.filter(sheet => sheet.at("form", default: number) == number)
  if sheets == () { return }
  let first = sheets.first()
  let name = (title, get(first, "ref"), get(first, "incident")).filter(part => part != "")
  set document(title: name.join(", "), author: "icsbot") if first.at("form", default: "Cover") == "Cover"
  set text(font: "Roboto", size: 9pt, ligatures: false, hyphenate: false, overhang: false)
  set block(spacing: 0pt)
  set par(spacing: 0pt, leading: 0.55em)
  let (top-margin, foot) = (margin + 22pt, if prepared == none { 17pt } else { 55pt })
  for (index, sheet) in sheets.enumerate() {
    let (start, end) = (label("start" + number + str(index)), label("end" + number + str(index)))
    let page-number() = here().page() - locate(start).page() + 1
    let heading = context {
      align(center, text(size: 14pt, weight: "bold", upper(title)))
      place(bottom + right, dy: -6pt, text(size: 14pt, weight: "bold", get(sheet, "ref")))
      place(bottom + right, dy: -22pt, mark-of(sheet))
      if page-number() > 1 {
        let whose = (get(sheet, "incident"), get(sheet, "name")).filter(part => part != "")
        let words = whose.join(", ", default: "").clusters()
        let cut = words.slice(0, calc.min(90, words.len())).join()
        place(bottom + left, dy: -21pt, small[Continued: #cut])
      }
      v(6pt)
    }
    let footing = {
      if prepared != none { prepared-by(width, prepared, sheet) }
      place(bottom, dy: -margin, block(height: 17pt, width: width, stroke: (top: thick), grid(
        columns: (auto, 1fr, auto),
        rows: 17pt,
        inset: (x: padding),
        align: (left + horizon, center + horizon, right + horizon),
        strong(number + if "edition" in sheet { " · " + sheet.edition }),
        small(if filled(sheet) [The record as of #sheet.as_of. Times are #sheet.zone, 24-hour.]),
        context if filled(sheet) [
          Page #page-number() of #(locate(end).page() - locate(start).page() + 1)
        ] else [Page #h(18pt) of #h(18pt)],
      )))
    }
    page(
      width: paper.at(0),
      height: paper.at(1),
      flipped: width == sideways,
      margin: (x: margin, top: top-margin, bottom: margin + foot),
      header: heading,
      header-ascent: 0pt,
      footer: block(height: margin + foot, footing),
      footer-descent: 0pt,
      foreground: pad(x: margin, top: top-margin, bottom: margin, rect(
        width: 100%,
        height: 100%,
        stroke: thick,
      )),
      [#metadata(none)#start#body(sheet)#metadata(none)#end],
    )
  }
}
