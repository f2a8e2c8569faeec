"""The files that `tyaga brake` writes: a certificate, and nomograms. The PDF stack is loaded only for a PDF."""

from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

from tyaga.engine.braking.certificate import Certificate
from tyaga.engine.braking.nomogram import Nomogram
from tyaga.engine.braking.stopping import Braking
from tyaga.engine.braking.wagons import Wagons
from tyaga.engine.edition import Edition
from tyaga.engine.values import digest
from tyaga.reports.brakes.words import TERMS
from tyaga.reports.files.csv_files import csv_writer
from tyaga.reports.files.output_folder import OutputFolder, file_stems

_NOMOGRAM_COLUMNS = ("grade_permille", "speed_kmh", "brake_ratio", "distance_m")


def _html(template: str, edition: Edition, inputs: Sequence[object], **values: Any) -> str:
    from tyaga.reports.printing.pdf import render_html

    fingerprint = digest(edition.fingerprint(), [repr(each) for each in inputs])
    return render_html(
        f"brakes/{template}.html",
        terms=TERMS,
        release=version("tyaga"),
        edition=edition,
        fingerprint=fingerprint,
        **values,
    )


def _pdf(html: str) -> bytes:
    from tyaga.reports.printing.pdf import html_to_pdf

    return html_to_pdf(html)


def certificate_html(
    certificate: Certificate, series: Sequence[str], train: str, station: str, edition: Edition
) -> str:
    inputs = (certificate, *series, train, station)
    return _html("certificate", edition, inputs, found=certificate, series=series, train=train, station=station)


def nomograms_html(
    nomograms: Sequence[Nomogram], braking: Braking, consist: Sequence[Wagons], series: Sequence[str]
) -> str:
    from tyaga.reports.brakes.nomogram_chart import nomogram_chart

    charts = [nomogram_chart(each, 4.9) for each in nomograms]
    inputs = (*nomograms, *consist, *series, braking.application, braking.brakes.control)
    return _html(
        "nomograms", braking.brakes.edition, inputs, charts=charts, braking=braking, consist=consist, series=series
    )


def write_certificate(
    out: Path, certificate: Certificate, series: Sequence[str], train: str, station: str, edition: Edition
) -> Path:
    pdf = _pdf(certificate_html(certificate, series, train, station, edition))
    name = f"desk/certificate{'-' + file_stems([train])[train] if train else ''}.pdf"
    with OutputFolder(out) as output, output.writing(name, "") as path:
        path.write_bytes(pdf)
    return out / name


def write_nomograms(
    out: Path,
    nomograms: Sequence[Nomogram],
    braking: Braking,
    consist: Sequence[Wagons],
    series: Sequence[str],
    *,
    sheet: bool,
) -> list[Path]:
    """The table, and the sheet if it is asked for. An older sheet does not stay beside a newer table."""
    table, pdf_name = "desk/nomograms.csv", "desk/nomograms.pdf"
    pdf = _pdf(nomograms_html(nomograms, braking, consist, series)) if sheet else b""
    with OutputFolder(out) as output:
        (out / pdf_name).unlink(missing_ok=True)
        with output.writing(table, "") as path, csv_writer(path, _NOMOGRAM_COLUMNS) as write:
            write(
                dict(zip(_NOMOGRAM_COLUMNS, (each.grade_permille, speed_kmh, ratio, distance_m), strict=True))
                for each in nomograms
                for speed_kmh, distances_m in zip(each.speeds_kmh, each.distances_m, strict=True)
                for ratio, distance_m in zip(each.ratios, distances_m, strict=True)
            )
        if sheet:
            with output.writing(pdf_name, "") as path:
                path.write_bytes(pdf)
    return [out / table, *([out / pdf_name] if sheet else [])]
