"""The running cases of chapter 6, from a library's files to the tables and the sheets. All its data are made up."""

import pytest
from pytest import approx

from tests.libraries import Folder, pdf_text, tyaga
from tyaga.pipelines.exporting.library import export_library
from tyaga.pipelines.reading.library import read_library

HILL = "{0};2000;0;A\n{0};9000;9;\n{0};2000;0;B\n{0};6000;-6;\n{0};2000;0;C\n"
FILES = {
    "Участки.csv": (
        "Участок;Скорость;Род тока;Рекуперация;Колея;Ветер, м/с;Давление, мм рт. ст.;Начало\n"
        "dc;80;постоянный;да;;;;100 км 1 пк\nweak;80;постоянный;;;;;\nwindy;80;нет;;;10;700;\n"
        "flat;120;;;;;;\nnarrow;40;;;750;;;\n"
    ),
    "Профиль.csv": "Участок;Длина;Уклон;Станция\n"
    + "".join(map(HILL.format, ("dc", "weak", "windy")))
    + "flat;2000;0;C\nflat;16000;0;\nflat;2000;0;D\nnarrow;1000;0;X\nnarrow;3000;5;\nnarrow;1000;0;Y\n",
    "Станции.csv": "Участок;Станция;Стоянка, мин\ndc;B;10\n",
    "Кривые.csv": "Участок;Начало;Длина;Радиус;Возвышение, мм\nflat;5000;800;900;60\n",
    "Ограничения.csv": "Участок;Начало;Конец;Скорость;Вариант\nflat;9000;10000;25;ремонт <b>\n",
    "Типы пути.csv": "Участок;Начало;Конец;Путь\nflat;2000;18000;бесстыковой\n",
    "Напряжение.csv": "Участок;Начало;Конец;Напряжение, кВ\nweak;0;21000;2,7\n",
    "Нейтральные вставки.csv": "Участок;Начало;Конец\ndc;114 км 1 пк;114 км 3 пк\n",
    "Проверка тормозов.csv": "Участок;Место;Направление\nflat;14000;туда\n",
    "Светофоры.csv": "Участок;Место;Название\ndc;110 км 5 пк;Н1\n",
    "Подстанции.csv": "Участок;Место;Название\ndc;107 км 1 пк;ЭЧЭ-7\n",
    "Составы.csv": (
        "Состав;Вагон;Масса брутто;Генератор;Тормоза;Электроотопление;Длина\nloaded;freight-4-roller;80;;;;\n"
        "coaches;пассажирский;60;с кондиционированием;ЭПТ;да;\nsmall;freight-750-loaded;20;;;;10\n"
    ),
    "Толкачи.csv": "Задание;Локомотив;Начало;Конец\npushed;вл-10;100 км 1 пк;112 км 1 пк\n",
    "Задания.csv": (
        "Задание;Участок;Локомотив;Состав;Направление;Число локомотивов;Масса состава;Маршрут;Остановки;Новая линия\n"
        "single;dc;ВЛ10;loaded;туда;;;R;B;\ndouble;dc;ВЛ10;loaded;туда;2;;;;\nmixed;dc;ВЛ10 + вл11;loaded;туда;;;;;\n"
        "pushed;dc;ВЛ10;loaded;туда;;;;;\nnew;dc;ВЛ10;loaded;туда;;;;;да\nweak;weak;ВЛ10;loaded;туда;;;;B;\n"
        "calm;dc;2ТЭ116;loaded;туда;;;;;\nwindy;windy;2ТЭ116;loaded;туда;;;;;\n"
        "onward;flat;ВЛ10;loaded;туда;;;R;;\nlight;flat;ВЛ10;резервом;туда;;;;;\n"
        "coaches;flat;ЧС2;coaches;туда;;900;;;\nunit;flat;ЭР2;;туда;;;;;\nnarrow;narrow;ТУ2;small;туда;;;;;\n"
        "wrong;dc;ВЛ80Т;loaded;туда;;;;;\n"
    ),
}


def figure(folder, table, column, task, **where):
    return float(folder.table(table, task=task, **where)[0][column])


def test_every_case_reaches_the_tables(tmp_path):
    done = Folder(tmp_path, FILES)
    done.run(status=1)

    def steady_t(task):
        return figure(done, "mass_norms", "steady_mass_t", task)

    # Formula 76 on 9‰ at 46.7 km/h: w′ = 3.021 and w″ = 0.7 + (3 + 4.67 + 5.452) / 20 = 1.356.
    one_t = (46_000 - 184 * 12.021) / 10.356
    assert [steady_t(task) for task in ("single", "double", "mixed")] == approx([one_t, 2 * one_t, 2 * one_t], abs=2)
    assert steady_t("new") == approx((0.95 * 46_000 - 184 * 12.021) / 10.356, abs=1)
    assert figure(done, "mass_norms", "mass_norm_t", "pushed") > 1.5 * one_t
    assert steady_t("windy") < 0.95 * steady_t("calm")
    assert figure(done, "hauls", "run_min", "weak") > 1.02 * figure(done, "hauls", "run_min", "single")
    assert figure(done, "totals", "regen_kwh", "single") > 0

    main, warned = done.table("totals", task="onward")
    (cost,) = done.table("comparisons", task="onward", kind="variant")
    assert (main["variant"], warned["variant"], warned["mass_t"]) == ("", "ремонт <b>", main["mass_t"])
    assert float(cost["extra_run_min"]) == approx(float(warned["run_min"]) - float(main["run_min"]))
    assert float(cost["extra_run_min"]) > 60 / 25 - 60 / 80

    for task in ("light", "coaches", "unit"):
        assert 18 / 120 * 60 < figure(done, "totals", "run_min", task) < 16
    assert figure(done, "totals", "run_min", "narrow") > 4 / 40 * 60
    assert {row["pushing"] for row in done.table("heating", task="pushed")} == {"True", "False"}
    assert {float(row["unified_mass_t"]) for row in done.table("routes")} == {
        figure(done, "mass_norms", "mass_norm_t", "single")
    }
    assert [row["task"] for row in done.table("totals", status="failed")] == ["wrong"]


def test_variants_routes_and_signals_reach_the_sheets(tmp_path):
    tasks = FILES["Задания.csv"].splitlines()
    files = FILES | {"Задания.csv": "\n".join(row for row in tasks if row.startswith(("Задание", "single", "onward")))}
    del files["Толкачи.csv"]
    folder = Folder(tmp_path, files)
    folder.run(sheets=True)
    assert "ремонт <b>" in pdf_text(folder.out / "sheets" / "onward.pdf")
    assert "ЭЧЭ-7" in pdf_text(folder.out / "sheets" / "single.pdf")
    assert folder.table("routes")[0]["unified_mass_t"][:4] in pdf_text(folder.out / "routes" / "R.pdf").replace(" ", "")


def test_every_case_survives_export(tmp_path):
    library = read_library(Folder(tmp_path, FILES).path).library
    export_library(library, tmp_path / "copy")
    assert read_library(tmp_path / "copy").library == library
    assert library.tasks["pushed"].pushers[0].to_m == 12_000
    assert library.sections["weak"].voltages[0].voltage_v == 2700
    assert library.sections["windy"].pressure_hpa == approx(933.3, abs=0.1)


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("Задания.csv", "резервом", "", 'Состав: is empty, but must be filled; for a light engine write "none"'),
        ("Задания.csv", "резервом;туда;;", "резервом;туда;;500", "is the mass of a consist, and this task has none"),
        ("Задания.csv", "туда;2", "туда;1,5", "should be a whole number"),
        ("Задания.csv", "вл11", "вл111", 'there is no locomotive "вл111"'),
        ("Задания.csv", "loaded;туда;;;R;;", "loaded;оба;;;R;;", 'differs from that of "single"'),
        ("Толкачи.csv", "pushed", "pushd", 'there is no task "pushd"'),
        ("Толкачи.csv", "112 км", "212 км", "is off the section"),
        ("Участки.csv", "750", "1435", "should be one of: 1520, 1067, 750"),
        ("Напряжение.csv", ", кВ", "", "should be from 500 to 30000 V"),
        ("Типы пути.csv", "бесстыковой\n", "бесстыковой\nflat;9000;9500;звеньевой\n", "overlaps the welded one"),
        (
            "Кривые.csv",
            "Радиус;Возвышение, мм\nflat;5000;800;900",
            "Угол;Возвышение\nflat;5000;800;30",
            "formula 46 needs the curve's radius",
        ),
    ],
)
def test_a_fault_is_named(tmp_path, name, old, new, message):
    folder = Folder(tmp_path, FILES)
    folder.edit(name, old, new)
    outcome = tyaga("check", folder.path)
    assert outcome.exit_code == 2
    assert message in " ".join(outcome.output.split())


def test_a_route_that_lacks_a_task_gets_no_unified_mass(tmp_path):
    folder = Folder(tmp_path, FILES)
    folder.edit("Задания.csv", ";R;B;", ";R;nowhere;")
    reading = read_library(folder.path, keep_going=True)
    assert reading.library.tasks["onward"].route is None
    assert any('the route "R" gets no unified mass' in each.cause for each in reading.warnings)
