"""The posts' cross-sections, drawn side by side to one scale."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from xlcalc.core.errors import InputError
from xlcalc.core.texts import _
from xlcalc.engineering.steel.sections import section
from xlcalc.engineering.steel.shape import Shape
from xlcalc.report.document import Figure
from xlcalc.report.job import Job
from xlcalc.report.pictures import INK, MUTED
from xlcalc.report.wording import Wording, printable
from xlcalc.workbook.declare.sizing import SECTION

_ACROSS = 4
_STEEL = "#8C99AC"


def outlines(job: Job) -> Iterator[Figure]:
    shapes = list(filter(None, map(_shape, dict.fromkeys(post.given(SECTION) for post in job.posts))))
    size = max((max(shape.depth, shape.width) for shape in shapes), default=0)
    for start in range(0, len(shapes), _ACROSS):
        caption = job.wording.prose(_("Sections of the posts, with their overall sizes in mm"))
        yield Figure(caption, 46, partial(_draw, job.wording, shapes[start : start + _ACROSS], size))


def _shape(name: object) -> Shape | None:
    try:
        return section(name) if isinstance(name, str) else None
    except InputError:  # a formula of the user's may stand in the guard's place
        return None


def _draw(wording: Wording, shapes: Sequence[Shape], size: float, canvas: Any) -> None:
    axes, pitch = canvas.subplots(), 1.5 * size
    for place, shape in enumerate(shapes):
        x = (place - (len(shapes) - 1) / 2) * pitch
        known = shape.kind != "supplier"  # a supplier's is known only by its properties, and is drawn as its box
        look = {"facecolor": _STEEL} if known else {"facecolor": "none", "linestyle": "--"}
        for corners, fill in ((shape.outline, look), *((hole, {"facecolor": "white"}) for hole in shape.holes)):
            axes.fill([x + y for y, _z in corners], [z for _y, z in corners], edgecolor=INK, linewidth=0.5, **fill)
        right, top, gap = shape.width / 2, shape.depth / 2, 0.07 * size
        across, up = (wording.number(round(length, 1)) for length in (shape.width, shape.depth))
        line = {"color": MUTED, "linewidth": 0.5, "markersize": 4, "markeredgewidth": 0.5}
        axes.plot([x - right, x + right], [top + gap] * 2, marker="|", **line)
        axes.plot([x - right - gap] * 2, [-top, top], marker="_", **line)
        axes.text(x, top + 1.3 * gap, across, ha="center", va="bottom", fontsize=8.5)
        axes.text(x - right - 1.3 * gap, 0, up, ha="right", va="center", rotation=90, fontsize=8.5)
        axes.text(x, -0.58 * size, printable(shape.label)[:26], ha="center", va="top", fontsize=9)
    axes.set(xlim=(-pitch * _ACROSS / 2, pitch * _ACROSS / 2), ylim=(-0.75 * size, 0.75 * size), aspect="equal")
    axes.axis("off")
