"""The words for the codes of tasks, results and changes, in the language now spoken."""

from tyaga.engine.language import pgettext


def words() -> dict[str, dict[str, str]]:
    return {
        "generator": {
            "none": pgettext("generator", "no generator"),
            "service": pgettext("generator", "with an axle generator"),
            "air-conditioning": pgettext("generator", "with a generator and air conditioning"),
        },
        "electric_brake": {
            "regenerative": pgettext("electric_brake", "regenerative braking"),
            "rheostatic": pgettext("electric_brake", "rheostatic braking"),
        },
        "alternative": {
            "non_stop": pgettext("alternative", "non-stop"),
            "coasting": pgettext("alternative", "coasting up to limits"),
            "braking": pgettext("alternative", "braking up to limits"),
        },
        "direction": {"forward": pgettext("direction", "forward"), "back": pgettext("direction", "back")},
        "track": {"jointed": pgettext("track", "jointed"), "welded": pgettext("track", "welded")},
        "traction": {
            "dc": pgettext("traction", "DC electric locomotive"),
            "ac": pgettext("traction", "AC electric locomotive"),
            "diesel": pgettext("traction", "diesel locomotive"),
            "steam": pgettext("traction", "steam locomotive"),
        },
        "unit": {
            "dc": pgettext("unit", "DC multiple unit"),
            "ac": pgettext("unit", "AC multiple unit"),
            "diesel": pgettext("unit", "diesel multiple unit"),
        },
        "shoes": {"iron": pgettext("shoes", "cast iron"), "composite": pgettext("shoes", "composite")},
        "wagon": {
            "freight-4-roller": pgettext("wagon", "four-axle on roller bearings"),
            "freight-4-plain": pgettext("wagon", "four-axle on plain bearings"),
            "freight-6": pgettext("wagon", "six-axle"),
            "freight-8": pgettext("wagon", "eight-axle"),
            "reefer": pgettext("wagon", "refrigerator"),
            "passenger": pgettext("wagon", "all-metal passenger"),
            "freight-750-loaded": pgettext("wagon", "750 mm gauge freight, loaded"),
            "freight-750-empty": pgettext("wagon", "750 mm gauge freight, empty"),
            "passenger-750": pgettext("wagon", "750 mm gauge passenger P40"),
            "freight-1067": pgettext("wagon", "1067 mm gauge freight"),
            "freight-1067-regauged": pgettext("wagon", "1520 mm gauge freight on 1067 mm bogies"),
            "reefer-1067-loaded": pgettext("wagon", "1067 mm gauge ice-cooled, loaded"),
            "reefer-1067-empty": pgettext("wagon", "1067 mm gauge ice-cooled, empty"),
            "passenger-1067": pgettext("wagon", "1067 mm gauge passenger"),
        },
        "profile": {
            "straightened": pgettext("profile", "on the straightened profile"),
            "actual": pgettext("profile", "on the actual profile"),
            "distributed": pgettext("profile", "with the mass spread along the train"),
        },
        "winding": {"armature": pgettext("winding", "armature"), "poles": pgettext("winding", "pole")},
        "verdict": {
            "pass": pgettext("verdict", "pass"),
            "fail": pgettext("verdict", "overheats"),
            "unverified": pgettext("verdict", "unverified"),
            "not_required": pgettext("verdict", "not required"),
        },
        "limited_by": {
            "steady": pgettext("limited_by", "ruling grade"),
            "momentum": pgettext("limited_by", "momentum grades"),
            "starting": pgettext("limited_by", "starting"),
            "siding": pgettext("limited_by", "siding length"),
            "heating": pgettext("limited_by", "heating"),
        },
        "provenance": {
            "printed": pgettext("provenance", "from a printed table"),
            "corrected": pgettext("provenance", "from a printed table, corrected"),
            "secondary": pgettext("provenance", "from an unofficial source"),
            "derived": pgettext("provenance", "derived by calculation"),
            "user": pgettext("provenance", "given by the user"),
        },
        "figure": {
            "task": pgettext("figure", "Task"),
            "status": pgettext("figure", "Calculation"),
            "mass_norm_t": pgettext("figure", "Mass norm, t"),
            "limited_by": pgettext("figure", "Norm limited by"),
            "steady_mass_t": pgettext("figure", "Mass by formula 76, t"),
            "ruling_grade_permille": pgettext("figure", "Ruling grade, ‰"),
            "run_min": pgettext("figure", "Running time, min"),
            "start_min": pgettext("figure", "Start allowance, min"),
            "stop_min": pgettext("figure", "Stop allowance, min"),
            "energy_kwh": pgettext("figure", "Energy, kWh"),
            "regen_kwh": pgettext("figure", "Energy returned, kWh"),
            "fuel_kg": pgettext("figure", "Fuel, kg"),
            "water_kg": pgettext("figure", "Water, kg"),
            "peak_overheat_c": pgettext("figure", "Peak overheating, °C"),
            "heating": pgettext("figure", "Heating"),
        },
        "state": {
            "ok": pgettext("state", "computed"),
            "failed": pgettext("state", "failed"),
            "present": pgettext("state", "present"),
            "absent": pgettext("state", "absent"),
            "refused": pgettext("state", "refused"),
        },
        "crosses": {
            "timetable_minute": pgettext("crosses", "timetable minute"),
            "mass_step": pgettext("crosses", "mass step"),
        },
        "input": {
            "task": pgettext("input", "task"),
            "section": pgettext("input", "section"),
            "consist": pgettext("input", "consist"),
            "locomotive": pgettext("input", "locomotive"),
            "edition": pgettext("input", "edition"),
            "engine": pgettext("input", "program"),
        },
    }
