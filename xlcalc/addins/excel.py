"""Install the add-in in Excel for Windows, and have Excel recalculate a workbook."""

import contextlib
import os
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

from xlcalc.addins.macro_workbook import PROJECT_NAME, excel_addin, xlwings_settings
from xlcalc.cells import Catalogue
from xlcalc.errors import InputError
from xlcalc.files import write_file

# VBA reads its settings file, and xlwings starts Python, in the system's ANSI code page.
_ANSI = "mbcs" if sys.platform == "win32" else "cp1252"


def is_present() -> bool:
    if sys.platform == "win32":
        import winreg

        with contextlib.suppress(OSError):
            return bool(winreg.QueryValue(winreg.HKEY_CLASSES_ROOT, r"Excel.Application\CLSID"))
    return False


@dataclass(frozen=True)
class Excel:
    catalogue: Catalogue
    interpreter: Path

    name = "Excel"

    @property
    def addin(self) -> Path:
        # Excel loads and trusts what is in the user's XLSTART, with no registry entry and no administrator.
        roaming = Path(os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming")
        return roaming / "Microsoft" / "Excel" / "XLSTART" / f"{PROJECT_NAME}.xlam"

    @property
    def settings(self) -> Path:
        """Where a self-contained workbook learns which Python to start."""
        return Path(os.environ.get("USERPROFILE") or Path.home()) / f".{PROJECT_NAME}" / f"{PROJECT_NAME}.conf"

    def check_ready(self) -> None:
        library = f"xlwings64-{version('xlwings')}.dll"
        if not any((folder / library).is_file() for folder in self.interpreter.parents[:2]):
            raise InputError(
                f"Excel needs {library} beside {self.interpreter} or one folder up: "
                "install xlcalc in a virtual environment, not with 'pip install --user'"
            )
        self._settings_text()

    def install(self) -> str:
        files = {self.settings: self._settings_text(), self.addin: excel_addin(self.catalogue, str(self.interpreter))}
        with self.restored_on_failure():
            for path, data in files.items():
                path.parent.mkdir(parents=True, exist_ok=True)
                write_file(path, data)
        return f"{self.addin} is installed; restart Excel if it is open"

    def uninstall(self) -> bool:
        found = [path for path in (self.addin, self.settings) if path.exists()]
        try:
            for path in found:
                path.unlink()
        except PermissionError:
            raise InputError(f"{path} is in use: close Excel and try again") from None
        with contextlib.suppress(OSError):
            self.settings.parent.rmdir()
        return bool(found)

    def check_installed(self) -> str:
        if not (self.addin.is_file() and self.settings.is_file()):
            raise InputError("the add-in is not installed: run 'xlcalc addin install'")
        expected = excel_addin(self.catalogue, str(self.interpreter))
        if self.addin.read_bytes() != expected or self.settings.read_bytes() != self._settings_text():
            raise InputError("the add-in is from another xlcalc or another Python: run 'xlcalc addin install'")
        return f"{self.addin} is installed, and calls {self.interpreter}"

    def recalculate(self, workbook: bytes, suffix: str = ".xlsx") -> bytes:
        """The workbook, opened, recalculated and saved by an Excel of its own, which leaves the user's alone."""
        import xlwings

        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            path = Path(folder, f"xlcalc-doctor{suffix}")
            path.write_bytes(workbook)
            try:
                with xlwings.App(visible=False, add_book=False) as excel:
                    excel.display_alerts = False
                    if suffix == ".xlsx":  # an Excel started by a program skips XLSTART
                        excel.api.Workbooks.Open(str(self.addin))
                    book = excel.api.Workbooks.Open(str(path))
                    excel.api.CalculateFull()
                    book.Save()
                    book.Close(False)
            except Exception as error:  # COM raises its own kinds, which exist only on Windows
                raise InputError(f"Excel could not be driven: open it once, then try again ({error})") from None
            return path.read_bytes()

    @contextlib.contextmanager
    def restored_on_failure(self) -> Iterator[None]:
        before = {path: path.read_bytes() if path.is_file() else None for path in (self.settings, self.addin)}
        try:
            yield
        except BaseException:
            for path, data in before.items():
                with contextlib.suppress(OSError, InputError):
                    path.unlink() if data is None else write_file(path, data)
            with contextlib.suppress(OSError):
                self.settings.parent.rmdir()
            raise

    def _settings_text(self) -> bytes:
        lines = [f'"{key}","{value}"\r\n' for key, value in xlwings_settings(str(self.interpreter)).items()]
        try:
            return "".join(lines).encode(_ANSI)
        except UnicodeEncodeError:
            raise InputError(
                f"Excel cannot start {self.interpreter}, for the letters in its path: install xlcalc in another folder"
            ) from None
