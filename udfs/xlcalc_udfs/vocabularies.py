"""Every list of options that a workbook's drop-down can offer, by name."""

from xlcalc.codes.it import combinations, snow, wind_exposure, wind_velocity
from xlcalc.codes.it.provinces import PROVINCE
from xlcalc.codes.it.seismic import grid, ground, hazard
from xlcalc.core.options import LISTED, YES_NO, Options
from xlcalc.engineering.actions import supplied_loads, tunnel
from xlcalc.engineering.foundations import bearing, broms, load_tests
from xlcalc.engineering.steel import cold_formed, material, rolled
from xlcalc.engineering.steel.shape import AREAS

POSITION = Options(
    "position",
    {
        "exterior": (
            *("esterna", "esterno", "esterni", "esterne", "est", "fila esterna", "bordo", "di bordo", "TE", "E"),
            *("perimetrale", "perimetrali", "perimetro", "perimeter", "border", "boundary", "edge", "edge row"),
            *("external", "ext", "outer", "outside", "exposed", "outer row", "exterior row"),
        ),
        "interior": (
            *("interna", "interno", "interni", "interne", "fila interna", "centrale", "centrali", "centro", "TI", "I"),
            *("internal", "int", "inner", "inside", "central", "centre", "center", "core", "sheltered", "shielded"),
            *("inner row", "interior row"),
        ),
    },
)
STATE = Options("tracker state", {"stowed": ("riposo", "stow", "sicurezza"), "working": ("lavoro", "esercizio")})

VOCABULARIES = LISTED
VOCABULARIES |= {
    options.name: options
    for options in (
        YES_NO,
        POSITION,
        STATE,
        combinations.ROLE,
        supplied_loads.SOURCE,
        tunnel.PRESSURE,
        PROVINCE,
        wind_velocity.ZONE,
        wind_velocity.SARDINIA_SIDE,
        wind_exposure.ROUGHNESS,
        wind_exposure.CATEGORY,
        snow.ZONE,
        snow.EXPOSURE,
        hazard.USE_CLASS,
        hazard.ISLAND,
        ground.SOIL,
        ground.TOPOGRAPHY,
        grid.METHOD,
        bearing.METHOD,
        broms.HEAD,
        load_tests.METHOD,
        rolled.SECTION,
        AREAS,
        material.GRADE,
        material.CORROSION,
        cold_formed.SHAPE,
    )
}
