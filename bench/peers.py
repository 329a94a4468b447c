"""distmeshpy, scikit-fem and Meep on our own benchmark's work."""

from functools import cache
from typing import Any

import numpy as np

from serving import serve


def distmesh(h: float) -> None:
    from distmeshpy import distmesh2d

    def distance(p: Any) -> Any:
        return np.hypot(p[:, 0], p[:, 1]) - 1

    np.random.seed(1)
    distmesh2d(distance, lambda p: np.ones(len(p)), h, ((-1, 1), (-1, 1)))


def poisson(side: int) -> None:
    import skfem
    from skfem.models.poisson import laplace, unit_load

    lines = np.linspace(0, 1, side + 1)
    basis = skfem.Basis(skfem.MeshTri.init_tensor(lines, lines), skfem.ElementTriP1())
    system = laplace.assemble(basis), unit_load.assemble(basis)
    skfem.solve(*skfem.condense(*system, D=basis.get_dofs()))


@cache
def ringing(side: int, dimension: int) -> Any:
    import meep as mp

    size = mp.Vector3(1, 1, dimension - 2)
    centre = mp.Vector3(0.1, 0.2, 0.15 * size.z)
    source = mp.Source(mp.GaussianSource(4, fwidth=4), mp.Ez, center=centre)
    simulation = mp.Simulation(cell_size=size, resolution=side, sources=[source])
    simulation.run(until=1.5)
    return simulation


def yee(side: int, steps: int, dimension: int = 2) -> None:
    """The first run sets the cavity ringing, and is not one to time."""
    fields = ringing(side, dimension).fields
    for _ in range(steps):
        fields.step()


if __name__ == "__main__":
    serve({"distmesh": distmesh, "poisson": poisson, "yee": yee})
