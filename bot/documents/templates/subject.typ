#import "blocks.typ": *

#form("Briefing for Searchers", "Briefing for Searchers", sheet => {
  band(upright, (1, 1), above("1. Incident Name:", get(sheet, "incident")), above(
    "2. Subject:",
    text(size: 14pt, weight: "bold", get(sheet, "name")),
  ))
  caption(upright, "3. What Searchers Should Know:")
  set text(size: 12pt)
  ruled(upright, (1, 3), none, list-of(sheet, "rows"))
  prose(upright, "4. Notes:", "")
})
