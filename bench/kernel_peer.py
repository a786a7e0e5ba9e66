"""Times another wake tool for kernel.ts: a job as JSON on standard input, the result on standard output."""

import json
import sys
import time
from importlib.util import find_spec
from operator import itemgetter

BATCH_SIZES = [90, 180, 365, 730, 1460, 2920, 8760]
# A run ends with the batch in which this much time has passed.
CPU_SECONDS = 0.5
# Larger batches are tried until two in a row gain less than this on the smaller ones.
LEAST_GAIN = 1.03

rate_of = itemgetter("farmsPerSecond")


def pywake(job):
    import py_wake
    from py_wake.deficit_models.utils import ct2a_mom1d
    from py_wake.literature.gaussian_models import Bastankhah_PorteAgel_2014, Niayifar_PorteAgel_2016
    from py_wake.literature.noj import Jensen_1983
    from py_wake.literature.turbopark import Nygaard_2022
    from py_wake.site import UniformSite
    from py_wake.wind_turbines import WindTurbine
    from py_wake.wind_turbines.power_ct_functions import PowerCtTabular

    speeds, powers, cts = zip(*job["curve"])
    curve = PowerCtTabular(speeds, powers, "kW", cts, ws_cutin=speeds[0], ws_cutout=speeds[-1])
    turbine = WindTurbine("turbine", job["rotorDiameterM"], job["hubHeightM"], curve)
    site = UniformSite(ti=job["turbulenceIntensity"])
    model = {
        "jensen": lambda: Jensen_1983(site, turbine, k=0.04, ct2a=ct2a_mom1d),
        "bastankhah2014": lambda: Bastankhah_PorteAgel_2014(site, turbine, k=0.0324555),
        "niayifar2016": lambda: Niayifar_PorteAgel_2016(site, turbine),
        "turbopark2022": lambda: Nygaard_2022(site, turbine),
    }[job["model"]]()

    def total_kw(batch):
        winds = {"ws": job["speedsMps"][batch], "wd": job["directionsDeg"][batch]}
        # The plain arrays, so that building a labelled dataset is not timed.
        power_w = model(job["xM"], job["yM"], time=True, return_simulationResult=False, **winds)[2]
        return power_w.sum() / 1000

    return getattr(py_wake, "__version__", ""), total_kw


def floris(job):
    import floris

    speeds, powers, cts = map(list, zip(*job["curve"]))
    table = {"wind_speed": speeds, "power": powers, "thrust_coefficient": cts}
    turbine = {
        "turbine_type": "turbine",
        "hub_height": job["hubHeightM"],
        "rotor_diameter": job["rotorDiameterM"],
        "TSR": 8,
        "operation_model": "simple",
        "power_thrust_table": {**table, "ref_air_density": 1.225, "ref_tilt": 0},
    }
    extras = ["secondary_steering", "yaw_added_recovery", "transverse_velocities", "active_wake_mixing"]
    quiet = {"enable": False, "level": "ERROR"}
    model = floris.FlorisModel({
        "name": "bench",
        "description": "",
        "floris_version": "v4",
        "logging": {"console": quiet, "file": quiet},
        "solver": {"type": "turbine_grid", "turbine_grid_points": 3},
        "farm": {"layout_x": job["xM"], "layout_y": job["yM"], "turbine_type": [turbine]},
        "flow_field": {
            "air_density": 1.225,
            "reference_wind_height": job["hubHeightM"],
            "wind_shear": 0,
            "wind_veer": 0,
            "wind_speeds": [8],
            "wind_directions": [270],
            "turbulence_intensities": [job["turbulenceIntensity"]],
        },
        "wake": {
            "model_strings": {
                "velocity_model": "jensen",
                "combination_model": "sosfs",
                "deflection_model": "none",
                "turbulence_model": "none",
            },
            "wake_velocity_parameters": {"jensen": {"we": 0.04}},
            "wake_deflection_parameters": {},
            "wake_turbulence_parameters": {},
            **{f"enable_{extra}": False for extra in extras},
        },
    })

    def total_kw(batch):
        model.set(
            wind_speeds=job["speedsMps"][batch],
            wind_directions=job["directionsDeg"][batch],
            turbulence_intensities=[job["turbulenceIntensity"]] * len(job["speedsMps"][batch]),
        )
        model.run()
        return model.get_turbine_powers().sum() / 1000

    return floris.__version__, total_kw


def run(total_kw, condition_count, batch_size):
    """Takes the conditions in batches, from the first, until they or the time run out."""
    count, total, start = 0, 0.0, time.process_time()
    while count < condition_count and time.process_time() - start < CPU_SECONDS:
        total += float(total_kw(slice(count, count + batch_size)))
        count = min(count + batch_size, condition_count)
    rate = count / (time.process_time() - start)
    return {"batchSize": batch_size, "conditionCount": count, "totalKw": total, "farmsPerSecond": rate}


def measure(job):
    """The tool's fastest run over all batch sizes, or None if it is not installed."""
    module, prepare = {"PyWake": ("py_wake", pywake), "FLORIS": ("floris", floris)}[job["peer"]]
    if find_spec(module) is None:
        return None
    version, total_kw = prepare(job)
    total_kw(slice(0, 20))
    count, runs = len(job["speedsMps"]), []
    for size in BATCH_SIZES:
        runs.append(run(total_kw, count, size))
        rates = [rate_of(each) for each in runs]
        if len(rates) > 2 and max(rates[-2:]) < LEAST_GAIN * max(rates[:-2]):
            break
    best = max(runs, key=rate_of)
    # A short run is noisy, and gets two more chances.
    if best["conditionCount"] / rate_of(best) < 3 * CPU_SECONDS:
        runs += [run(total_kw, count, best["batchSize"]) for _ in range(2)]
    return {"version": version, **max(runs, key=rate_of)}


print(json.dumps(measure(json.load(sys.stdin))))
