"""The cracked circle by the fibre analysis of structuralcodes, for tests and the benchmark."""

import math

from structuralcodes.codes import ec2_2004
from structuralcodes.geometry import CircularGeometry, add_reinforcement
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.constitutive_laws import Elastic, ParabolaRectangle, UserDefined
from structuralcodes.sections import BeamSection

ES = 200000.0


class FibreSection:
    def __init__(
        self,
        D: float,
        n_bars: int,
        phi: float,
        c: float,
        fck: float,
        concrete_law: str,
        corners: int = 64,
        mesh_size: float = 0.0005,
    ) -> None:
        if concrete_law == "linear":
            law = UserDefined([-1, 0, 1], [-ec2_2004.Ecm(fck + 8), 0, 0])
        else:
            exponent = ec2_2004.n_parabolic_rectangular(fck)
            law = ParabolaRectangle(
                fck / 1.5, ec2_2004.eps_c2(fck), ec2_2004.eps_cu2(fck), exponent
            )
        sector = 2 * math.pi / corners
        same_area = D * math.sqrt(sector / math.sin(sector))
        geometry = CircularGeometry(same_area, GenericMaterial(2400, law), n_points=corners)
        steel = GenericMaterial(7850, Elastic(ES))
        self.r_s = D / 2 - c - phi / 2
        for bar in range(n_bars):
            angle = 2 * math.pi * bar / n_bars
            place = (self.r_s * math.sin(angle), self.r_s * math.cos(angle))
            geometry = add_reinforcement(geometry, place, phi, steel)
        section = BeamSection(geometry, integrator="fiber", mesh_size=mesh_size)
        self.calculator = section.section_calculator
        # Mesh now: calculate_strain_profile would ignore mesh_size.
        self.calculator.integrate_strain_profile([0, 0, 0])

    def sigma_s(self, M: float, N: float, tolerance: float = 1e-10) -> float:
        plane = self.calculator.calculate_strain_profile(
            N * 1e3, M * 1e6, 0, max_iter=60, tol=tolerance
        )
        assert plane.converged
        return ES * (plane.eps_a + plane.chi_y * self.r_s)
