"""A post on the API sand curves, against `openpile` on its own."""

from collections.abc import Iterator

from benchmarks.measuring import Bench, PeerError, Row, faster, unmeasured
from benchmarks.timing import fastest
from benchmarks.winkler import OPENPILE
from xlcalc.engineering.foundations.py_beam import Pile
from xlcalc.engineering.ground.soil import Ground, Layer

LENGTH, EI, D, GAMMA, PHI, K, H, HEIGHT = 2.0, 2169.0, 0.14, 18.0, 32.0, 15400.0, 8.0, 1.5
AGREEMENT = 0.02


def _solve() -> dict[str, float]:
    found = Pile(Ground([Layer(LENGTH, GAMMA, PHI)]), D, LENGTH, EI).respond(H, 0, 0, HEIGHT)
    return {key: float(found[key]) for key in ("deflection", "head", "moment")}


def run(bench: Bench) -> Iterator[Row]:
    ours, seconds, peer = _solve(), fastest(_solve, 200), OPENPILE[0].replace("==", " ")
    name = "Post on p-y curves in sand"
    try:
        theirs = bench.peer(bench.python_with(OPENPILE), "with_openpile_py", LENGTH, EI, D, GAMMA, PHI, K, H, HEIGHT)
    except PeerError as error:
        yield unmeasured(name, seconds, peer, error)
        return
    difference = max(abs(theirs[key] / value - 1) for key, value in ours.items())
    if difference > AGREEMENT:
        raise RuntimeError(f"the two do not solve the same pile: {ours} against {theirs}")
    yield faster(name, seconds, f"{peer} (results differ by {100 * difference:.2g} %)", theirs["seconds"], 50)
