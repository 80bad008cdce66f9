"""The Nuoro post on Winkler springs, against `openpile` on the same mesh."""

from collections.abc import Iterator

from benchmarks.measuring import Bench, PeerError, Row, faster, unmeasured
from benchmarks.timing import fastest
from xlcalc.engineering.foundations import winkler

OPENPILE = ("openpile==1.0.3", "pandas<3")
# Whole loads, because openpile gave the answer for 6 kN and 21 kNm when it was asked for 6.71 and 21.47.
LENGTH, EI, N_H, H, M = 3.2, 2169.3, 7500.0, 7.0, 21.0
AGREEMENT = 1e-3


def _solve() -> dict[str, float]:
    beam = winkler.in_sand(LENGTH, EI, N_H)
    return {"nodes": len(beam.depths), **{key: float(beam.summary(H, M, key)) for key in ("deflection", "moment")}}


def run(bench: Bench) -> Iterator[Row]:
    ours, seconds, peer = _solve(), fastest(_solve, 500), OPENPILE[0].replace("==", " ")
    name = f"Winkler beam of {ours['nodes']} nodes"
    try:
        theirs = bench.peer(bench.python_with(OPENPILE), "with_openpile", LENGTH, EI, N_H, H, M, ours["nodes"] - 1)
    except PeerError as error:
        yield unmeasured(name, seconds, peer, error)
        return
    difference = max(abs(theirs[key] / value - 1) for key, value in ours.items())
    if difference > AGREEMENT:
        raise RuntimeError(f"the two do not solve the same beam: {ours} against {theirs}")
    yield faster(name, seconds, f"{peer} (results differ by {100 * difference:.2g} %)", theirs["seconds"], 20)
