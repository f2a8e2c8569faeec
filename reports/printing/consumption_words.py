"""The words of norm tables, audits and driving cards, in the language now spoken."""

from tyaga.engine.language import pgettext


def words() -> dict[str, dict[str, str]]:
    return {
        "medium": {"fuel_kg": pgettext("medium", "kg"), "energy_kwh": pgettext("medium", "kWh")},
        "depot_rate": {
            "outing_kwh": pgettext("depot_rate", "running on station tracks, kWh for each outing from the depot"),
            "daily_kwh": pgettext("depot_rate", "shunting in the depot, kWh a day"),
            "shunting_kwh_h": pgettext("depot_rate", "shunting with wagons, kWh an hour"),
            "station_kg_min": pgettext("depot_rate", "running on station and depot tracks, kg/min for each diesel"),
        },
        "card_mode": {
            "traction": pgettext("card_mode", "full power"),
            "part_power": pgettext("card_mode", "hold the speed under power"),
            "coasting": pgettext("card_mode", "coasting"),
            "regulating": pgettext("card_mode", "regulating braking"),
            "braking": pgettext("card_mode", "braking"),
            "standing": pgettext("card_mode", "dwell"),
        },
        "flag": {
            "high": pgettext("flag", "excess consumption"),
            "low": pgettext("flag", "suspiciously low consumption"),
            "decimal_point": pgettext("flag", "decimal point probably misplaced"),
            "unjudged": pgettext("flag", "not judged"),
        },
        "cause": {
            "bad_cell": pgettext("cause", "fault in the row"),
            "conflict": pgettext("cause", "trip repeated with other data"),
            "no_section": pgettext("cause", "no such section"),
            "no_locomotive": pgettext("cause", "no such locomotive"),
            "no_consist": pgettext("cause", "unknown consist"),
            "no_table": pgettext("cause", "the norm cannot be computed"),
            "no_actual": pgettext("cause", "no consumption given"),
            "off_table": pgettext("cause", "train outside the norm table"),
        },
        "finding": {
            "norm": pgettext("finding", "norm"),
            "unit": pgettext("finding", "locomotive"),
            "crew": pgettext("finding", "crew"),
        },
        "summed_by": {
            "all": pgettext("summed_by", "Total"),
            "section": pgettext("summed_by", "By section"),
            "series": pgettext("summed_by", "By series"),
            "unit": pgettext("summed_by", "By locomotive"),
            "crew": pgettext("summed_by", "By crew"),
            "depot": pgettext("summed_by", "By depot"),
            "month": pgettext("summed_by", "By month"),
        },
    }
