#import "blocks.typ": *

#form("Incident Objectives (ICS 202)", "ICS 202", sheet => {
  let has(key) = key in list-of(sheet, "parts")
  name-and-period(upright, sheet)
  prose(upright, "3. Objective(s):", text(size: 10pt, paragraphs(list-of(sheet, "objectives"))), share: 3fr)
  passage(upright, "4. Operational Period Command Emphasis:", sheet, "emphasis", share: 2fr)
  band(upright, (1,), beside("5. Site Safety Plan Required?", [#tick(false, "Yes") #h(8pt) #tick(false, "No")]))
  band(upright, (1,), breakable: false, above("6. Incident Action Plan (the items checked are included):", {
    ("203", "204", "205", "206", "207", "209", "215", "215a", "230").map(key => tick(has(key), upper(key))).join(h(12pt))
    for other in list-of(sheet, "others") [#h(12pt) #tick(true, "") #other]
  }))
  prepared-by(upright, "7. Prepared by:", sheet)
  signed(upright, "8. Approved by Incident Commander:", who(sheet, "approved"))
})
