#import "blocks.typ": *

#form("Demobilization Check-Out (ICS 221)", "ICS 221", prepared: "10. Prepared by:", sheet => {
  let row(weights, ..entries) = boxes(upright, sheet, weights, ..entries)
  let done = get(sheet, "cleared") != ""
  row((2, 1), ("1. Incident Name:", "incident"), ("2. Incident Number:", ""))
  row((1, 1, 1), ("3. Planned Release Date/Time:", "planned"), ("4. Resource or Personnel Released:", "what"), ("5. Order Request Number:", "request"))
  band(upright, (1,), above("6. Resource or Personnel:", paragraphs((
    [#v(5pt)#tick(get(sheet, "approved") != "", "Release approved by the Incident Commander") #h(6pt) #get(sheet, "approved")],
    tick(done, "Equipment is back"),
    tick(done, "Positions and open work are handed on"),
    [#tick(done, "Checked out by Demobilization") #h(6pt) #get(sheet, "cleared")],
  ))))
  ruled(upright, (3, 4, 3), ("Unit", "Remarks", "Signature"), ("Supply", "Communications", "Facilities", "Ground Support", "Time", "Documentation").map(each => (each, "", "")))
  passage(upright, "7. Remarks:", sheet, "remarks")
  passage(upright, "8. Travel Information:", sheet, "travel")
  passage(upright, "9. Reassignment Information:", sheet, "")
  history(upright, "Handling, from the journal:", sheet)
})
