"""Reading the list of a train's wagons, in any form that a library's table may have."""

from functools import partial
from pathlib import Path

from tyaga.engine.braking import BrakeError
from tyaga.engine.braking.wagons import ORDINARY_WAGON, Wagons, axles_of, check_axle_load, mode_and_force
from tyaga.engine.edition import Edition
from tyaga.engine.edition.brakes import Mode, ShoeKind
from tyaga.engine.language.messages import _, message_of
from tyaga.pipelines.reading.cells.grids import Grid, read_csv
from tyaga.pipelines.reading.cells.spelling import Names
from tyaga.pipelines.reading.cells.units import COUNT, METRES, TONNES
from tyaga.pipelines.reading.faults import Fault, Findings, LibraryError, Place, UnreadableError
from tyaga.pipelines.reading.files.decoding import decode, first_page, read_bytes
from tyaga.pipelines.reading.files.workbooks import damage_as_unreadable, is_workbook, workbook_sheets
from tyaga.pipelines.reading.layout.columns import Choice, Number, Row, Text, column
from tyaga.pipelines.reading.layout.headings import headings_in
from tyaga.pipelines.reading.layout.table import is_dash, lay_out
from tyaga.pipelines.reading.rows import WagonRow
from tyaga.pipelines.reading.rows.parsing import parse_rows
from tyaga.pipelines.reading.rows.sources import Source

_TRAIN = "train"
_MASS_SLACK_T = 1.0


class _ListRow(Row):
    in_library = False
    table, titles = "wagon list", "Вагоны"
    needs = (("gross_t", "tare_t"),)
    number: str = column(
        Text(), "Номер|Номер вагона|№ вагона", "Номер вагону|№ вагону", "wagon number", note="", default=""
    )
    wagon: str = column(
        WagonRow.columns["wagon"].kind, *WagonRow.columns["wagon"].spellings, note="", default=ORDINARY_WAGON
    )
    count: float = column(
        Number(COUNT, 1, 999),
        "Количество|Количество вагонов|Число вагонов|Вагонов|Кол-во",
        "Кількість|Кількість вагонів",
        "quantity",
        note="",
        default=1,
        adds_up=True,
    )
    axles: float | None = column(
        Number(COUNT, 2, 32), "Оси|Осей|Число осей|Количество осей|Осность", "Осі|Кількість осей|Вісність", note=""
    )
    gross_t: float | None = column(Number(TONNES, 1, 1000), *WagonRow.columns["gross_t"].spellings, note="")
    tare_t: float | None = column(Number(TONNES, 1, 500), "Тара|Масса тары|Вес тары", "Маса тари|Вага тари", note="")
    load_t: float | None = column(
        Number(TONNES, 0, 1000, dash=0.0), "Груз|Нетто|Масса груза|Вес груза", "Вантаж|Маса вантажу", "net", note=""
    )
    length_m: float | None = column(
        Number(METRES, 1, 200, usual=(5, 40)), *WagonRow.columns["length_m"].spellings, note=""
    )
    shoes: ShoeKind | None = column(
        Choice(
            {
                "iron": "чугунные|чугун|ч|чавунні|чавун|cast iron",
                "phosphorous": "фосфористые|ф|фосфористі",
                "composite": "композиционные|композит|к|композиційні",
            }
        ),
        *WagonRow.columns["shoes"].spellings,
        note="",
    )
    mode: Mode | None = column(
        Choice(
            {
                "empty": "порожний|п|порожній",
                "medium": "средний|с|середній",
                "loaded": "гружёный|г|пассажирский|навантажений|завантажений|пасажирський",
                "high-speed": "скоростной|швидкісний",
            }
        ),
        "Режим|Режим торможения|Режим воздухораспределителя",
        "Режим гальмування",
        "brake mode",
        note="",
    )
    brake: str = column(
        Choice(
            {
                "on": "включён|вкл|да|+|увімкнено|увімкнене|так|yes|true|истина|1",
                "off": "выключен|выкл|отключён|откл|нет|вимкнено|вимкнене|ні|no|false|ложь|0",
            }
        ),
        "Тормоз|Автотормоз|Состояние тормоза",
        "Гальмо|Автогальмо|Стан гальма",
        "braked",
        note="",
        default="on",
    )
    hand_axles: float = column(
        Number(COUNT, 0, 32),
        "Ручные оси|Ручных осей|Ручные тормозные оси|Оси ручного тормоза",
        "Ручні осі|Осі ручного гальма",
        note="",
        default=0,
    )
    axle_force_tf: float | None = column(Number(TONNES, 0.5, 25), "Нажатие на ось", "Натиснення на вісь", note="")


def _grid(path: Path, place: Place, findings: Findings) -> Grid:
    data = read_bytes(path)
    if not is_workbook(data):
        return read_csv(decode(data, first_page(place, findings)), partial(headings_in, _ListRow))
    with damage_as_unreadable():
        shown = (sheet for sheet in workbook_sheets(data) if not (sheet.hidden or sheet.name.startswith("#")))
        grids = [grid for sheet in shown if (grid := sheet.grid()).lines]
    lists = [grid for grid in grids if any(headings_in(_ListRow, cells) for _, cells in grid.lines)]
    if len(lists) != 1:
        raise UnreadableError(_("needs one sheet with a list of wagons; put # before the names of the others"))
    return lists[0]


def _gross_t(row: _ListRow) -> float:
    parts_t = None if row.tare_t is None or row.load_t is None else row.tare_t + row.load_t
    if (gross_t := row.gross_t or parts_t) is None:
        raise BrakeError(_("give gross_t, or tare_t with load_t (0 for an empty wagon)"))
    if abs(gross_t - (parts_t or gross_t)) > _MASS_SLACK_T or gross_t < max(row.tare_t or 0, (row.load_t or 0) + 1):
        raise BrakeError(
            _("the gross mass of {gross_t:g} t does not agree with the tare and the load", gross_t=gross_t)
        )
    return gross_t


def _wagons(row: _ListRow, shoes: ShoeKind, kinds: Names, edition: Edition) -> Wagons:
    for name in ("count", "axles", "hand_axles"):
        if (getattr(row, name) or 0) % 1:
            raise BrakeError(_("{name} should be a whole number, not {value:g}", name=name, value=getattr(row, name)))
    gross_t = _gross_t(row)
    wagons = Wagons(
        wagon=kinds.find(row.wagon) or row.wagon,
        gross_t=gross_t,
        count=row.count,
        axles=int(row.axles) if row.axles else None,
        tare_t=row.tare_t or (None if row.load_t is None else gross_t - row.load_t),
        length_m=row.length_m,
        shoes=row.shoes or shoes,
        mode=row.mode,
        braked=row.brake == "on",
        hand_axles=row.hand_axles,
        axle_force_tf=row.axle_force_tf,
        number=row.number,
    )
    mode_and_force(wagons, edition)
    check_axle_load(wagons, edition)
    if row.hand_axles > axles_of(wagons, edition):
        raise BrakeError(_("hand_axles is more than one wagon has"))
    return wagons


def _rows(path: Path, findings: Findings) -> list[tuple[Place, _ListRow]]:
    place = Place(str(path))
    try:
        grid = _grid(path, place, findings)
        table = lay_out(_ListRow, grid, place, findings, owner_is_implied=True)
    except UnreadableError as error:
        raise LibraryError([Fault(place, message_of(error))]) from None
    for number, cells in table.rows():
        if is_dash(cells.get("brake") or "on"):
            findings.fault(Place(place.file, number, "brake"), _("a dash may mean either; write on or off"))
    source = Source(_ListRow, table, "." if grid.delimiter == "," else None, _TRAIN)
    rows = parse_rows([source], _ListRow, findings).rows[_TRAIN]
    if not (rows or findings.faults):
        findings.fault(place, _("has no wagons"))
    return rows


def read_wagon_list(path: Path, shoes: ShoeKind, edition: Edition) -> tuple[list[Wagons], list[Fault]]:
    """The wagons in their order, and the warnings. `shoes` are those of rows that name none."""
    findings, kinds = Findings(), Names({*edition.wagons, *edition.brakes.wagons})
    consist, seen = [], dict[str, Place]()
    for place, row in _rows(path, findings):
        if row.number and seen.setdefault(row.number, place) is not place:
            findings.fault(
                place.at("number"),
                _("wagon {number} already stands in row {row}", number=row.number, row=seen[row.number].row),
            )
        try:
            consist.append(_wagons(row, shoes, kinds, edition))
        except BrakeError as error:
            findings.fault(place, message_of(error))
    if findings.faults:
        raise LibraryError(findings.faults, findings.warnings)
    return consist, findings.warnings
