"""Taylor-Hood elements for -νΔv + grad p = f and div v = g on the unit square. It prints its own errors."""

import sys
from collections.abc import Callable
from typing import Any

import mms
import ngsolve as ng
from ngsolve.comp import IntegrationRuleSpace
from ngsolve.meshes import MakeStructured2DMesh


class Quadrature:
    """Gives NGSolve the values of NumPy functions at the points of a quadrature rule."""

    def __init__(self, mesh: Any, order: int) -> None:
        self.mesh = mesh
        self.space = IntegrationRuleSpace(mesh, order=order)
        self.dx = ng.dx(intrules=self.space.GetIntegrationRules())
        self.x, self.y = self.values(ng.x), self.values(ng.y)

    def values(self, coordinate: Any) -> Any:
        field = ng.GridFunction(self.space)
        field.Interpolate(coordinate)
        return field.vec.FV().NumPy().copy()

    def field(self, *functions: Callable[..., Any]) -> Any:
        components = tuple(ng.GridFunction(self.space) for _ in functions)
        for component, function in zip(components, functions, strict=True):
            component.vec.FV().NumPy()[:] = function(self.x, self.y)
        return ng.CoefficientFunction(components)

    def norm(self, error: Any) -> float:
        return float(ng.Integrate(ng.InnerProduct(error, error) * self.dx, self.mesh) ** 0.5)


def main(n: int, degree: int, viscosity: float, slip: bool) -> None:
    if slip:
        viscosity *= 1.01
    mesh = MakeStructured2DMesh(quads=False, nx=n, ny=n)
    rule = Quadrature(mesh, degree + 2)
    space = ng.VectorH1(mesh, order=degree, dirichlet=".*") * ng.H1(mesh, order=degree - 1)
    (v, p), (w, q) = space.TnT()

    stokes = viscosity * ng.InnerProduct(ng.Grad(v), ng.Grad(w)) - p * ng.div(w) - q * ng.div(v)
    matrix = ng.BilinearForm(stokes * ng.dx).Assemble().mat
    f, g = rule.field(mms.f_momentum_1, mms.f_momentum_2), rule.field(mms.f_mass)
    load = ng.LinearForm((f * w - g * q) * rule.dx).Assemble().vec

    # The pressure is pinned at one vertex, and then shifted to mean zero.
    free = space.FreeDofs()
    free[space.Range(1).start] = False
    solution = ng.GridFunction(space)
    solution.vec.data = matrix.Inverse(free, inverse="umfpack") * load
    velocity, pressure = solution.components
    pressure = pressure - ng.Integrate(pressure, mesh)

    gradient = rule.field(mms.velocity_1_x, mms.velocity_1_y, mms.velocity_2_x, mms.velocity_2_y).Reshape((2, 2))
    print("velocity_l2 =", rule.norm(velocity - rule.field(mms.velocity_1, mms.velocity_2)))
    print("velocity_h1 =", rule.norm(ng.Grad(velocity) - gradient))
    print("pressure_l2 =", rule.norm(pressure - rule.field(mms.pressure)))


if __name__ == "__main__":
    main(n=int(sys.argv[1]), degree=int(sys.argv[2]), viscosity=float(sys.argv[3]), slip=sys.argv[4] == "1")
