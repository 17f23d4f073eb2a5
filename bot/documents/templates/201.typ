#import "blocks.typ": *

#form("Incident Briefing (ICS 201)", "ICS 201", prepared: "6. Prepared by:", sheet => {
  boxes(upright, sheet, (2, 1, 1), ("1. Incident Name:", "incident"), ("2. Incident Number:", ""), ("3. Date/Time Initiated:", "opened"))
  passage(upright, "4. Map/Sketch:", sheet, "location", share: 2fr)
  passage(upright, "5. Situation Summary and Health and Safety Briefing:", sheet, "situation")
  passage(upright, "7. Current and Planned Objectives:", sheet, "objectives")
  listed(upright, "8. Current and Planned Actions, Strategies, and Tactics:", sheet, "actions", (16, 84), ("Time", "Actions"), least: 3)
  listed(upright, "9. Current Organization:", sheet, "organization", (1, 1), ("Position", "Name"), least: 3)
  listed(upright, "10. Resource Summary:", sheet, "resources", (28, 12, 16, 16, 28), ("Resource", "Identifier", "ETA", "Arrived", "Location, Assignment, Status"), least: 3)
})
