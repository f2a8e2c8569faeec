"""The words for the codes that notes quote, in the language now spoken."""

from tyaga.engine.language import pgettext


def terms() -> dict[str, dict[str, str]]:
    return {
        "power": {
            "dc": pgettext("power", "direct current"),
            "ac": pgettext("power", "alternating current"),
            "none": pgettext("power", "no contact line"),
        },
        "season": {"summer": pgettext("season", "summer"), "winter": pgettext("season", "winter")},
        "curve": {
            "force_kgf": pgettext("curve", "tractive force"),
            "stepped_force_kgf": pgettext("curve", "least force in a stepped start"),
            "line_current_a": pgettext("curve", "line current"),
            "rectified_current_a": pgettext("curve", "reduced rectified current"),
            "notch_current_a": pgettext("curve", "current of a notch below full power"),
            "fuel_kg_min": pgettext("curve", "fuel consumption"),
            "motor_current_a": pgettext("curve", "motor current"),
            "steady_overheat_c": pgettext("curve", "steady overheating"),
            "time_constant_min": pgettext("curve", "thermal time constant"),
            "design_point": pgettext("curve", "design point"),
            "boiler": pgettext("curve", "steam locomotive's water and fuel consumption"),
            "braking_force_kgf": pgettext("curve", "electric braking force"),
            "braking_current_a": pgettext("curve", "motor current in electric braking"),
            "returned_current_a": pgettext("curve", "regenerated current"),
            "motor": pgettext("curve", "thermal characteristics"),
            "idle_fuel_kg_min": pgettext("curve", "idling fuel consumption"),
            "auxiliary_kwh_min": pgettext("curve", "auxiliary consumption"),
        },
    }
