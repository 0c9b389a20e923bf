"""The names of the sheets to which other sheets refer."""

ALTERNATIVES = "Alternatives"
BUSINESS_CASE = "Business case"
CHANGES = "Changes"
NOTES = "Notes"
