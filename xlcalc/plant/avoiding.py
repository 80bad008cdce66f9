"""Free a pile of what stands against its verdict, where another size that passes is free of it.

Which points a size can mend is not known beforehand. So the piles are first sized without regard to any, and then
sized again for each point that some candidate did not raise.
"""

import numpy as np

from xlcalc.plant.piles import Indices, classes, members
from xlcalc.plant.sizing import Sizer
from xlcalc.plant.trials import Bench, Trials


def freed(bench: Bench, counts: Indices, trials: Trials) -> Trials | None:
    """`trials`, with another candidate for each pile that can so be rid of a point. None if no pile can."""
    sized = np.flatnonzero(bench.passed(trials) & trials.withheld.astype(bool))
    if not sized.size:
        return None
    _look_around(bench, trials, sized)
    best = trials.take(np.arange(len(counts)))
    for point in dict.fromkeys(point for points in dict.fromkeys(trials.withheld[sized].tolist()) for point in points):
        hopeful = [point in best.withheld[pile] and point not in bench.always[bench.kind[pile]] for pile in sized]
        if (piles := sized[hopeful]).size:
            rest = (tuple(each for each in points if each != point) for points in best.withheld[piles])
            stricter = bench.tolerating(piles, np.fromiter(rest, object))
            found = Sizer(stricter, counts[piles]).assign(np.arange(len(piles)))
            best.put(piles[stricter.passed(found)], found.take(stricter.passed(found)))
    return best if (best.candidate != trials.candidate).any() else None


def _look_around(bench: Bench, trials: Trials, sized: Indices) -> None:
    """One section or one length alone may be free of a point, such as the one that was tested."""
    piles, numbers, candidates = [], [], bench.candidates
    for alike in members(classes([bench.piles.offer[sized], trials.withheld[sized]])):
        pile = sized[alike[0]]
        section, step = divmod(trials.candidate[pile], len(candidates.embedments))
        sections, steps = candidates.offers[bench.piles.offer[pile]]
        numbers += [candidates.number(sections, step), candidates.number(section, steps)]
        piles.append(np.full(len(sections) + len(steps), pile))
    bench.run(np.concatenate(piles), np.concatenate(numbers))
