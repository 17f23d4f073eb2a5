#import "blocks.typ": *

#form("Daily Summary", "Daily Summary", prepared: "11. Prepared by:", sheet => {
  let part(title, key, weights, headings) = {
    let rows = list-of(sheet, key)
    if filled(sheet) and rows == () { return band(upright, (1,), beside(title + ":", "None.")) }
    caption(upright, title + if filled(sheet) { " (" + str(rows.len()) + "):" } else { ":" })
    set text(size: 8.5pt)
    ruled(upright, weights, headings, rows, least: if filled(sheet) { 0 } else { 2 })
  }
  let waiting(title, key) = part(title, key, (8, 39, 22, 16, 15), ("No.", "Item", "With", "Status", "Due"))
  name-and-period(upright, sheet)
  waiting("3. Overdue", "overdue")
  waiting("4. Other Open Messages", "messages")
  waiting("5. Other Open Reports and Tasks", "tasks")
  part("6. Completed in the Last 24 Hours", "completed", (8, 39, 38, 15), ("No.", "Item", "Reply or Result", "Time"))
  part("7. On Duty", "on_duty", (25, 22, 38, 15), ("Name", "Agency", "Assignment", "Since"))
  part("8. Missed Check-Ins", "missed", (32, 15, 15, 38), ("Who", "Due", "Last Contact", "Last Place"))
  band(upright, (1,), beside("9. Empty Command and General Staff Positions:", get(sheet, "empty")))
  part("10. Next Meetings", "meetings", (15, 55, 30), ("Date/Time", "Meeting", "Location"))
})
