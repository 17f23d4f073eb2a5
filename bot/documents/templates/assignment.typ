#import "blocks.typ": *

#let types = "containment hasty scratch survey sweep saturation dog tracking evacuation relay air".split()

#form("Task Assignment Form", "Task Assignment Form", sheet => {
  let row(weights, ..boxes) = band(upright, weights, inset: (x: padding, y: 4.5pt), ..boxes)
  let boxes(weights, ..entries) = row(
    weights,
    ..entries.pos().map(((title, key)) => above(title, get(sheet, key))),
  )
  let part(title, key) = block(sticky: true, band(
    upright,
    (1,),
    fill: shade,
    inset: (x: padding, y: 3.5pt),
    [#strong(title) #h(1fr) #small(get(sheet, key))],
  ))
  let ticks(key, choices, gap: 1fr) = text(
    size: 8.5pt,
    choices.map(((value, words)) => tick(get(sheet, key) == value, words)).join(h(gap)),
  )
  boxes(
    (3, 1, 2, 2, 3),
    ("1. Incident Name:", "incident"),
    ("2. Task:", "ref"),
    ("3. Team:", "team"),
    ("4. Initiated:", "requested"),
    ("5. By:", "by"),
  )
  boxes(
    (3, 2, 2, 4),
    ("6. Geographical Feature:", "feature"),
    ("7. Map:", "map"),
    ("8. Sector:", "sectors"),
    ("9. Place:", "place"),
  )
  row((1,), above("10. Type:", text(size: 7.5pt, types.map(each => tick(
    get(sheet, "type") == each,
    upper(each.first()) + each.slice(1),
  )).join(h(1fr)))))
  row(
    (7, 2, 2),
    beside("11. Difficulty:", ticks("difficulty", range(1, 7).map(n => (n, str(n))), gap: 16pt)),
    beside("Priority:", [#get(sheet, "priority")]),
    beside("Due:", get(sheet, "due")),
  )
  prose(upright, "12. Assignment:", text(size: 10.5pt, get(sheet, "description")))
  if get(sheet, "snag") != "" { row((1,), beside("Snag:", sheet.snag)) }

  part("13. Personnel", "at_personnel")
  let crew = list-of(sheet, "crew")
  if crew == () {
    crew = ("Leader", "Medic", "Radio operator", "Rescue specialist", "Driver", "", "", "").map(role => ("", role))
  }
  ruled(upright, (3, 2, 3, 2), none, crew.chunks(2).map(pair => (..pair.flatten(), "", "").slice(0, 4)))
  part("14. Equipment", "at_equipment")
  boxes((2, 1), ("Issued:", "equipment"), ("Transport:", "transport"))
  part("15. Communications", "at_communications")
  boxes(
    (1, 1, 1, 1),
    ("Call Sign:", "call_sign"),
    ("Channel:", "channel"),
    ("Relay:", "relay"),
    ("Check-In Schedule:", "schedule"),
  )
  part("16. Briefing and Dispatch", "at_briefing")
  row(
    (1, 2, 1),
    above("Mode:", ticks("mode", (("person", "In person"), ("radio", "Radio")), gap: 10pt)),
    above("Briefed (time, by):", get(sheet, "briefed")),
    above("Dispatched:", get(sheet, "dispatched")),
  )
  part("17. Return and Debrief", "standing")
  boxes((1, 3), ("Back at Base:", "returned"), ("People and Equipment:", "accounting"))
  prose(upright, "What Was Covered:", text(size: 10.5pt, get(sheet, "debrief")))
  boxes(
    (2, 2, 3, 3),
    ("POD:", "pod"),
    ("Share Covered:", "covered"),
    ("Gaps:", "gaps"),
    ("Hazards:", "hazards"),
  )
  row(
    (1.2, 2.8, 3, 3),
    above("Clues:", get(sheet, "clues")),
    above("Map Attached:", get(sheet, "files")),
    above("Debriefed (time, by):", get(sheet, "debriefed")),
    above("Team:", ticks("afterwards", (("dissolved", "Dissolved"), ("kept together", "Kept together")), gap: 8pt)),
  )
  if list-of(sheet, "history") != () { pagebreak() }
  history(upright, "Progress, from the journal:", sheet)
})
