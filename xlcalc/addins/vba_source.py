"""The VBA modules of the Excel add-in and of a self-contained workbook."""

import re
from importlib.resources import files

from xlcalc.addins.help_text import argument_help, category, function_help
from xlcalc.addins.vba_names import argument_names
from xlcalc.cells import Catalogue, WorksheetFunction

_PIECES_PER_LINE = 12  # keeps a line of text far below VBA's 1023 characters


def workbook_modules(catalogue: Catalogue) -> dict[str, str]:
    """The modules by name, for a workbook that carries its own wrappers."""
    return {
        "ThisWorkbook": _stored("workbook_events"),
        "XlcalcBridge": _stored("bridge"),
        "XlcalcCommands": _stored("commands"),
        "XlcalcFunctions": "\n".join(["Option Explicit\n", *map(_wrapper, catalogue.values())]),
        "XlcalcHelp": _help_module(catalogue),
    }


def addin_modules(catalogue: Catalogue) -> dict[str, str]:
    """The modules by name, for the add-in, which also mends the workbooks that are opened beside it."""
    return workbook_modules(catalogue) | {
        "ThisWorkbook": _stored("addin_events"),
        "XlcalcLinks": _stored("links") + _names_module(catalogue),
    }


def _stored(name: str) -> str:
    return files("xlcalc.addins").joinpath("vba", f"{name}.bas").read_text(encoding="ascii")


def _wrapper(function: WorksheetFunction) -> str:
    names = argument_names(argument.name for argument in function.arguments)
    declared = [f"Optional {name}" if a.optional else name for name, a in zip(names, function.arguments, strict=True)]
    return (
        f"Public Function {function.name}({', '.join(declared)})\n"
        f'    {function.name} = XlcalcCall("{function.name}", Array({", ".join(names)}))\n'
        "End Function\n"
    )


def _help_module(catalogue: Catalogue) -> str:
    # A procedure for each function, because VBA limits the size of one.
    lines = ["Option Explicit", "Option Private Module", "", "Public Sub XlcalcDescribeAll()"]
    lines += [f"    Describe_{name}" for name in catalogue]
    lines.append("End Sub")
    for name, function in catalogue.items():
        lines += ["", f"Private Sub Describe_{name}()"]
        lines.append(f"    Dim notes(0 To {max(len(function.arguments) - 1, 0)}) As String")
        lines += [f"    notes({i}) = {_text(argument_help(a))}" for i, a in enumerate(function.arguments)]
        topic, summary = _text(category(function)), _text(function_help(function))
        lines += [f'    XlcalcDescribe "{name}", {topic}, {summary}, notes', "End Sub"]
    return "\n".join(lines) + "\n"


def _names_module(catalogue: Catalogue) -> str:
    prefixes = sorted({"".join(name.partition("_")[:2]) for name in catalogue})
    lines = ["", "Private Function Prefixes() As Variant", f'    Prefixes = Split("{" ".join(prefixes)}")']
    lines += ["End Function", "", "Private Function FunctionNames() As Variant", "    Dim known As String"]
    lines += [f'    known = known & " {name}"' for name in catalogue]
    lines += ["    FunctionNames = Split(Trim(known))", "End Function"]
    return "\n".join(lines) + "\n"


def _text(text: str) -> str:
    """A VBA expression for any text. Source is stored in the system's code page, so it holds ASCII only."""
    pieces = [
        '"{}"'.format(piece.replace('"', '""')) if " " <= piece[0] <= "~" else f"ChrW({ord(piece)})"
        for piece in re.findall(r"[ -~]+|.", text)
    ]
    lines = [" & ".join(pieces[i : i + _PIECES_PER_LINE]) for i in range(0, len(pieces), _PIECES_PER_LINE)]
    return " & _\n        ".join(lines) or '""'
