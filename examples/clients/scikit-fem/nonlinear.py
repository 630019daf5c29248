"""Lagrange elements of degree 1 or 2 for -div(a grad u) + u³ = f, by Newton's method. It leaves u in a VTK file."""

import sys
from typing import Any

import meshio
import mms
import numpy as np
import skfem
from skfem.helpers import dot, grad

ELEMENTS = {1: (skfem.ElementTriP1, "triangle"), 2: (skfem.ElementTriP2, "triangle6")}


def residual(v: Any, w: Any) -> Any:
    x, y = w.x
    return mms.a(x, y) * dot(grad(w.u), grad(v)) + (w.cubic * w.u**3 - mms.f(x, y)) * v


def jacobian(du: Any, v: Any, w: Any) -> Any:
    x, y = w.x
    return mms.a(x, y) * dot(grad(du), grad(v)) + 3 * w.cubic * w.u**2 * du * v


def main(mesh_file: str, degree: int, slip: bool) -> None:
    element, cell_type = ELEMENTS[degree]
    basis = skfem.Basis(skfem.MeshTri.load(mesh_file), element(), intorder=2 * degree + 2)
    boundary = basis.get_dofs().all()
    u = basis.zeros()
    u[boundary] = mms.u(*basis.doflocs[:, boundary])

    for _ in range(30):
        state = {"u": basis.interpolate(u), "cubic": 1.01 if slip else 1.0}
        matrix = skfem.BilinearForm(jacobian).assemble(basis, **state)
        defect = skfem.LinearForm(residual).assemble(basis, **state)
        step = skfem.solve(*skfem.condense(matrix, -defect, D=boundary))
        u += step
        if np.abs(step).max() < 1e-12:
            break
    else:
        sys.exit("Newton's method did not converge")

    # Every node is written, since the vertices alone would show the rates of degree 1. Their order is VTK's already.
    points = np.column_stack([*basis.doflocs, np.zeros_like(u)])
    meshio.write_points_cells("solution.vtu", points, [(cell_type, basis.element_dofs.T)], point_data={"u": u})


if __name__ == "__main__":
    main(mesh_file=sys.argv[1], degree=int(sys.argv[2]), slip=sys.argv[3] == "1")
