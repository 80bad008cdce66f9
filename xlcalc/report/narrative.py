"""The engineer's own paragraphs and pictures, which the workbook keeps on a sheet of their own."""

import io
import re
from collections.abc import Iterator
from typing import Any

from xlcalc.core.errors import InputError
from xlcalc.core.texts import _
from xlcalc.ooxml.parts import RELATIONSHIPS, Parts
from xlcalc.report.document import TEXT_WIDTH, Paragraph, Picture
from xlcalc.report.job import Job
from xlcalc.report.source import is_blank
from xlcalc.report.wording import literal, printable, toned
from xlcalc.workbook.declare.common_inputs import NARRATIVE

_MOST_HEIGHT = 150.0
_LEAST_PIXELS_A_MM, _MOST_PIXELS = 3, 3000
_FILE_NAME = re.compile(r".*\.(png|jpe?g|gif|bmp|tiff?|svg)", re.IGNORECASE)


def paragraphs(job: Job, name: str) -> list[Paragraph]:
    """What the engineer wrote under `name`, or a mark where the report needs it and it is missing."""
    if any(each.name == name for each in job.unwritten):
        return [Paragraph(toned(job.wording.prose(_("[To be written by the designer.]")), "warn"), "own")]
    value = job.book.value(name)
    text = "" if is_blank(value) else job.wording.number(value) if isinstance(value, float) else str(value)
    return [Paragraph(literal(line), "own") for line in map(printable, text.splitlines()) if line]


def pictures(job: Job) -> Iterator[Picture]:
    """From the top of the sheet down, each with its alternative text as its caption."""
    parts, sheet = Parts(job.book.data, job.book.label), job.book.names[NARRATIVE[0].name].sheet
    for drawing in parts.linked(parts.sheets()[sheet][1], "drawing"):
        placed = [(_corner(anchor), each) for anchor in parts.tree(drawing) for each in anchor.iter("{*}pic")]
        for (row, _column), each in sorted(placed, key=lambda pair: pair[0]):
            blip, names = each.find(".//{*}blip"), each.find(".//{*}cNvPr")
            part = "" if blip is None else parts.target(drawing, blip.get(f"{{{RELATIONSHIPS}}}embed"))
            said = "" if names is None else printable(names.get("descr") or names.get("title") or "")
            caption = "" if _FILE_NAME.fullmatch(said) else said
            found = _readable(parts.read(part), each) if part and part in parts else None
            if found is None:
                raise InputError(
                    "the picture in row {row} of sheet {sheet} cannot be read: insert it as a PNG or a JPEG, and "
                    "not as a link",
                    row=row + 1,
                    sheet=sheet,
                )
            yield Picture(literal(caption or job.wording.say(_("Picture supplied by the designer"))), *found)


def _corner(anchor: Any) -> tuple[int, int]:
    row, column = (int(anchor.findtext(f"{{*}}from/{{*}}{tag}") or 0) for tag in ("row", "col"))
    return row, column


def _readable(data: bytes, shape: Any) -> tuple[bytes, str, float, float] | None:
    """A picture cropped and turned as on the sheet, with its kind and its size on the page."""
    from PIL import Image, ImageOps  # it comes with matplotlib

    try:
        stored = Image.open(io.BytesIO(data))
        kind = "jpeg" if stored.format in ("JPEG", "MPO") else "png"
        picture = (ImageOps.exif_transpose(stored) or stored).convert("RGB" if kind == "jpeg" else "RGBA")
        if (crop := shape.find(".//{*}srcRect")) is not None:
            left, top, right, bottom = (max(int(crop.get(side, 0)), 0) / 100_000 for side in "ltrb")
            width, height = picture.size
            picture = picture.crop((left * width, top * height, (1 - right) * width, (1 - bottom) * height))
        if (frame := shape.find(".//{*}xfrm")) is not None and int(frame.get("rot", 0)):
            picture = picture.rotate(-int(frame.get("rot")) / 60_000, expand=True, fillcolor="white")
        picture.thumbnail((_MOST_PIXELS, _MOST_PIXELS))
        stream = io.BytesIO()
        picture.save(stream, kind, quality=90)
    except Image.DecompressionBombError:
        raise InputError(
            "a picture has more than {count:.0f} million pixels, which is the limit: insert a smaller copy",
            count=2 * (Image.MAX_IMAGE_PIXELS or 0) / 1e6,
        ) from None
    except (OSError, ValueError):
        return None
    scale = min(TEXT_WIDTH / picture.width, _MOST_HEIGHT / picture.height, 1 / _LEAST_PIXELS_A_MM)
    return stream.getvalue(), kind, picture.width * scale, picture.height * scale
