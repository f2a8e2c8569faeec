"""For each line of input, prints ALTRIOS's CPU-seconds for a train-km. It needs an environment with `altrios`.

A train of 100 cars and two locomotives crosses the Taconite network that comes with ALTRIOS. Only the run is
timed, with no history kept: building, estimating and dispatching are left out, in ALTRIOS's favour.
"""

import statistics
import sys
import time
from typing import Any

import altrios

ROOT = altrios.resources_root()
REPEATS = 5


def new_train() -> Any:
    counts = dict.fromkeys(("Manifest_Loaded", "Manifest_Empty"), 50)
    cars = [altrios.RailVehicle.from_file(ROOT / "rolling_stock" / f"{kind}.yaml") for kind in counts]
    config = altrios.TrainConfig(
        rail_vehicles=cars, n_cars_by_type=counts, train_length_meters=None, train_mass_kilograms=None
    )
    power = altrios.Consist([altrios.Locomotive.default() for _ in range(2)], None)
    builder = altrios.TrainSimBuilder(
        train_id="0", origin_id="Minneapolis", destination_id="Superior", train_config=config, loco_con=power
    )
    places = altrios.import_locations(ROOT / "networks" / "default_locations.csv")
    return builder.make_speed_limit_train_sim(location_map=places, save_interval=None)


def main() -> None:
    network, first = altrios.Network.from_file(ROOT / "networks" / "Taconite-NoBalloon.yaml"), new_train()
    timings = [altrios.make_est_times(first, network)[0]]
    (path,) = altrios.run_dispatch(network, altrios.SpeedLimitTrainSimVec([first]), timings, False, False)
    for _line in sys.stdin:
        paces = []
        for train in (new_train() for _ in range(REPEATS)):
            start_s = time.process_time()
            train.walk_timed_path(network=network, timed_path=path)
            spent_s = time.process_time() - start_s
            paces.append(spent_s / (train.to_pydict()["state"]["total_dist_meters"] / 1000))
        print(statistics.median(paces), flush=True)


if __name__ == "__main__":
    main()
