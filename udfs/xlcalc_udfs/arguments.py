"""Arguments that several topics share."""

from typing import Annotated, TypeAlias

from numpy.typing import ArrayLike

from xlcalc.codes.it.provinces import PROVINCE
from xlcalc.codes.it.wind_velocity import SARDINIA_SIDE
from xlcalc.core.options import LANGUAGE
from xlcalc_udfs.coercion import Number, Single, Text

Altitude: TypeAlias = Annotated[ArrayLike, Number("Altitude of the site above the sea, m.", thousands=True)]
Language: TypeAlias = Annotated[str, Text("Language of the result: en or it.", LANGUAGE)]
Province: TypeAlias = Annotated[str, Text("Province, by name or two-letter code.", PROVINCE)]
ReturnPeriod: TypeAlias = Annotated[ArrayLike, Number("Return period, years.", thousands=True)]
Tilt: TypeAlias = Annotated[ArrayLike, Number("Tilt of the panel from the horizontal, degrees.")]
AxisHeight: TypeAlias = Annotated[ArrayLike, Number("Height of the tracker's axis above the ground, m.")]
Side: TypeAlias = Annotated[
    str, Text("In Sardinia: east or west of the line from Capo Teulada to La Maddalena.", SARDINIA_SIDE)
]
GammaR: TypeAlias = Annotated[ArrayLike, Number("Partial factor γ_R on the resistance.")]
WaterDepth: TypeAlias = Annotated[float, Single("Depth of the water table, m. Leave it empty if there is none.")]
Phi: TypeAlias = Annotated[ArrayLike, Number("Friction angle φ′, degrees.")]
Length: TypeAlias = Annotated[ArrayLike, Number("Embedded length, m.")]
