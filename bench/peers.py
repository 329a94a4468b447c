"""Times one of the peers on our own benchmark's work, and prints the result as JSON."""

import json
import os
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np

DISC_WAVENUMBER = 2.404825558


def best(work: Callable[[], object], tries: int) -> float:
    """The least of several timings, in seconds."""
    times = []
    for _ in range(tries):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return min(times)


def distmesh() -> dict[str, float]:
    from distmeshpy import distmesh2d

    def distance(p: Any) -> Any:
        return np.hypot(p[:, 0], p[:, 1]) - 1

    def work() -> object:
        np.random.seed(1)
        return distmesh2d(distance, lambda p: np.ones(len(p)), 0.02, ((-1, 1), (-1, 1)))

    return {"seconds": best(work, 2)}


def poisson() -> dict[str, float]:
    import skfem
    from skfem.models.poisson import laplace, unit_load

    def work() -> object:
        lines = np.linspace(0, 1, 316)
        basis = skfem.Basis(skfem.MeshTri.init_tensor(lines, lines), skfem.ElementTriP1())
        system = laplace.assemble(basis), unit_load.assemble(basis)
        return skfem.solve(*skfem.condense(*system, D=basis.get_dofs()))

    return {"seconds": best(work, 8)}


def yee() -> dict[str, float]:
    import meep as mp

    mp.verbosity(0)
    source = mp.Source(mp.GaussianSource(4, fwidth=4), mp.Ez, center=mp.Vector3(0.1, 0.2))
    simulation = mp.Simulation(cell_size=mp.Vector3(1, 1), resolution=512, sources=[source])
    simulation.run(until=1.5)

    def work() -> None:
        for _ in range(512):
            simulation.fields.step()

    return {"rate": 512 * 512 * 512 / best(work, 15) / 1e6}


def resonance() -> dict[str, float]:
    """Seconds for the first resolution, in steps of root 2, that is within each tolerance."""
    import meep as mp

    mp.verbosity(0)
    found: dict[str, float] = {}
    frequency = DISC_WAVENUMBER / (2 * np.pi)
    for level in range(12):
        started = time.perf_counter()
        simulation = mp.Simulation(
            cell_size=mp.Vector3(2.2, 2.2),
            resolution=round(5 * 2 ** (level / 2)),
            default_material=mp.metal,
            geometry=[mp.Cylinder(1, material=mp.air)],
            sources=[mp.Source(mp.GaussianSource(frequency, fwidth=1), mp.Ez, mp.Vector3())],
        )
        listener = mp.Harminv(mp.Ez, mp.Vector3(0.1, 0.05), frequency, 0.2)
        simulation.run(mp.after_sources(listener), until_after_sources=30)
        seconds = time.perf_counter() - started
        error = min((abs(mode.freq / frequency - 1) for mode in listener.modes), default=1)
        for tolerance in ("0.001", "0.0001"):
            if error < float(tolerance):
                found.setdefault(tolerance, seconds)
        found.update(last_error=error, last_seconds=seconds)
        if "0.0001" in found or seconds > 5:
            break
    return found


if __name__ == "__main__":
    # The peers print as they go, from C too, so the result gets standard output to itself.
    results = os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    works = {"distmesh": distmesh, "poisson": poisson, "yee": yee, "resonance": resonance}
    print(json.dumps(works[sys.argv[1]]()), file=results, flush=True)
