#import "blocks.typ": *

#form("Assignment List (ICS 204)", "ICS 204", prepared: "9. Prepared by:", sheet => {
  name-and-period(upright, sheet)
  band(upright, (1,), beside("3. Branch, Division, Group or Staging Area:", text(size: 12pt, weight: "bold", get(sheet, "name"))))
  listed(upright, "4. Operations Personnel:", sheet, "personnel", (1, 1), none, least: 2)
  listed(upright, "5. Resources Assigned:", sheet, "resources", (22, 20, 12, 46), ("Resource Identifier", "Leader", "Persons", "Members, Equipment, Remarks"), least: 3)
  passage(upright, "6. Work Assignments:", sheet, "work", share: 2fr)
  passage(upright, "7. Special Instructions:", sheet, "instructions")
  listed(upright, "8. Communications:", sheet, "channels", (30, 30, 40), ("Channel", "Function", "Frequency, Tone"), least: 2)
})
