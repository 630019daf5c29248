"""PolyDiM's local space and stiffness, with its orthonormal basis, on every cell of a mesh.

Usage: polydim_elements.py MESH.off K. Prints the seconds, best of three.
The cells' geometry is prepared outside the timing, and nothing is scattered into a global matrix.
"""

import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
from pypolydim import polydim

pcc = polydim.vem.pcc


def read_polygons(path: Path) -> list[Any]:
    rows = [line.split() for line in path.read_text().splitlines() if line.strip() and not line.startswith("#")]
    count = int(rows[1][0])
    vertices = np.array(rows[2 : 2 + count], dtype=float)
    return [geometry(vertices[[int(index) for index in row[1:]]].T) for row in rows[2 + count :]]


def geometry(corners: Any) -> Any:
    """What PolyDiM asks to know of a convex polygon, whose corners are the columns."""
    following = np.roll(corners, -1, axis=1)
    tangents = following - corners
    lengths = np.linalg.norm(tangents, axis=0)
    crosses = corners[0] * following[1] - corners[1] * following[0]
    polygon = pcc.VEM_PCC_2D_Polygon_Geometry()
    polygon.tolerance1_d, polygon.tolerance2_d = 1e-12, 1e-14
    polygon.vertices = corners
    polygon.measure = crosses.sum() / 2
    polygon.centroid = (corners + following) @ crosses / (3 * crosses.sum())
    polygon.diameter = np.linalg.norm(corners[:, :, None] - corners[:, None, :], axis=0).max()
    polygon.triangulation_vertices = [corners[:, [0, i, i + 1]] for i in range(1, len(lengths) - 1)]
    polygon.edges_length, polygon.edges_tangent = lengths, tangents
    polygon.edges_direction = [True] * len(lengths)
    polygon.edges_normal = np.array([tangents[1], -tangents[0], tangents[2]]) / lengths
    return polygon


def seconds(polygons: list[Any], k: int) -> float:
    reference, space = pcc.VEM_PCC_2D_ReferenceElement().create(k), pcc.VEM_PCC_2D_Ortho_LocalSpace()
    equation, projection = polydim.pde_tools.equations.EllipticEquation(), pcc.ProjectionTypes.pi_nabla
    start = time.perf_counter()
    for polygon in polygons:
        local = space.create_local_space(reference, polygon)
        weights = local.internal_quadrature.weights
        slopes = space.compute_basis_functions_derivative_values(local, projection)
        stiffness = equation.compute_cell_diffusion_matrix(np.ones(len(weights)), slopes, slopes, weights)
        stiffness += space.compute_dofi_dofi_stabilization_matrix(local, projection)
    elapsed = time.perf_counter() - start
    # A stiffness matrix that was really computed has the constants, and only them, in its kernel.
    assert np.linalg.matrix_rank(stiffness, tol=1e-8) == len(stiffness) - 1
    return elapsed


if __name__ == "__main__":
    cells = read_polygons(Path(sys.argv[1]))
    print(min(seconds(cells, int(sys.argv[2])) for _ in range(3)))
