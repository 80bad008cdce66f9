"""Turn a figure into an image, in one look whatever the user's own matplotlib settings are."""

import io
import warnings
from typing import Any

from xlcalc.report.document import COLOURS, TEXT_WIDTH, Figure
from xlcalc.report.wording import Wording, decimals_of
from xlcalc.workbook.declare.text import runs

INK, ACCENT, MUTED = "#1D2733", f"#{COLOURS['accent']}", f"#{COLOURS['muted']}"
CURVE_COLOURS = ("#1F5FA8", "#D9731A", "#2E8B57", "#B03060", "#7A5CC0", "#8C6D31", "#17A2B8", "#667085")

_MM_PER_INCH = 25.4
_LOOK = {
    "font.family": ["STIXGeneral", "DejaVu Sans"],  # both come with matplotlib
    "font.size": 9.5,
    "mathtext.fontset": "stix",
    "text.color": INK,
    "text.parse_math": False,
    "axes.edgecolor": MUTED,
    "axes.linewidth": 0.6,
    "axes.titlesize": 10,
    "grid.color": "#E4E7EC",
    "grid.linewidth": 0.5,
    "legend.frameon": False,
    "svg.hashsalt": "xlcalc",
}


def image(figure: Figure, kind: str) -> bytes:
    """`kind` is png or svg."""
    from matplotlib import figure as figures
    from matplotlib import style

    stream = io.BytesIO()
    with style.context(["default", _LOOK]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        canvas = figures.Figure((TEXT_WIDTH / _MM_PER_INCH, figure.height / _MM_PER_INCH), layout="constrained")
        figure.draw(canvas)
        canvas.savefig(stream, format=kind, dpi=220, metadata={"Date": None} if kind == "svg" else {"Software": None})
    return stream.getvalue()


def with_subscripts(text: str) -> str:
    """A text of ours, never a user's, for a label drawn with `parse_math`."""
    return "".join(rf"$_\mathrm{{{piece}}}$" if low else piece.replace("$", r"\$") for piece, low in runs(text))


def localise_ticks(axis: Any, wording: Wording) -> None:
    """Write an axis's numbers in the report's language, all to the same decimals."""

    def label(value: float, _: object) -> str:
        return wording.number(value, max(decimals_of(round(float(tick), 9)) for tick in axis.get_majorticklocs()))

    axis.set_major_formatter(label)
