"""The codes and guides that a report lists as applied."""

NTC = (
    "D.M. 17/01/2018, Norme tecniche per le costruzioni (NTC 2018)",
    "Circolare no. 7 of 21/01/2019, the instructions to NTC 2018 | "
    "Circolare 21/01/2019 n. 7 C.S.LL.PP., istruzioni per l'applicazione delle NTC 2018",
)
WIND = (
    "CNR-DT 207 R1/2018, actions and effects of wind on structures | "
    "CNR-DT 207 R1/2018, azioni ed effetti del vento sulle costruzioni",
    "EN 1991-1-4, wind actions | UNI EN 1991-1-4, azioni del vento",
)
SNOW = ("EN 1991-1-3, snow loads | UNI EN 1991-1-3, carichi da neve",)
SEISMIC = ("D.M. 14/01/2008, Allegati A and B, seismic hazard | D.M. 14/01/2008, Allegati A e B, pericolosità sismica",)
PILES = ("AGI 1984, recommendations on foundation piles | AGI 1984, Raccomandazioni sui pali di fondazione",)
STEEL = (
    "EN 1993-1-1, steel structures | UNI EN 1993-1-1, strutture di acciaio",
    "EN 1993-5, steel piling | UNI EN 1993-5, pali e palancole di acciaio",
)
COLD_FORMED = ("EN 1993-1-3, cold-formed members | UNI EN 1993-1-3, elementi formati a freddo",)
