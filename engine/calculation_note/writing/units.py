"""The units of a note, and what a formula needs to hold in kilonewtons as well as in the Rules' own."""

from dataclasses import dataclass

from tyaga.engine.calculation_note.writing.expressions import Term, figure
from tyaga.engine.language import later
from tyaga.engine.values import NEWTONS_PER_KGF


@dataclass(frozen=True)
class Unit:
    name: str
    decimals: int
    """The fewest of a computed figure."""
    scale: float = 1.0
    """From the engine's unit."""


COUNT = Unit("", 0)
FACTOR = Unit("", 3)
PER_CENT = Unit("%", 1)
PERMILLE = Unit("‰", 2)
CELSIUS = Unit("°C", 1)
TONNES = Unit(later("t"), 0)
AXLE_TONNES = Unit(later("t"), 2)
METRES = Unit(later("m"), 0)
FINE_METRES = Unit(later("m"), 1)
METRE_PERMILLE = Unit(later("m·‰"), 0)
MILLIMETRES = Unit(later("mm"), 0)
SQUARE_METRES = Unit(later("m²"), 0)
KILOMETRES = Unit(later("km"), 2)
KMH = Unit(later("km/h"), 1)
SECONDS = Unit(later("s"), 2)
MINUTES = Unit(later("min"), 2)
AMPERES = Unit(later("A"), 0)
VOLTS = Unit(later("V"), 0)
KWH = Unit(later("kWh"), 1)
KWH_PER_MIN = Unit(later("kWh/min"), 2)
KILOGRAMS = Unit(later("kg"), 1)
KG_PER_MIN = Unit(later("kg/min"), 2)
KG_PER_KWH = Unit(later("kg/kWh"), 3)
KG_PER_M2H = Unit(later("kg/(m²·h)"), 0)
WH_PER_TKM = Unit(later("Wh/(t·km)"), 1)
KG_PER_1E4TKM = Unit(later("kg/(10⁴ t·km)"), 1)

G = figure("g", NEWTONS_PER_KGF)


class Forces:
    """A kgf on a tonne is a newton on a kilonewton of weight: specific forces are the same figures in both."""

    def __init__(self, *, kilonewtons: bool) -> None:
        self.kilonewtons = kilonewtons
        self.force = Unit(later("kN"), 2, NEWTONS_PER_KGF / 1000) if kilonewtons else Unit(later("kgf"), 0)
        self.shoe_force = Unit(later("kN"), 1, NEWTONS_PER_KGF) if kilonewtons else Unit(later("tf"), 1)
        self.specific = Unit(later("N/kN") if kilonewtons else later("kgf/t"), 2)

    def pull(self, force: Term) -> Term:
        """A force in the unit of a specific force's numerator."""
        return 1000 * force if self.kilonewtons else force

    def weight(self, mass: Term) -> Term:
        """A mass in the unit of a specific force's denominator, which is that of a shoe force too."""
        return mass * G if self.kilonewtons else mass

    def drag(self, mass: Term, specific: Term) -> Term:
        """The force that a specific force comes to on a mass."""
        return mass * G * specific / 1000 if self.kilonewtons else mass * specific

    def grip(self, mass: Term, coefficient: Term) -> Term:
        """The force that a coefficient of adhesion gives a mass."""
        return coefficient * mass * G if self.kilonewtons else 1000 * coefficient * mass

    def in_tf(self, shoe_force: Term) -> Term:
        return shoe_force / G if self.kilonewtons else shoe_force
