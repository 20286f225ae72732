"""Writes the workbooks of the tests and the examples. It needs openpyxl, and LibreOffice's `soffice` on the PATH."""

import shutil
import subprocess
import tempfile
from datetime import date, time, timedelta
from pathlib import Path

from openpyxl import Workbook
from openpyxl.styles import Font

ROOT = Path(__file__).resolve().parent.parent
Rows = list[list[object]]


def workbook(sheets: dict[str, Rows]) -> Workbook:
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for column in sheet.columns:
            sheet.column_dimensions[column[0].column_letter].width = 18
            column[0].font = Font(bold=True)
            for cell in column:
                if isinstance(cell.value, timedelta):
                    cell.number_format = "[h]:mm"
    return book


def jobs(with_formulas: bool) -> Workbook:
    """The first sheet says what `CLEAN` does in tests/cli/tables.rs. The second has a fault in each column."""
    book = workbook(
        {
            "Jobs": [
                ["The jobs of one night"],
                [],
                [None, "Job", "CORES", " Duration ", None, "Due", "Fee", "After"],
                [None, "fetch", 2, time(0, 10), None, None, '=IF(C4>8,5,"")' if with_formulas else None],
                [None, "build", "=C4*8" if with_formulas else 16, time(0, 30), None, time(2), 1200.5, "fetch"],
                [],
                [None, "unit tests", 4, "=D5*1.5" if with_formulas else "45 min", None, time(3), 0.1 + 0.2, "build"],
                [None, "café", 8.0, timedelta(hours=25), None, timedelta(hours=26), 12.25, "fetch;\nbuild"],
            ],
            "Faults": [
                ["Job", "Date", "Error", "Formula", "Merged"],
                ["first", date(2027, 3, 1), "=NA()" if with_formulas else "#N/A", "=1+1", 5],
                ["second", 1, 1, 1, None],
            ],
        }
    )
    book["Jobs"]["D7"].number_format = "h:mm"
    book["Jobs"]["G5"].number_format = "[$$-409]#,##0.00"
    book["Faults"].merge_cells("E2:E3")
    return book


def lab() -> Workbook:
    def minutes(count: int) -> timedelta:
        return timedelta(minutes=count)

    return workbook(
        {
            "Steps": [
                ["Step", "Instrument", "Duration", "Arrives", "Attended", "After"],
                ["spin blood", "centrifuge", minutes(30), time(8), 1, None],
                ["spin swabs", "centrifuge", minutes(30), time(9), 1, None],
                ["spin water", "centrifuge", minutes(45), time(10), 1, None],
                ["extract blood", "hood", minutes(75), None, 1, "spin blood"],
                ["extract swabs", "hood", minutes(60), None, 1, "spin swabs"],
                ["extract water", "hood", minutes(90), None, 1, "spin water"],
                ["amplify blood", "thermocycler", minutes(150), None, None, "extract blood"],
                ["amplify swabs", "thermocycler", minutes(150), None, None, "extract swabs"],
                ["amplify water", "thermocycler", minutes(120), None, None, "extract water"],
                ["read plates", "plate reader", minutes(40), None, 1, "amplify blood, amplify swabs, amplify water"],
            ],
            "Instruments": [
                ["Instrument", "Owned", "Room for", "Rent per day ($)"],
                ["centrifuge", 1, 2, 18.5],
                ["hood", 1, 2, 42],
                ["thermocycler", 1, 3, 64.9],
                ["plate reader", 0, 1, 120],
            ],
        }
    )


def save_with_libreoffice(book: Workbook, target: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        book.save(f"{scratch}/book.xlsx")
        command = ["soffice", "--headless", "--convert-to", target.suffix[1:], "--outdir", "out", "book.xlsx"]
        subprocess.run(command, cwd=scratch, check=True, timeout=120)
        shutil.copy(f"{scratch}/out/book{target.suffix}", target)


if __name__ == "__main__":
    folder = ROOT / "tests" / "workbooks"
    jobs(with_formulas=False).save(folder / "openpyxl.xlsx")
    save_with_libreoffice(jobs(with_formulas=True), folder / "libreoffice.xlsx")
    save_with_libreoffice(jobs(with_formulas=True), folder / "libreoffice.ods")
    save_with_libreoffice(lab(), ROOT / "examples" / "lab_day.xlsx")
