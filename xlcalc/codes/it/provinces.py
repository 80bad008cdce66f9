"""The Italian provinces, with the wind zone (NTC 2018 Tab. 3.3.I) and snow zone (§3.4.2) of each."""

import re

from xlcalc.core.options import Options

# (wind zone, snow zone): provinces by code. A line across Sardinia, not the province, sets its wind zone.
_BY_ZONES: dict[tuple[str | None, str], str] = {
    ("1", "I-A"): "AO Aosta; BL Belluno; BG Bergamo; BI Biella; BZ Bolzano; BS Brescia; CO Como; CN Cuneo; LC Lecco; "
    "PN Pordenone; SO Sondrio; TO Torino; TN Trento; UD Udine; VB Verbano-Cusio-Ossola; VC Vercelli; VI Vicenza",
    ("1", "I-M"): "AL Alessandria; AT Asti; CR Cremona; LO Lodi; MI Milano; MB Monza e Brianza; NO Novara; PV Pavia; "
    "TV Treviso; VA Varese",
    ("1", "II"): "GO Gorizia; MN Mantova; PD Padova; RO Rovigo; VE Venezia; VR Verona",
    ("2", "I-M"): "BO Bologna; FC Forlì-Cesena; MO Modena; PR Parma; PC Piacenza; RA Ravenna; RE Reggio Emilia; "
    "RN Rimini",
    ("2", "II"): "FE Ferrara",
    ("3", "I-M"): "AN Ancona; PU Pesaro e Urbino",
    ("3", "II"): "AR Arezzo; AP Ascoli Piceno; AV Avellino; BA Bari; BT Barletta-Andria-Trani; BN Benevento; "
    "CB Campobasso; CH Chieti; FM Fermo; FI Firenze; FG Foggia; FR Frosinone; IS Isernia; AQ L'Aquila; LU Lucca; "
    "MC Macerata; MS Massa-Carrara; PG Perugia; PE Pescara; PT Pistoia; PO Prato; RI Rieti; TE Teramo",
    ("3", "III"): "BR Brindisi; CE Caserta; CZ Catanzaro; CS Cosenza; KR Crotone; GR Grosseto; LT Latina; LE Lecce; "
    "LI Livorno; MT Matera; NA Napoli; PI Pisa; PZ Potenza; RM Roma; SA Salerno; SI Siena; TA Taranto; TR Terni; "
    "VV Vibo Valentia; VT Viterbo",
    ("4", "III"): "AG Agrigento; CL Caltanissetta; CT Catania; EN Enna; ME Messina; PA Palermo; RG Ragusa; "
    "RC Reggio Calabria; SR Siracusa; TP Trapani",
    (None, "III"): "CA Cagliari; CI Carbonia-Iglesias; VS Medio Campidano; NU Nuoro; OG Ogliastra; OT Olbia-Tempio; "
    "OR Oristano; SS Sassari; SU Sud Sardegna",
    ("7", "II"): "GE Genova; IM Imperia; SP La Spezia; SV Savona",
    ("8", "II"): "TS Trieste",
}
_OTHER_NAMES = {
    "AO": ("Valle d'Aosta", "Aoste", "Vallée d'Aoste", "Valle d'Aosta/Vallée d'Aoste"),
    "AP": ("Ascoli",),
    "AQ": ("Aquila",),
    "BT": ("Barletta", "Andria", "Trani", "BAT"),
    "BZ": ("Bozen", "Bolzano/Bozen", "Alto Adige", "Südtirol"),
    "CI": ("Carbonia", "Iglesias", "Sulcis Iglesiente", "Sulcis"),
    "FC": ("Forlì", "Cesena"),
    "FI": ("Florence",),
    "GE": ("Genoa",),
    "MB": ("Monza", "Monza Brianza", "Monza e della Brianza"),
    "MI": ("Milan",),
    "MN": ("Mantua",),
    "MS": ("Massa", "Carrara", "Massa e Carrara"),
    "NA": ("Naples",),
    "OT": ("Olbia", "Gallura", "Gallura Nord-Est Sardegna", "Nord-Est Sardegna", "Olbia Tempio Pausania"),
    "PD": ("Padua",),
    "PU": ("Pesaro", "Urbino", "Pesaro-Urbino"),
    "RC": ("Reggio di Calabria",),
    "RE": ("Reggio nell'Emilia",),
    "RM": ("Rome", "Roma Capitale"),
    "SP": ("Spezia",),
    "TO": ("Turin",),
    "TN": ("Trentino",),
    "VB": ("Verbania", "VCO"),
    "VE": ("Venice",),
}
_PROVINCES = sorted(
    (entry[3:], entry[:2], zones) for zones, entries in _BY_ZONES.items() for entry in entries.split("; ")
)

# What goes before the name in a province's official style.
_TITLE = re.compile(
    r"\s*(prov(incia|ince|\.)?(\s+(autonoma|regionale))?|citt(à|a'?)\s+metropolitana|metropolitan\s+city|"
    r"libero\s+consorzio(\s+comunale)?|ente\s+di\s+decentramento\s+regionale)(\s+(di|del|della|of)\s+|\s+dell['’]|\s+)",
    re.IGNORECASE,
)


class _Provinces(Options):
    def pick(self, value: str | float, argument: str = "") -> str:
        """Also "Provincia di Foggia", "Città metropolitana di Cagliari" and "Foggia (FG)"."""
        if not isinstance(value, str):
            return super().pick(value, argument)
        name = value[title.end() :] if (title := _TITLE.match(value)) else value
        bare = re.fullmatch(r"(.+?)\s*\((\w\w)\)\s*", name)
        if bare and (key := super().pick(bare[1], argument)) == super().pick(bare[2], argument):
            return key
        return super().pick(name, argument)


PROVINCE = _Provinces("province", {name: (name, code, *_OTHER_NAMES.get(code, ())) for name, code, _ in _PROVINCES})
CODES = {name: code for name, code, _ in _PROVINCES}
WIND_ZONES = {name: zones[0] for name, _, zones in _PROVINCES}
SNOW_ZONES = {name: zones[1] for name, _, zones in _PROVINCES}
SARDINIAN = tuple(name for name, zone in WIND_ZONES.items() if zone is None)
