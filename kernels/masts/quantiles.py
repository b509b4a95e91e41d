"""The tensile strength: its quantiles and the first crack (Harling 2015 §3.2.2, §4.2)."""

from ..choices import choice
from ..concrete import EN13084
from ..jit import formula

LOW = choice("tensile_strength.quantile", "low")
HIGH = choice("tensile_strength.quantile", "high")


@formula
def quantile_factor(quantile: float, tensile: float) -> float:
    """c_beta, the factor on the mean strength for the 5 %, mean and 95 % values. §3.2.2.

    EN 1992 gives 0.7, 1 and 1.3; EN 13084 puts 0.35 and 0.55 for its 0.45.
    """
    spread = 0.1 / 0.45 if tensile == EN13084 else 0.3
    return 1 - spread if quantile == LOW else 1 + spread if quantile == HIGH else 1.0


@formula
def material_gradient(f_ct: float, alpha_T: float, Ecm: float) -> float:
    """ΔT = f_ct/(α_T Ecm), in K, with f_ct and Ecm in MPa. Hooke's law.

    The change of temperature that would crack a fully restrained bar.
    """
    return f_ct / (alpha_T * Ecm)
