#import "blocks.typ": *

#let statuses = ("Fatalities", "With injuries or illness", "Trapped, in need of rescue", "Missing")
#let measures = (
  "No likely threat", "Potential future threat", "Mass notifications in progress", "Mass notifications completed",
  "No evacuation imminent", "Planning for evacuation", "Planning for shelter-in-place", "Evacuation in progress",
  "Shelter-in-place in progress", "Repopulation in progress", "Mass immunization in progress",
  "Mass immunization complete", "Quarantine in progress", "Area restriction in effect",
)

#form("Incident Status Summary (ICS 209)", "ICS 209", sheet => {
  set text(size: 8pt)
  let said(key) = {
    let value = get(sheet, key)
    if type(value) == array { value.join(linebreak()) } else { value }
  }
  // Small titles leave room to write under each of the 53.
  let entry(title, value) = [#text(size: 6.5pt, strong(title)) \ #box(height: 10pt)#value]
  let cells(weights, ..entries) = band(upright, weights, inset: (x: padding, y: 3pt), ..entries)
  let row(weights, ..entries) = cells(weights, ..entries.pos().map(((title, key)) => entry(title, said(key))))
  // What the record has, and under it lines for a pen.
  let counts(title, key, labels) = entry(title, {
    let known = get(sheet, key)
    if known != "" [#known \ ]
    if known == "" or key == "responders" { small(labels.map(each => each + ":").join(linebreak())) }
  })
  let version = ("Initial", "Update", "Final").map(each => tick(get(sheet, "version") == each, each))
  let period = if filled(sheet) [#sheet.date_from #sheet.time_from to #sheet.date_to #sheet.time_to]

  cells((3, 2, 2), entry("1. Incident Name:", said("incident")), entry("2. Incident Number:", ""), entry("3. Report Version:", version.join(h(8pt))))
  row((3, 2, 2), ("4. Incident Commander(s) and Agency:", "commanders"), ("5. Incident Management Organization:", "command"), ("6. Incident Start Date/Time:", "opened"))
  row((1, 1, 1, 1), ("7. Current Size or Area:", "area"), ("8. Percent Contained or Completed:", ""), ("9. Incident Definition:", ""), ("10. Incident Complexity Level:", ""))
  cells((3, 4), entry("11. For Time Period:", period), entry("12. Prepared by:", if filled(sheet) [icsbot, from the incident's record, #sheet.as_of]))
  row((2, 3, 3), ("13. Date/Time Submitted:", ""), ("14. Approved by (Name, Position, Signature):", ""), ("15. Location, Organization or Agency Sent to:", ""))
  row((2, 4, 3, 3, 4), ("16. State:", ""), ("17. County, Parish or Borough:", ""), ("18. City:", ""), ("19. Unit or Other:", ""), ("20. Incident Jurisdiction:", ""))
  row((1, 1, 1, 1), ("21. Location Ownership:", ""), ("22. Longitude and Latitude:", ""), ("23. US National Grid Reference:", ""), ("24. Legal Description:", ""))
  row((2, 1, 1), ("25. Short Location or Area Description:", "location"), ("26. UTM Coordinates:", ""), ("27. Geospatial Data Attached:", ""))
  row((1,), ("28. Significant Events for the Time Period:", "events"))
  v(3fr)
  row((1, 1), ("29. Primary Materials or Hazards:", "hazards"), ("30. Damage Assessment, Facilities:", "facilities"))
  cells(
    (1, 1, 1),
    counts("31. Public Status Summary:", "public", (..statuses, "Evacuated", "Sheltered")),
    counts("32. Responder Status Summary:", "responders", statuses),
    entry("33. Life, Safety and Health Remarks:", said("threats")),
  )
  cells((1,), {
    text(size: 6.5pt, strong("34. Life, Safety and Health Threat Management (X if active):"))
    pad(top: 3pt, grid(columns: (1fr,) * 4, row-gutter: 2pt, ..measures.map(each => text(size: 7pt, tick(false, each)))))
  })
  row((1, 1), ("35. Weather Concerns:", "weather"), ("36. Projected Incident Activity (12, 24, 48, 72 hours):", "outlook"))
  row((1, 1), ("37. Strategic Objectives:", "objectives"), ("38. Current Incident Threat Summary:", ""))
  row((1, 1), ("39. Critical Resource Needs:", "needs"), ("40. Strategic Discussion:", ""))
  row((1,), ("41. Planned Actions for Next Operational Period:", "planned"))
  v(1fr)
  row(
    (1,) * 5,
    ("42. Projected Final Size:", ""), ("43. Anticipated Completion:", ""), ("44. Demobilization Start:", "demobilization"),
    ("45. Costs to Date:", "cost"), ("46. Projected Final Cost:", ""),
  )
  row((1,), ("47. Remarks, or Continuation of Any Block:", "remarks"))
  v(1fr)
  let weights = (30, 36, 18, 16)
  let headings = ("48. Agency or Organization", "49. Resources", "50. Additional Personnel", "51. Total Personnel")
  ruled(
    upright, weights, none,
    list-of(sheet, "commitment").map(((agency, things, people)) => (agency, things, "", people)),
    header: grid.header(..headings.map(each => grid.cell(fill: shade, text(size: 6.5pt, strong(each))))),
    least: 2,
  )
  let (things, people) = sheet.at("total", default: ("", ""))
  cells(weights, text(size: 6.5pt, strong("52. Total Resources:")), things, "", people)
  row((1,), ("53. Other Cooperating and Assisting Organizations:", "cooperating"))
})
