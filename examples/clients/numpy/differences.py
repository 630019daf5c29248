"""Five-point differences for -Δu + cu = f on the unit square, with u given on the boundary."""

import sys

import mms
import numpy as np


def main(n: int, slip: bool) -> None:
    h = 1 / n
    diffusion = 1.01 if slip else 1.0
    x, y = np.meshgrid(np.linspace(0, 1, n + 1), np.linspace(0, 1, n + 1))
    inside = (slice(1, -1), slice(1, -1))

    # The known values on the boundary move to the right-hand side.
    known = mms.u(x, y)
    known[inside] = 0
    neighbours = known[:-2, 1:-1] + known[2:, 1:-1] + known[1:-1, :-2] + known[1:-1, 2:]
    load = mms.f(x, y)[inside] + diffusion * neighbours / h**2

    identity = np.eye(n - 1)
    second = (2 * identity - np.eye(n - 1, k=1) - np.eye(n - 1, k=-1)) / h**2
    matrix = diffusion * (np.kron(second, identity) + np.kron(identity, second)) + np.diag(mms.c(x, y)[inside].ravel())
    u = np.linalg.solve(matrix, load.ravel())

    rows = np.column_stack([x[inside].ravel(), y[inside].ravel(), u, np.full_like(u, h**2)])
    np.savetxt("solution.csv", rows, delimiter=",", header="x,y,u,weight", comments="")


if __name__ == "__main__":
    main(n=int(sys.argv[1]), slip=sys.argv[2] == "1")
