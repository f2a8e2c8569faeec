"""Cases share what they can, and never a figure that their own conditions would change."""

import pickle
from dataclasses import replace

import numpy as np
import pytest

from tests.cases import case, section, wagons
from tyaga.engine.cases.conditions import conditions_of
from tyaga.engine.cases.task import Pusher
from tyaga.engine.simulation.sharing import shared_train_model
from tyaga.engine.track.section import TrackStretch
from tyaga.engine.train.model import TrainModel

BASE = case(section([(3000, 0), (4000, 8)], winter_air_c=-5), "ВЛ10", wagons(80), season="winter")
PUSHED = [Pusher(locomotive="ВЛ10", from_m=0, to_m=5000, direction="back")]


def figures(train_model):
    train = train_model.train(4000.0)
    speeds_kmh = train.permitted_speeds_kmh(np.array([-9.0]))
    return train.dynamics().forces.tolist(), speeds_kmh.tolist(), train_model.rating(), len(train_model.loco_groups)


def changed(part, **fields):
    return replace(BASE, **{part: getattr(BASE, part).replace(**fields)})


def test_one_train_on_two_sections_is_one_train_model():
    other = replace(BASE, section=section([(9000, -3)], 60, winter_air_c=-5), direction="back")
    assert shared_train_model(other) is shared_train_model(BASE)


@pytest.mark.parametrize(
    "other",
    [
        changed("section", track="welded"),
        changed("section", tracks=[TrackStretch(from_m=0, to_m=100, track="welded")]),
        changed("section", wind_m_s=10),
        changed("section", winter_air_c=-45),
        changed("section", winter_adhesion_loss=0.15),
        changed("task", units=2),
        changed("task", power_share=0.8),
        changed("task", new_line=True),
        changed("locomotive", mass_t=200),
        replace(BASE, consist=wagons(60)),
        replace(changed("task", pushers=PUSHED), direction="back"),
    ],
)
def test_other_conditions_get_their_own_figures(other):
    earlier = [shared_train_model(each, with_margin=True) for each in (BASE, changed("task", pushers=PUSHED))]
    assert figures(shared_train_model(other, with_margin=True)) == figures(
        TrainModel(conditions_of(other), with_margin=True)
    )
    assert all(figures(each) != figures(shared_train_model(other, with_margin=True)) for each in earlier)


def test_a_large_value_is_the_same_key_as_its_equal_and_a_changed_copy_is_not():
    known = {BASE.section: "found"}
    assert known[pickle.loads(pickle.dumps(BASE.section))] == "found"
    assert BASE.section.model_copy(update={"speed_kmh": 41.0}) not in known
    assert BASE.section.replace(speed_kmh=41) not in known
