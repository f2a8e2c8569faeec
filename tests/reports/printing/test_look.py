"""The frame of every document: its language, a railway's own title block and styles, and PDF/A."""

import base64
import datetime
import io
import os
import subprocess
import sys
from types import SimpleNamespace

import pytest
from PIL import Image
from pypdf import PdfReader

from tyaga.models.schema.looks import Look
from tyaga.pipelines.reading.faults import Findings
from tyaga.pipelines.reading.settings.file import read_settings
from tyaga.pipelines.reading.settings.looks import read_look
from tyaga.reports.printing.errors import RendererMissingError
from tyaga.reports.printing.look import looking
from tyaga.reports.printing.pdf import html_to_pdf, render_html
from tyaga.reports.printing.stamp import Stamp

HOSTILE = "<b>{{7*7}}</b>"


def frame(look):
    values = {
        "stamp": Stamp(7, datetime.datetime(2027, 1, 31, 9, 5), "1.0", None),
        "case": SimpleNamespace(edition=SimpleNamespace(name="ptr-1985")),
        "results": [SimpleNamespace(entry=SimpleNamespace(result_key="0123456789abcdef"))],
    }
    with looking(look):
        return render_html("stamped.html", **values).replace("</body>", '<p class="new-page">second</p></body>')


def pages(look):
    reader = PdfReader(io.BytesIO(html_to_pdf(frame(look))))
    return [" ".join(page.extract_text().split()) for page in reader.pages]


def read(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text, "utf-8")
    findings = Findings()
    return read_look(folder, read_settings(folder, findings), findings), [str(each) for each in findings.faults]


def logo():
    image = io.BytesIO()
    Image.new("RGB", (3, 2), "red").save(image, "png")
    return "data:image/png;base64," + base64.b64encode(image.getvalue()).decode()


@pytest.mark.parametrize(
    ("lang", "texts"),
    [
        ("ru", ("Лист 2 из 2", "ПРОЕКТ — не утверждено", "Расчёт № 7 · нормативы ptr-1985")),
        ("uk", ("Аркуш 2 з 2", "ПРОЄКТ — не затверджено", "Розрахунок № 7 · нормативи ptr-1985")),
        ("en", ("Sheet 2 of 2", "DRAFT — not approved", "Calculation No. 7 · edition ptr-1985")),
    ],
)
def test_every_page_is_framed_in_its_language(lang, texts):
    first, second = pages(Look(lang=lang, organisation=HOSTILE))
    assert HOSTILE in first
    assert [text for text in (*texts, "0123456789") if text not in second] == []


def test_own_title_block_and_styles_apply_and_the_running_heads_stay(tmp_path):
    look, faults = read(
        tmp_path,
        {
            "settings.toml": f'[documents]\nlang = "en"\ntimetable_year = 2027\norganisation = "{HOSTILE}"\n'
            'signatories = [{position = "Head of depot"}]',
            "documents/title_block.html": f'<img src="{logo()}"><svg width="9" height="9"><circle r="4"/></svg>\n'
            "<p>{{ organisation }}, {{ timetable_year }}{% for each in signatories %}, {{ each.position }}{% endfor %}"
            "{% if approver %}{{ approver.name }}{% endif %}</p>{{ stamp }}",
            "documents/style.css": "div:not(.title-block) { display: none !important }\n"
            'h1::after { content: " </style> copy" }',
        },
    )
    assert faults == []
    first, second = pages(look)
    assert f"{HOSTILE}, 2027, Head of depot DRAFT </style> copy" in first
    for page in (first, second):
        assert "DRAFT — not approved" in page
        assert "Calculation No. 7 · edition ptr-1985 · tyaga 1.0 · input fingerprint 0123456789" in page
    (picture,) = PdfReader(io.BytesIO(html_to_pdf(frame(look)))).pages[0].images
    assert picture.image.size == (3, 2)
    assert picture.indirect_reference.get_object()["/Interpolate"].value is False


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("title_block.html", "{{ organization }}", 'there is no variable "organization"'),
        ("title_block.html", "{% if order %}", "cannot be read as a template"),
        ("title_block.html", "{{ approver.name }}", "cannot be filled in"),
        ("title_block.html", "{{ order.__class__ }}", "cannot be filled in"),
        ("title_block.html", "{{ order | safe }}", "cannot be read as a template"),
        ("title_block.html", '{% include "page.html" %}', "include cannot be used"),
        ("title_block.html", '{% if order %}<img src="logo.png">{% endif %}', 'fetches nothing, so "logo.png"'),
        ("title_block.html", '<p style="background: url(file:///logo.png)"></p>', "fetches nothing"),
        ("title_block.html", '<img src="data:image/png;base64,AAAA">', "cannot be printed"),
        ("title_block.html", '<div id="status"></div>', "running heads"),
        ("title_block.html", "<script>1</script>", "<script> cannot be used"),
        ("title_block.html", "<div>", "<div> is not closed"),
        ("title_block.html", "<!-- old", "is not closed"),
        ("style.css", "h1 { colour: red }", "colour"),
        ("style.css", "h1 { color: red", "is not closed"),
        ("style.css", '@import "other.css";', "@import cannot be used"),
        ("style.css", 'h1 { background: url("logo.png") }', "fetches nothing"),
        ("style.css", "#status { display: none }", "running heads"),
        ("style.css", "@page { @bottom-left { content: none } }", "running heads"),
    ],
)
def test_a_faulty_file_is_refused_with_its_line(tmp_path, name, text, cause):
    (fault,) = read(tmp_path, {f"documents/{name}": f"\n\n{text}"})[1]
    assert fault.startswith(f"documents/{name}, line 3: ")
    assert cause in fault


def test_a_fault_that_only_one_document_meets_stops_with_its_line():
    look = Look(lang="en", title_block='\n{% if "DRAFT" in status %}{{ approver.name }}{% endif %}')
    with pytest.raises(RendererMissingError, match=r"title_block\.html, line 2: cannot be filled in"):
        frame(look)


def test_a_document_declares_pdf_a_and_embeds_its_fonts():
    """What ISO 19005-2 asks of the file as a whole: clauses 6.1.3, 6.2.3, 6.2.11 and 6.6.4."""
    reader = PdfReader(io.BytesIO(html_to_pdf(frame(Look()))))
    root = reader.trailer["/Root"]
    assert (reader.xmp_metadata.pdfaid_part, reader.xmp_metadata.pdfaid_conformance) == ("2", "U")
    assert (len(reader.trailer["/ID"]), root["/Lang"]) == (2, "ru")
    assert root["/OutputIntents"][0]["/DestOutputProfile"].get_data()[36:40] == b"acsp"
    fonts = [font.get_object() for font in reader.pages[0]["/Resources"]["/Font"].values()]
    assert len(fonts) == 2
    for font in fonts:
        assert "/ToUnicode" in font
        assert "/FontFile2" in font["/DescendantFonts"][0]["/FontDescriptor"]


def test_another_process_with_another_clock_gives_the_same_bytes():
    html_to_pdf("<h1>Что-то другое, набранное раньше</h1>")
    html = frame(Look(lang="uk"))
    script = (
        "import sys; from tyaga.reports.printing.pdf import html_to_pdf;"
        "sys.stdout.buffer.write(html_to_pdf(sys.stdin.buffer.read().decode()))"
    )
    environment = {**os.environ, "PYTHONHASHSEED": "7", "TZ": "Pacific/Kiritimati", "SOURCE_DATE_EPOCH": "1"}
    other = subprocess.run(
        [sys.executable, "-c", script], input=html.encode(), env=environment, capture_output=True, check=True
    )
    assert other.stdout == html_to_pdf(html)
