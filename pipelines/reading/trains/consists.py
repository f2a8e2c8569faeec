"""Consists from their rows."""

from decimal import Decimal

from tyaga.engine.edition import Edition
from tyaga.engine.edition.stock import BROAD_GAUGE_MM
from tyaga.engine.language.messages import _
from tyaga.engine.stock.consist import Consist, WagonGroup, axle_load_t
from tyaga.pipelines.reading.cells.spelling import Names
from tyaga.pipelines.reading.faults import Findings, Owner, Place
from tyaga.pipelines.reading.rows import WagonRow
from tyaga.pipelines.reading.rows.parsing import Parsed

_SHARE_SLACK = 0.011
"""Three thirds written as 0.33 still make a whole."""
_USUAL_AXLE_T = (3.0, 30.0)
_USUAL_BRAKE_RATIO = (0.1, 1.0)
"""From loaded wagons with composite shoes to empty ones with cast iron, with room to spare."""
_MOST_FOR_COMPOSITE = 0.25
"""Loaded wagons reach more only in cast-iron terms, where table 3 gives them about 0.33."""


def _shares(rows: list[tuple[Place, WagonRow]], owner: Owner, findings: Findings) -> list[float]:
    for place, row in rows if len(rows) > 1 else ():
        if row.share is None:
            findings.fault(place.at("share"), _("is empty, but the consist has several rows"), owner)
    shares = [row.share or 1.0 for _, row in rows]
    if abs(sum(shares) / 100 - 1) <= _SHARE_SLACK:
        shares = [float(Decimal(repr(share)) / 100) for share in shares]
    total = round(sum(shares), 9)
    if all(row.share for _, row in rows) and abs(total - 1) > _SHARE_SLACK:
        cause = _('the shares of "{consist}" add up to {total:g}, not to 1 or 100', consist=owner[1], total=total)
        findings.fault(rows[-1][0].at("share"), cause, owner)
    # Shares that already make a whole stay as they are, so an exported consist loads to the same bits.
    return [min(share if abs(total - 1) < 1e-6 else share / total, 1.0) for share in shares]


def _brake_ratios(rows: list[tuple[Place, WagonRow]], owner: Owner, findings: Findings) -> list[float | None]:
    """A ratio written once is the whole consist's."""
    given = {(row.brake_ratio, row.shoes) for _, row in rows if row.brake_ratio}
    ratios = []
    for place, row in rows:
        shared = next(iter(given)) if len(given) == 1 else None
        if given and not row.brake_ratio and (shared is None or shared[1] != row.shoes):
            findings.fault(
                place.at("brake_ratio"), _("is empty, and the consist's other rows differ in ratio or shoes"), owner
            )
        ratios.append(row.brake_ratio or (shared[0] if shared else None))
    return ratios


def _check_length(place: Place, group: WagonGroup, edition: Edition, owner: Owner, findings: Findings) -> None:
    if not (group.length_m or edition.wagons[group.wagon].length_m):
        findings.fault(
            place.at("length_m"), _('is empty, and the norms give no length for "{wagon}"', wagon=group.wagon), owner
        )


def _warn_of_slips(place: Place, group: WagonGroup, edition: Edition, findings: Findings) -> None:
    load_t = axle_load_t(group, edition)
    lightest_t = _USUAL_AXLE_T[0] if edition.wagons[group.wagon].gauge_mm == BROAD_GAUGE_MM else 0.0
    if not lightest_t <= load_t <= _USUAL_AXLE_T[1]:
        findings.warn(
            place.at("gross_t"),
            _("makes {load_t:.3g} t on an axle; it should be a whole wagon's mass in t", load_t=load_t),
        )
    is_loaded = load_t > edition.resistance.empty_axle_t + edition.brakes.modes.composite_medium_over_t
    if group.brake_ratio and not _USUAL_BRAKE_RATIO[0] <= group.brake_ratio <= _USUAL_BRAKE_RATIO[1]:
        findings.warn(
            place.at("brake_ratio"),
            _(
                "makes {force:.1f} tf on 100 t; it should be the force of all the shoes over the mass, such as 0.33",
                force=100 * group.brake_ratio,
            ),
        )
    elif (
        group.shoes == "composite"
        and is_loaded
        and edition.wagons[group.wagon].service == "freight"
        and (group.brake_ratio or 0) > _MOST_FOR_COMPOSITE
    ):
        findings.warn(
            place.at("brake_ratio"),
            _(
                "{brake_ratio:g} on loaded wagons looks like a cast-iron equivalent, and with composite friction "
                "it overstates the brakes; if it is one, set shoes to iron",
                brake_ratio=group.brake_ratio,
            ),
        )


def build_consists(parsed: Parsed[WagonRow], edition: Edition, findings: Findings) -> dict[str, Consist]:
    """The sound consists."""
    consists, kinds = {}, Names(edition.wagons)
    for name, rows in parsed.rows.items():
        owner: Owner = ("consist", name)
        wagons = [kinds.find(row.wagon) for _, row in rows]
        for (place, row), wagon in zip(rows, wagons, strict=True):
            if wagon is None:
                hint = findings.hint(row.wagon, edition.wagons)
                findings.fault(
                    place.at("wagon"), _('there is no wagon kind "{wagon}"; {hint}', wagon=row.wagon, hint=hint), owner
                )
        if name in parsed.broken:
            continue
        shares, ratios, groups = _shares(rows, owner, findings), _brake_ratios(rows, owner, findings), []
        for (place, row), wagon, share, ratio in zip(rows, wagons, shares, ratios, strict=True):
            if wagon:
                own = {"wagon": wagon, "share": share, "brake_ratio": ratio}
                groups.append(WagonGroup(**row.fields_for(WagonGroup) | own))
                _check_length(place, groups[-1], edition, owner, findings)
                _warn_of_slips(place, groups[-1], edition, findings)
        if groups:
            consists[name] = Consist(**rows[0][1].fields_for(Consist), groups=tuple(groups))
    spoilt = findings.spoilt()
    return {name: consist for name, consist in consists.items() if ("consist", name) not in spoilt}
