"""Messages in Russian and Ukrainian, and what must stay English whatever the language. Every input here is made up."""

import ast
import json
import pickle
import re

import pytest
from pydantic import Field, ValidationError
from typer.main import get_command

from tests.catalogues import ROOT, source_texts
from tests.libraries import SMALL, Folder, pdf_text, read_csv, tyaga
from tyaga.cli import app
from tyaga.engine.language import speaking
from tyaga.engine.language.messages import spoken
from tyaga.engine.stock.catalogue import builtin_documents
from tyaga.engine.stock.locomotive import Locomotive
from tyaga.engine.values import Value
from tyaga.engine.values.validation import cause_of
from tyaga.pipelines.reading.faults import LibraryError
from tyaga.pipelines.reading.library import read_library

SPEAKING_FILES = (
    "pipelines/reading/**/*.py",
    "pipelines/importing/*.py",
    "pipelines/consumption/judging.py",
    *(f"pipelines/exporting/{name}.py" for name in ("stock", "example_library")),
    "pipelines/orchestration/locomotive_comparison.py",
    "tyaga/commands/brakes/*.py",
    *(f"tyaga/commands/console/{name}.py" for name in ("displays", "terminal")),
    *(
        f"tyaga/commands/{name}.py"
        for name in ("comparing", "consumption", "editions", "importing", "records", "stock")
    ),
    "engine/braking/*.py",
    "engine/edition/*.py",
    *(f"engine/values/{name}.py" for name in ("curve", "parsing")),
    *(f"engine/stock/{name}.py" for name in ("definition", "derivation", "motors", "locomotive", "plausibility")),
)
TRANSLATING = ("_", "ngettext", "pgettext", "later")
SINKS = re.compile(r"fault|warn|say|complain|show_table|_?refuse|joined|bad_parameter|Answer|Fault|BadCell|.*Error")
FOR_DEVELOPERS = ("TypeError", "CronSimError")


def called(node):
    return getattr(node.func, "id", getattr(node.func, "attr", "")) if isinstance(node, ast.Call) else ""


def untranslated(node):
    """The sentences under a node that no translating call takes, and the messages that lose their translation."""
    parts = [each.value for each in node.keywords] if called(node) in TRANSLATING else list(ast.iter_child_nodes(node))
    if isinstance(node, ast.Constant) and re.search(r"\b[A-Za-z]{2,},? [a-z]{2,}\b", str(node.value)):
        yield node
    if isinstance(node, ast.FormattedValue | ast.BinOp) and any(called(each) in TRANSLATING for each in parts):
        yield node
    if called(node) == "str" and ast.unparse(node) == "str(error)":
        yield node
    for part in parts:
        yield from untranslated(part)


def leaks(source):
    for node in ast.walk(ast.parse(source)):
        is_cause = isinstance(node, ast.Assign) and re.fullmatch("cause|advice|hint", ast.unparse(node.targets[0]))
        is_sink = SINKS.fullmatch(called(node)) and called(node) not in FOR_DEVELOPERS
        for each in untranslated(node) if is_sink or is_cause or isinstance(node, ast.Yield) else ():
            # The words of another program's error are put into a message as they are.
            if not (is_cause and called(each) == "str"):
                yield each.lineno


@pytest.mark.parametrize(
    "line",
    [
        'findings.fault(place, f"row {row} is empty")',
        'raise BrakeError("no wagons" if empty else _("too long"))',
        'say(_("Wrote it.") + advice)',
        "findings.warn(place, str(error))",
        'cause = "is not used"',
    ],
)
def test_the_search_for_untranslated_messages_finds_them(line):
    assert list(leaks(line))


def test_no_message_goes_out_untranslated():
    files = [sorted(ROOT.glob(pattern)) for pattern in SPEAKING_FILES]
    assert all(files)
    assert [(path.name, line) for each in files for path in each for line in leaks(path.read_text("utf-8"))] == []


def test_the_catalogues_see_every_text_that_the_source_translates():
    """Babel reads tokens, and loses the rest of a file after a variable that is called `later`."""
    seen = {text if isinstance(text, str) else text[0] for _, text in source_texts()}
    texts = {
        node.args[called(node) == "pgettext"]
        for layer in ("engine", "models", "reports", "pipelines", "tyaga")
        for path in (ROOT / layer).rglob("*.py")
        if "tyaga.engine.language.messages" in (source := path.read_text("utf-8"))
        for node in ast.walk(ast.parse(source))
        if called(node) in TRANSLATING
    }
    assert {each.value for each in texts if isinstance(each, ast.Constant)} - seen == set()


def test_every_command_takes_a_language():
    def commands(group):
        for name, each in group.commands.items():
            yield from commands(each) if hasattr(each, "commands") else [(name, each)]

    groups = get_command(app).commands
    own = [
        (name, groups[name])
        for name in ["history", "sheets", "diff", "approve", "export", "norms", "audit", "compare", "import"]
    ]
    own += [each for name in ("brake", "stock", "edition") for each in commands(groups[name])]
    assert [name for name, each in own if "lang" not in {option.name for option in each.params}] == []


class Sized(Value):
    name: str = Field("a", min_length=1, max_length=2)
    share: float = Field(0.5, lt=0.75, le=1e6)


@pytest.mark.parametrize("wrong", ["text", -1, 1.5, 1e9, True, [], [[1]], [[1, 2, 3]], {}, {"points": []}, None])
def test_pydantic_complains_in_its_own_english_and_in_russian(wrong):
    document = dict(builtin_documents()["ТЭ3"])
    trials = [(Locomotive, {**document, key: wrong}) for key in Locomotive.model_fields]
    trials += [(Locomotive, {**document, "force_kgf": {"points": wrong}}), (Sized, {"name": wrong, "share": wrong})]
    errors = []
    for model, trial in trials:
        try:
            model.model_validate_json(json.dumps(trial), strict=True)
        except ValidationError as error:
            errors += [each for each in error.errors() if each["type"] != "missing"]
    assert len(errors) > 5
    for error in errors:
        assert cause_of(error) == error["msg"].removeprefix("Value error, ").removeprefix("Input ")
        with speaking("ru"):
            assert re.search("[а-я]", spoken(cause_of(error))), error


def faulty(tmp_path):
    library = Folder(tmp_path, SMALL)
    library.edit("profile.csv", "hill,2000,-3,", "hill,2000,5..{2},")
    library.edit("tasks.csv", "flat,ВЛ10,loaded", "flat,ВЛ10,loded")
    library.write("locomotives/own.toml", 'like = "ВЛ8"\nseries = "own"\nmass_t = -1\n')
    return library


@pytest.mark.parametrize(
    ("lang", "lines"),
    [
        (
            "ru",
            [
                "locomotives/own.toml, mass_t: должно быть больше 0 (задано -1)",
                'profile.csv, строка 3, grade_permille: "5..{2}" не является числом',
                "tasks.csv, строка 4, consist: нет состава «loded»; может быть, «loaded»?",
                "Отказ: 3 ошибки. Ничего не изменено.",
            ],
        ),
        (
            "uk",
            [
                "locomotives/own.toml, mass_t: має бути більше за 0 (задано -1)",
                'profile.csv, рядок 3, grade_permille: "5..{2}" не є числом',
                "tasks.csv, рядок 4, consist: немає складу «loded»; можливо, «loaded»?",
                "Відмова: 3 помилки. Нічого не змінено.",
            ],
        ),
    ],
)
def test_a_faulty_library_is_refused_in_the_chosen_language(tmp_path, lang, lines):
    library = faulty(tmp_path)
    assert library.command("compare", library.path, "ВЛ10", "--lang", lang, status=2).output.splitlines() == lines


def test_a_fault_keeps_its_translation_on_the_way_from_another_process(tmp_path):
    with pytest.raises(LibraryError) as caught:
        read_library(faulty(tmp_path).path)
    fault = pickle.loads(pickle.dumps(caught.value.faults[-1]))
    with speaking("uk"):
        assert "немає складу «loded»; можливо, «loaded»?" in str(fault)


def test_a_calculation_is_the_same_in_every_language(tmp_path):
    library = faulty(tmp_path)
    library.edit("tasks.csv", "loded", "loaded")
    output = library.run("--keep-going", "--lang", "uk", status=1).output
    assert "profile.csv, рядок 3" in output and "Напрямок" in output and "бібліотека: 1/1" in output
    message = library.table("totals", task="T1")[0]["message"]
    assert message == 'profile.csv, row 3, grade_permille: "5..{2}" is not a number'
    assert "Nothing changed" in library.run("--keep-going", status=1).output


def test_the_desk_answers_in_the_chosen_language_and_json_in_english():
    question = ("brake", "certificate", "--descent", 8, "--locomotive", "ВЛ10", "--wagons")
    for wagons, lang, counted in (
        (21, "ru", "21 вагон;"),
        (23, "ru", "23 вагона;"),
        (11, "uk", "11 вагонів;"),
        (22, "uk", "22 вагони;"),
    ):
        output = tyaga(*question, f"{wagons}x80", "--lang", lang).output
        assert counted in output and not re.search("[a-z]{2,} [a-z]{2,}", output)
    unit = ("brake", "distance", "--locomotive", "ЭР2", "--speed", 80, "--grade", 0, "--json")
    assert "The unit has" in tyaga(*unit, "--lang", "ru").output
    assert tyaga(*question, "5x80:irn", "--lang", "uk").output.endswith("можливо, «iron»?\n")


def test_the_desk_renders_in_the_look_of_its_library(tmp_path):
    library = Folder(tmp_path, {"settings.toml": '[documents]\nlang = "uk"\norganisation = "Приклад"\n'})
    question = ("brake", "certificate", "--descent", 8, "--wagons", "50x80", "--pdf", "--library", library.path)
    assert "Written:" in library.command(*question).output
    text = pdf_text(library.out / "desk" / "certificate.pdf")
    assert "Приклад" in text and "гальм" in text


def test_a_locomotive_with_faults_under_an_earlier_edition_is_not_judged_by_the_catalogue(tmp_path):
    library = Folder(
        tmp_path,
        {
            **SMALL,
            "settings.toml": 'edition = "later"\n',
            "editions/later.toml": 'extends = "ptr-1985"\norder = "made up"\nvalid_from = 2026-07-01\n'
            "[resistance.formulas.own.jointed]\npowered_kgf_t = [3, 0.02, 0.0004]\n"
            "coasting_kgf_t = [4, 0.02, 0.0005]\n",
            "locomotives/vl10.toml": 'like = "ВЛ10"\nresistance = "own"\n',
            "trips.csv": "trip,date,section,direction,locomotive,consist,mass_t,energy_kwh\n"
            "early,2026-06-30,flat,forward,ВЛ10,loaded,3000,400\nundated,soon,flat,forward,ВЛ10,loaded,3000,400\n",
        },
    )
    audit = ("audit", library.path, "--no-sheets", "--jobs", 1)
    assert 'resistance: under the edition "ptr-1985", there is no' in library.command(*audit, status=2).output

    output = library.command(*audit, "--keep-going", "--lang", "ru", status=1).output
    assert "по редакции «ptr-1985»" in output and "строка 2: нет локомотива «ВЛ10»" in output
    assert 'date: "soon" не является датой' in output
    early, undated = read_csv(library.out / "tables" / "audit.csv")
    assert (early["norm"], early["reason"]) == ("", 'there is no sound locomotive "ВЛ10"')
    assert undated["reason"].startswith('date: "soon" is not a date')
