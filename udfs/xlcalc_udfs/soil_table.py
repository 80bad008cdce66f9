"""Read a range of soil layers, which may hold several named profiles."""

from typing import Annotated, TypeAlias

from xlcalc.errors import InputError
from xlcalc.options import fold
from xlcalc.soil import PROPERTIES, Ground, Layer
from xlcalc_udfs.coercion import Rows, Table, Text, filled_rows, is_empty, to_number, to_text

Profiles: TypeAlias = dict[str, list[tuple[str, dict[str, float]]]]
"""By profile: each layer's place in the range, and its filled properties."""

_LARGE = ("n_h", "k_h")


def read_profiles(name: str, rows: Rows) -> Profiles:
    """A row without a profile's name continues the one above. Columns may be left off from the right."""
    columns = min(max(len(rows[0]), 4), 1 + len(PROPERTIES))
    profiles: Profiles = {}
    profile = ""
    for where, (label, *cells) in filled_rows(name, rows, columns):
        if not is_empty(label):
            profile = to_text(f"{where}, profile", label)
            profile = next((known for known in profiles if fold(known) == fold(profile)), profile)
        values = {
            key: to_number(f"{where}, {key}", cell, thousands=key in _LARGE)
            for key, cell in zip(PROPERTIES, cells, strict=False)
            if key in ("bottom", "gamma") or not is_empty(cell)
        }
        profiles.setdefault(profile, []).append((where, values))
    if "" in profiles and len(profiles) > 1:
        raise InputError(f"{profiles[''][0][0]} has no profile name, and needs one since later rows have")
    return profiles


def chosen(profiles: Profiles, profile: str | None) -> str:
    """The name of the profile that `profile` spells. A lone profile need not be named."""
    if len(profiles) == 1 and (profile is None or "" in profiles):
        return next(iter(profiles))
    for name in profiles:
        if profile is not None and fold(name) == fold(profile):
            return name
    given = "is empty, and" if profile is None else f"= {profile!r}"
    raise InputError(f"profile {given} must be one of the names in the layers: {', '.join(profiles)}")


def ground(profiles: Profiles, profile: str | None, water_depth: float | None = None) -> Ground:
    layers = []
    for where, values in profiles[chosen(profiles, profile)]:
        try:
            layers.append(Layer(**values))
        except InputError as error:
            raise type(error)(f"{where}: {error}") from None
    return Ground(layers, water_depth)


Layers: TypeAlias = Annotated[
    Profiles,
    Table(
        "A row for each layer: profile name, bottom depth (m), γ (kN/m³), φ′ (°), c′ (kPa), c_u (kPa), k, μ, α, "
        "n_h, k_h (kN/m³). A layer with a c_u is undrained.",
        read_profiles,
    ),
]
Profile: TypeAlias = Annotated[str, Text("Which profile of the layers, if they hold more than one.")]
