"""Whether worse conditions ever give a heavier norm, on generated sections. They are not railway data.

python benchmarks/worse.py [SECTIONS] [--first SEED]
"""

import argparse
import random
from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from tyaga.engine.cases.task import Case, Task
from tyaga.engine.mass_norm.search import mass_norm
from tyaga.engine.stock.catalogue import builtin_edition, builtin_locomotives
from tyaga.engine.stock.consist import Consist, WagonGroup
from tyaga.engine.track.section import Element, Limit, Section, Station, Voltage

SERIES = ("ВЛ8", "ВЛ10", "ВЛ11-3", "ВЛ80Т", "ВЛ80С", "2М62", "2ТЭ116", "2ТЭ10М")
FORCE_SHARE, MOST_MOVE = 0.99, 0.04


def drawn_case(seed: int) -> Case:
    """30 to 70 km of long or short elements, with curves, stations, limits and stops, and sidings that seldom bind."""
    draw = random.Random(seed)
    steepest, longest_m = draw.choice([5, 8, 8, 12, 16]), draw.choice([600, 1500, 3000, 6000])
    elements, grade, length_m = [Element(length_m=1400, grade_permille=0)], 0.0, draw.uniform(30e3, 70e3)
    while sum(each.length_m for each in elements) < length_m:
        grade = round(min(max(0.7 * grade + draw.gauss(0, 0.45 * steepest), -steepest), steepest), 1)
        radius_m = draw.choice([None] * 8 + [400, 700, 1200])
        own_m = draw.randrange(100, longest_m, 50)
        elements.append(Element(length_m=own_m, grade_permille=grade, curve_radius_m=radius_m))
    end_m, count = sum(each.length_m for each in elements), draw.randint(3, 6)
    inner_m = [round(end_m * (index + draw.uniform(-0.3, 0.3)) / count) for index in range(1, count)]
    stations = [Station(station=f"S{index}", position_m=at_m) for index, at_m in enumerate([700, *inner_m, end_m])]
    starts_m = [draw.randrange(int(end_m) - 1000) for _ in range(draw.randint(0, 3))]
    limits = [Limit(from_m=at_m, to_m=at_m + 800, speed_kmh=draw.choice([25, 40, 50, 60, 70])) for at_m in starts_m]
    speed_kmh, siding_m = draw.choice([60, 70, 80, 80, 90]), draw.choice([1550, 3000, 3000])
    section = Section(
        section="S", speed_kmh=speed_kmh, siding_m=siding_m, elements=elements, stations=stations, limits=limits
    )
    consist = Consist(consist="C", groups=[WagonGroup(wagon="freight-4-roller", gross_t=draw.choice([60, 84]))])
    stops = [each.station for each in stations[1:-1] if draw.random() < 0.2]
    task = Task(task="T", section="S", locomotive=draw.choice(SERIES), consist="C", stops=stops)
    return Case(task, "forward", section, builtin_locomotives()[task.locomotive], consist, builtin_edition())


def _on(case: Case, **changes: object) -> Case:
    return replace(case, section=case.section.replace(**changes))


def _with_element(case: Case, draw: random.Random, change: Callable[[Element], Element]) -> Case:
    """On one of the five climbs that rise most."""
    elements = list(case.section.elements)
    by_rise = sorted(range(len(elements)), key=lambda at: -elements[at].grade_permille * elements[at].length_m)
    index = draw.choice(by_rise[:5])
    elements[index] = change(elements[index])
    return _on(case, elements=elements)


def a_stop(case: Case, draw: random.Random) -> Case:
    station = draw.choice(case.section.stations[1:-1]).station
    return replace(case, task=case.task.replace(stops=sorted({*case.task.stops, station})))


def one_per_cent_less_force(case: Case, _draw: random.Random) -> Case:
    return replace(case, task=case.task.replace(power_share=FORCE_SHARE))


def less_force(case: Case, draw: random.Random) -> Case:
    return replace(case, task=case.task.replace(power_share=draw.choice([0.97, 0.95, 0.9, 0.8])))


def a_notch_voltage_or_height(case: Case, draw: random.Random) -> Case:
    locomotive = case.locomotive
    if locomotive.traction == "diesel":
        return _on(case, altitude_m=1000)
    if draw.random() < 0.5:
        return replace(case, task=case.task.replace(max_notch=draw.choice(list(locomotive.notches)[-7:])))
    voltage_v = draw.choice([0.8, 0.9]) * (3000 if locomotive.traction == "dc" else 25_000)
    return _on(case, voltages=[Voltage(from_m=0, to_m=case.section.bounds_m()[-1], voltage_v=voltage_v)])


def a_lower_line_speed(case: Case, draw: random.Random) -> Case:
    return _on(case, speed_kmh=case.section.speed_kmh - draw.choice([5, 10, 20, 35]))


def one_more_limit(case: Case, draw: random.Random) -> Case:
    from_m = draw.randrange(int(case.section.bounds_m()[-1]) - 3000)
    limit = Limit(from_m=from_m, to_m=from_m + draw.choice([100, 3000]), speed_kmh=draw.choice([15, 25, 40, 60]))
    return _on(case, limits=(*case.section.limits, limit))


def more_resistance(case: Case, draw: random.Random) -> Case:
    return _on(case, wind_m_s=draw.choice([6, 12]))


def a_steeper_grade(case: Case, draw: random.Random) -> Case:
    more = draw.choice([0.1, 0.5, 2])
    return _with_element(case, draw, lambda each: each.replace(grade_permille=each.grade_permille + more))


def a_tighter_curve(case: Case, draw: random.Random) -> Case:
    return _with_element(case, draw, lambda each: each.replace(curve_radius_m=0.7 * (each.curve_radius_m or 1400)))


WORSE = (
    a_stop,
    one_per_cent_less_force,
    less_force,
    a_lower_line_speed,
    one_more_limit,
    more_resistance,
    a_steeper_grade,
    a_tighter_curve,
    a_notch_voltage_or_height,
)


def moves_t(seed: int) -> tuple[float, dict[str, float]]:
    """The norm of a drawn case, and what each way of making it worse adds to that. No norm counts as 0."""
    case, draw = drawn_case(seed), random.Random(-seed)
    norm_t = mass_norm(case).mass_norm_t or 0.0
    return norm_t, {way.__name__: (mass_norm(way(case, draw)).mass_norm_t or 0.0) - norm_t for way in WORSE}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", type=int, nargs="?", default=1000)
    parser.add_argument("--first", type=int, default=0)
    options = parser.parse_args()
    step_t = builtin_edition().rounding.mass_t
    raised, most_t, broken, jumps, widest = Counter[str](), Counter[str](), 0, 0, 0.0
    for seed in range(options.first, options.first + options.sections):
        norm_t, moves = moves_t(seed)
        rises = {name: move_t for name, move_t in moves.items() if move_t > step_t}
        share = abs(moves[one_per_cent_less_force.__name__]) / (norm_t or 1.0)
        if rises or share > MOST_MOVE:
            print(f"seed {seed}: {norm_t:g} t; raised by {rises}; 1% of force moves it by {share:.1%}")
        raised.update(rises.keys())
        most_t |= Counter(moves)
        broken, jumps, widest = broken + bool(rises), jumps + (share > MOST_MOVE), max(widest, share)
    for way in WORSE:
        print(f"{way.__name__:25} raised by over a step: {raised[way.__name__]}; most: {most_t[way.__name__]:g} t")
    print(f"Sections on which worse gave more: {broken} of {options.sections}")
    print(f"1% of force moved the norm by over {MOST_MOVE:.0%} on {jumps}, and at most by {widest:.1%}")


if __name__ == "__main__":
    main()
