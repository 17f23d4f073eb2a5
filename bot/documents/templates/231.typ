#import "blocks.typ": *

#form("Meeting Summary (ICS 231)", "ICS 231", sheet => {
  let row(weights, ..entries) = boxes(upright, sheet, weights, ..entries)
  row((2, 1), ("1. Incident Name:", "incident"), ("2. Meeting Date/Time:", "held"))
  row((2, 1), ("3. Meeting Name:", "title"), ("4. Meeting Location:", "place"))
  row((1, 2), ("5. Facilitator:", "facilitator"), ("6. Attendees (as called):", "attendees"))
  if get(sheet, "agenda") != "" { row((1,), ("Agenda:", "agenda")) }
  passage(upright, "7. Notes (with summary of decisions and action items):", sheet, "notes")
  listed(upright, "Actions:", sheet, "actions", (9, 41, 22, 16, 12), ("No.", "Action", "With", "Due", "Status"), least: 3)
  signed(upright, "8. Prepared by:", who(sheet, "prepared"))
})
