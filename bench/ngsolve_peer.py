"""NGSolve on our own benchmark's work."""

import math
from typing import Any

import ngsolve as ng
import numpy as np
from netgen.geom2d import SplineGeometry, unit_square
from scipy.sparse import csr_matrix
from scipy.sparse.linalg import LinearOperator, eigsh

from serving import serve

Point = tuple[float, float]
L_SHAPE: list[Point] = [(-1, -1), (0, -1), (0, 0), (1, 0), (1, 1), (-1, 1)]

# The filter, in millimetres: each iris's near face and depth, and the lines of the two ports.
GUIDE_WIDTH = 22.86
IRISES = [(26.7, 5.43), (44.0, 6.83), (61.3, 5.43)]
IRIS_THICKNESS = 2.0
PORTS = (4.0, 86.0)


def lowest_mode(space: Any) -> tuple[float, Any]:
    """The lowest k², and its mode. SciPy's eigensolver is given NGSolve's factor, as its own is slower."""
    u, v = space.TnT()
    stiffness = ng.BilinearForm(ng.grad(u) * ng.grad(v) * ng.dx).Assemble().mat
    mass = ng.BilinearForm(u * v * ng.dx).Assemble().mat
    inverse = stiffness.Inverse(space.FreeDofs(), inverse="sparsecholesky")
    mode = ng.GridFunction(space)
    right = mode.vec.CreateVector()

    def solve(values: Any) -> Any:
        right.FV().NumPy()[:] = values
        mode.vec.data = inverse * right
        return mode.vec.FV().NumPy().copy()

    shape = (space.ndof, space.ndof)
    values, vectors = eigsh(
        csr_matrix(stiffness.CSR(), shape=shape),
        k=1,
        M=csr_matrix(mass.CSR(), shape=shape),
        sigma=0,
        OPinv=LinearOperator(shape, solve, dtype=float),
        v0=solve(np.ones(space.ndof)),
        ncv=8,
        tol=1e-6,
    )
    mode.vec.FV().NumPy()[:] = vectors[:, 0]
    return float(values[0]), mode


def disc(degree: int, h: float) -> float:
    geometry = SplineGeometry()
    geometry.AddCircle((0, 0), 1, bc="wall")
    mesh = ng.Mesh(geometry.GenerateMesh(maxh=h, curvaturesafety=0.5))
    mesh.Curve(degree)
    square, _ = lowest_mode(ng.H1(mesh, order=degree, dirichlet="wall"))
    return math.sqrt(square)


def polygon(points: list[Point], names: list[str], sharp: list[Point]) -> Any:
    geometry = SplineGeometry()
    corners = [geometry.AppendPoint(*point, hpref=int(point in sharp)) for point in points]
    for k, name in enumerate(names):
        geometry.Append(["line", corners[k], corners[(k + 1) % len(corners)]], bc=name)
    return geometry


def l_shape(degree: int, unknowns: int) -> float:
    """Adapts by a recovered flux, and marks the cells that hold half of the squared estimate."""
    mesh = ng.Mesh(polygon(L_SHAPE, ["wall"] * 6, []).GenerateMesh(maxh=1))
    while True:
        space = ng.H1(mesh, order=degree, dirichlet="wall")
        square, mode = lowest_mode(space)
        if space.FreeDofs().NumSet() >= unknowns:
            return math.sqrt(square)
        flux = ng.GridFunction(ng.HDiv(mesh, order=degree - 1))
        flux.Set(ng.grad(mode))
        gap = ng.grad(mode) - flux
        errors = ng.Integrate(gap * gap, mesh, order=2 * degree, element_wise=True).NumPy()
        falling = np.sort(errors)[::-1]
        least = falling[np.searchsorted(np.cumsum(falling), errors.sum() / 2)]
        mesh.ngmesh.Elements2D().NumPy()["refine"] = errors >= least
        mesh.Refine()


def cavity(degree: int, h: float, steps: int) -> float:
    """The error of TM11 at t = 1, by RK4 and discontinuous Galerkin with the centred flux.

    H is turned by a right angle, which makes its curl a divergence. The operator then needs no
    matrix but the reference cell's, and that is NGSolve's quickest form.
    """
    mesh = ng.Mesh(unit_square.GenerateMesh(maxh=h))
    scalars = ng.L2(mesh, order=degree, all_dofs_together=True)
    vectors = ng.VectorL2(mesh, order=degree, piola=True)
    edges = ng.FacetFESpace(mesh, order=degree, dirichlet=".*")
    e, on_edge, w = scalars.TrialFunction(), edges.TrialFunction(), vectors.TestFunction()
    outwards, sides = w * ng.specialcf.normal(2), ng.dx(element_boundary=True)
    inside = ng.BilinearForm(ng.grad(e) * w * ng.dx - e * outwards * sides, geom_free=True)
    across = ng.BilinearForm(0.5 * on_edge * outwards * sides, geom_free=True)
    sums = ng.Projector(edges.FreeDofs(), True) @ scalars.TraceOperator(edges, False)
    gradient = inside.Assemble().mat + across.Assemble().mat @ sums
    to_h, to_e = vectors.Mass(1).Inverse() @ gradient, scalars.Mass(1).Inverse() @ gradient.T

    omega = math.sqrt(2) * math.pi
    shape = ng.sin(math.pi * ng.x) * ng.sin(math.pi * ng.y)
    electric, magnetic = ng.GridFunction(scalars), ng.GridFunction(vectors)
    electric.Set(shape)
    # On a linear problem RK4 is a polynomial in the operator, which Horner's rule takes most quickly.
    now = (electric.vec, magnetic.vec)
    spare = [tuple(part.CreateVector() for part in now) for _ in range(2)]
    for _ in range(steps):
        stage = now
        for divisor in (4, 3, 2, 1):
            share = 1 / (steps * divisor)
            later = now if divisor == 1 else spare[divisor % 2]
            later[0].data = now[0] - share * (to_e * stage[1])
            later[1].data = now[1] + share * (to_h * stage[0])
            stage = later
    slope = ng.CF((shape.Diff(ng.x), shape.Diff(ng.y)))
    gap = ng.CF((electric - math.cos(omega) * shape, magnetic - math.sin(omega) / omega * slope))
    return math.sqrt(ng.Integrate(gap * gap, mesh, order=2 * degree + 2))


def filter_mesh(h: float, layers: int) -> Any:
    """With layers of ever smaller cells round each sharp corner."""
    bottom: list[Point] = [(PORTS[0], 0)]
    for face, depth in IRISES:
        back = face + IRIS_THICKNESS
        bottom += [(face, 0), (face, depth), (back, depth), (back, 0)]
    bottom.append((PORTS[1], 0))
    points = bottom + [(x, GUIDE_WIDTH - y) for x, y in reversed(bottom)]
    walls = ["wall"] * (len(bottom) - 1)
    sharp = [point for point in points if 0 < point[1] < GUIDE_WIDTH]
    geometry = polygon(points, [*walls, "second", *walls, "first"], sharp)
    mesh = ng.Mesh(geometry.GenerateMesh(maxh=h, grading=0.9))
    mesh.RefineHP(layers, factor=0.2)
    return mesh


def sweep(degree: int, h: float, layers: int, wavelengths: list[float]) -> list[Any]:
    """S at each wavelength. The guides end in mirrors, which keeps the matrix real, and one ordering serves all."""
    space = ng.H1(filter_mesh(h, layers), order=degree, dirichlet="wall")
    u, v = space.TnT()
    terms = (ng.grad(u) * ng.grad(v) * ng.dx, u * v * ng.dx)
    forms = [ng.BilinearForm(term, symmetric=True).Assemble() for term in terms]
    stiffness, mass = (form.mat.AsVector().FV().NumPy().copy() for form in forms)
    profile = math.sqrt(2 / GUIDE_WIDTH) * ng.sin(math.pi * ng.y / GUIDE_WIDTH)
    loads = [
        ng.LinearForm(profile * v * ng.ds(port, bonus_intorder=4)).Assemble().vec
        for port in ("first", "second")
    ]
    system, field, inverse = forms[0].mat, loads[0].CreateVector(), None
    found = []
    for wavelength in wavelengths:
        k = 2 * math.pi / wavelength
        beta = math.sqrt(k * k - (math.pi / GUIDE_WIDTH) ** 2)
        system.AsVector().FV().NumPy()[:] = stiffness - k * k * mass
        if inverse is None:
            inverse = system.Inverse(space.FreeDofs(), inverse="sparsecholesky")
        else:
            inverse.Update()
        columns = []
        for load in loads:
            field.data = inverse * load
            columns.append([1j * beta * field.InnerProduct(own) for own in loads])
        impedance = np.transpose(columns)
        s = np.linalg.solve(impedance + np.eye(2), impedance - np.eye(2))
        found.append([[[entry.real, entry.imag] for entry in row] for row in s])
    return found


if __name__ == "__main__":
    ng.SetNumThreads(1)
    ng.ngsglobals.msg_level = 0
    serve({"disc": disc, "l_shape": l_shape, "cavity": cavity, "sweep": sweep})
