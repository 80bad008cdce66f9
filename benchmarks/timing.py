"""One way to time a call, for xlcalc and for the peers."""

import time
from collections.abc import Callable


def fastest(call: Callable[[], object], repeats: int) -> float:
    """The least time of some calls, in seconds. Whatever else the machine does can only add to it."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
    return min(times)
