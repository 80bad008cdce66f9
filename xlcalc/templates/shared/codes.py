"""The codes and guides that a report lists as applied."""

NTC = (
    "D.M. 17/01/2018, Norme tecniche per le costruzioni (NTC 2018)",
    "Circolare no. 7 of 21/01/2019, the instructions to NTC 2018",
)
WIND = ("CNR-DT 207 R1/2018, actions and effects of wind on structures", "EN 1991-1-4, wind actions")
SNOW = ("EN 1991-1-3, snow loads",)
SEISMIC = ("D.M. 14/01/2008, Allegati A and B, seismic hazard",)
PILES = ("AGI 1984, recommendations on foundation piles",)
STEEL = ("EN 1993-1-1, steel structures", "EN 1993-5, steel piling")
COLD_FORMED = ("EN 1993-1-3, cold-formed members",)
