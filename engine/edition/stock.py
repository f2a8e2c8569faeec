"""Norms of the rolling stock: resistance (§1.2), adhesion (§2.1.2, §3.1.2), and amended ratings."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from tyaga.engine.edition.tabular import Polynomial, Table
from tyaga.engine.language.messages import _
from tyaga.engine.values import NonNegative, Positive, Value
from tyaga.engine.values.parsing import suggestion

Track = Literal["jointed", "welded"]
Gauge = Literal[750, 1067, 1520]
BROAD_GAUGE_MM: Gauge = 1520


class LocomotiveResistance(Value):
    powered_kgf_t: Polynomial
    coasting_kgf_t: Polynomial
    per_car_kgf_t: Polynomial = (0.0,)
    """Of a multiple unit: added to both, divided by its cars (formula 27)."""
    transmission_kgf_t: Polynomial = (0.0,)
    """Of a multiple unit: added in coasting, times its share of motor cars (formula 29)."""


class WagonFormula(Value):
    """w″ = base(v) + axle(v) / q0."""

    base_kgf_t: Polynomial
    axle_kgf: Polynomial = (0.0,)


class WagonResistance(Value):
    loaded: WagonFormula
    empty: WagonFormula | None = None
    """Without it, `loaded` holds at any axle load."""


class StartingResistance(Value):
    """w = axle_kgf / (q0 + offset_t)."""

    axle_kgf: Positive
    offset_t: NonNegative


class WagonKind(Value):
    """A kind with formulas of its own, or a model that runs `like` such a kind."""

    like: str | None = None
    title: str = ""
    axles: Annotated[int, Field(gt=0)]
    length_m: Positive | None = None
    """Without it, a consist must give the length."""
    bearings: Literal["roller", "plain"] = "roller"
    service: Literal["freight", "passenger"] = "freight"
    gauge_mm: Gauge = BROAD_GAUGE_MM
    tare_t: Positive | None = None
    capacity_t: Positive | None = None
    speed_kmh: Positive | None = None
    jointed: WagonResistance | None = None
    welded: WagonResistance | None = None
    """Without it, the formulas of jointed track hold, which give more resistance."""


def _with_likenesses(kinds: dict[str, WagonKind]) -> dict[str, WagonKind]:
    """Each model with what it does not state taken from its kind. Formulas stay with the kind, to be amended once."""
    bases = {name: kind for name, kind in kinds.items() if kind.like is None}
    filled = dict(kinds)
    for name, kind in kinds.items():
        if kind.like is None:
            if kind.jointed is None:
                raise ValueError(
                    _('"{name}" needs formulas under jointed, or like with the kind whose formulas it has', name=name)
                )
        elif kind.like not in bases:
            raise ValueError(
                _(
                    '"{name}" is like "{like}", which is no kind; {hint}',
                    name=name,
                    like=kind.like,
                    hint=suggestion(kind.like, bases),
                )
            )
        elif kind.jointed or kind.welded:
            raise ValueError(_('"{name}" has both like and formulas of its own', name=name))
        else:
            unstated = {"length_m", "bearings", "service", "gauge_mm"} - kind.model_fields_set
            filled[name] = kind.replace(**{field: getattr(bases[kind.like], field) for field in unstated})
    return filled


Wagons = Annotated[dict[str, WagonKind], AfterValidator(_with_likenesses)]


class LocomotiveTracks(Value):
    jointed: LocomotiveResistance
    welded: LocomotiveResistance | None = None
    """Without it, the formulas of jointed track hold."""


class Bearings(Value):
    roller: StartingResistance
    plain: StartingResistance


class CurveResistance(Value):
    radius_factor_kgf_t: NonNegative
    angle_factor_kgf_t: NonNegative


class Cant(Value):
    """w = radius_factor / R + acceleration_factor · |τ|, with τ the acceleration that the cant leaves unbalanced."""

    radius_factor_kgf_t: NonNegative
    acceleration_factor_kgf_t: NonNegative
    wheel_spacing_mm: Positive


class Generators(Value):
    """w = factor · kW / (q0 · v), from from_kmh up."""

    factor_kgf: NonNegative
    service_kw: NonNegative
    air_conditioning_kw: NonNegative
    from_kmh: Positive


class Resistance(Value):
    hold_below_kmh: NonNegative
    empty_axle_t: Positive
    locomotive: LocomotiveTracks
    formulas: dict[str, LocomotiveTracks] = Field(default_factory=dict)
    """For the series that name one."""
    starting: Bearings
    curve: CurveResistance
    curve_750: CurveResistance
    curve_1067: CurveResistance
    cant: Cant
    generators: Generators


class AdhesionFormula(Value):
    """ψ = a + b / (c + d·v) − e·v."""

    a: float
    b: float
    c: Positive
    d: NonNegative
    e: float = 0.0


class TightCurves(Value):
    """K = (a + b·R) / (c + d·R) for radii below radius_m."""

    radius_m: Positive
    a: NonNegative
    b: NonNegative
    c: Positive
    d: NonNegative


class Adhesion(Value):
    tolerance: NonNegative
    transition_factor: Annotated[float, Field(ge=1)] = 1.0
    """A weaker field is taken once its force has fallen to this many times the limit."""
    formulas: dict[str, AdhesionFormula]
    electric_curves: TightCurves
    diesel_curves: TightCurves
    curves_1067: TightCurves
    curves_750: Table
    """K against the radius; wider curves than the last row cost nothing."""


class Ratings(Value):
    """What an edition changes in a locomotive."""

    mass_t: Positive | None = None
    top_speed_kmh: Positive | None = None
    design_speed_kmh: Positive | None = None
    design_force_kgf: Positive | None = None
    starting_force_kgf: Positive | None = None
    auxiliary_kwh_min: NonNegative | None = None
    idle_fuel_kg_min: NonNegative | None = None
