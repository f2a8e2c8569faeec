"""Each check fires on the slip that it is there for. The catalogue's sweep shows that none fires without one."""

import pytest

from tests.cases import PTR, locomotive
from tests.libraries import tyaga
from tyaga.engine.stock.catalogue import builtin_locomotives
from tyaga.engine.stock.plausibility import doubts
from tyaga.engine.values.curve import Curve

VL10, M62, VL82 = map(locomotive, ("ВЛ10", "2М62", "ВЛ82"))
NOTCH = VL10.notches["П-ОП1"]


def misprinted(curve, old, new):
    return curve.replace(points=[(speed, new if value == old else value) for speed, value in curve.points])


@pytest.mark.parametrize(
    ("engine", "changes", "key", "words"),
    [
        # The Rules' own misprints, in figures 4.2 and 4.43.
        (VL10, {"force_kgf": misprinted(VL10.force_kgf, 62600, 82600)}, "force_kgf", "adhesion formula"),
        (VL10, {"line_current_a": misprinted(VL10.line_current_a, 1870, 1670)}, "line_current_a", "of 1.02 at 70"),
        (VL10, {"starting_force_kgf": 614}, "starting_force_kgf", "kilonewtons"),
        (VL10, {"starting_force_kgf": 56000}, "starting_force_kgf", "the curve has 62600"),
        (VL10, {"starting_force_kgf": 30000}, "design_force_kgf", "above the starting force"),
        (VL10, {"design_speed_kmh": 64.7}, "design_force_kgf", "the curve has"),
        (VL10, {"design_force_kgf": 32000}, "design_force_kgf", "the curve has 46000"),
        (VL10, {"adhesive_mass_t": 284}, "adhesive_mass_t", "more than the whole mass"),
        (VL10, {"power_kw": 2680}, "force_kgf", "of power_kw"),
        (VL10, {"power_kw": None, "mass_t": 18.4}, "force_kgf", "too much for 18.4 t"),
        (VL10, {"top_speed_kmh": 120}, "force_kgf", "ends at 100"),
        (VL10, {"force_kgf": Curve(points=VL10.force_kgf.points[2:])}, "force_kgf", "begins at 10"),
        (VL10, {"line_current_a": VL10.line_current_a.scaled(2)}, "line_current_a", "efficiency of 0.45"),
        (VL10, {"motor_current_a": VL10.motor_current_a.up_to(60)}, "motor_current_a", "ends at 60"),
        (VL10, {"notches": {"b": NOTCH, "a": VL10.notches["П-ПП"]}}, "notches.a", "rising order"),
        (VL10, {"notches": {"a": NOTCH.replace(line_current_a=NOTCH.motor_current_a)}}, "notches.a.line_current_a", ""),
        (
            VL10,
            {"electric_brake": VL10.electric_brake.replace(force_kgf=VL10.electric_brake.force_kgf.scaled(0.8))},
            "electric_brake.line_current_a",
            "returns more power",
        ),
        (
            VL10,
            {"motor": VL10.motor.replace(steady_overheat_c=misprinted(VL10.motor.steady_overheat_c, 90, 9))},
            "motor.steady_overheat_c",
            "falls",
        ),
        (M62, {"fuel_kg_min": M62.fuel_kg_min.scaled(60)}, "fuel_kg_min", "kg for a kWh"),
        (VL10, {"shoe_force_tf": 14}, "shoe_force_tf", "7.6 tf on 100 t"),
        (VL10, {"shoe_force_tf": 1099}, "shoe_force_tf", "in tf"),
        (VL10, {"braked_axles": 1}, "shoe_force_tf", "112.0 tf on each"),
        (locomotive("ЭР2"), {"shoe_force_tf": 10, "braked_axles": None}, "shoe_force_tf", "all the axles together"),
        (M62, {"power_kw": 1470}, "force_kgf", "of power_kw"),
        (VL82, {"on_ac": VL82.on_ac.replace(line_current_a=VL82.line_current_a)}, "on_ac.line_current_a", ""),
    ],
)
def test_a_slip_is_found(engine, changes, key, words):
    assert [cause for found, cause in doubts(engine.replace(**changes), PTR) if found == key and words in cause]


def test_the_shoe_force_of_one_axle_is_doubted_in_every_series():
    braked = [each for each in builtin_locomotives().values() if each.shoe_force_tf]
    slips = [each.replace(shoe_force_tf=each.shoe_force_tf / each.braked_axles) for each in braked]
    assert slips and [each.series for each in slips if "shoe_force_tf" not in dict(doubts(each, PTR))] == []


def test_check_and_run_warn_of_brakes_that_no_train_has(library):
    library.write("locomotives/unit.toml", 'like = "ЭР2"\nseries = "own"\nshoe_force_tf = 9\n')
    library.write(
        "consists.csv",
        "consist,wagon,gross_t,brake_ratio\n"
        "loaded,freight-4-roller,80,0.33\nweak,freight-4-roller,80,0.033\nstrong,freight-4-roller,80,1.33\n",
    )
    for output in (tyaga("check", library.path).output, library.run().output):
        assert "locomotives/unit.toml, shoe_force_tf: makes 1.6 tf on 100 t" in output
        assert "row 3, brake_ratio: makes 3.3 tf" in output and "row 4, brake_ratio: makes 133.0 tf" in output
        assert "row 2, brake_ratio" not in output
