"""Peru, E.030 of 2026 (RM 183-2026-VIVIENDA), whose site follows from the shear-wave velocity."""

from dataclasses import dataclass
from typing import Literal, Self

import numpy as np

from solver.codes.code import factor, rising
from solver.codes.e030 import E030, Articles, System, Zoned
from solver.model.arrays import Array
from solver.model.errors import InputError
from solver.model.spectrum import Spectrum
from solver.model.text import N_, Message

# Tables 3 to 5. Profiles S3 and S2 run between these velocities, in m/s, and S1 up to rock.
_VELOCITIES, _ROCK = (200.0, 350.0, 550.0), 800.0
_TP, _TL = (0.9, 0.6, 0.4), (1.6, 2.0, 2.5)
_S = {1: (1.6, 1.3, 1.0), 2: (1.4, 1.3, 1.0), 3: (1.2, 1.15, 1.0), 4: (1.2, 1.1, 1.0)}
_S_OF_SOFT_SOIL = {1: 2.4, 2: 1.7, 3: 1.3}
_THIN_WALLS = System(3.5, 0.004, 60.0)


@dataclass(frozen=True, kw_only=True)
class _Site(Zoned):
    vs30: float = factor(
        N_("Vs30 (m/s)"),
        50.0,
        5000.0,
        N_(
            "The mean shear-wave velocity of the top 30 m. If only the profile is known, type 800 "
            "for S0, 550 for S1, 350 for S2, 200 for S3 or 150 for S4."
        ),
    )


@dataclass(frozen=True, kw_only=True)
class E030Of2026(E030, _Site):
    title = N_("Peru, E.030-2026")
    source = N_("E.030-2026, articles 11 to 26")
    articles = Articles(
        static=N_(
            "E.030-2026, articles 34 to 36: V = P Z U S C/R with C/R ≥ 0.11, shared as P h^k"
        ),
        minimum=N_("E.030-2026, article 44: 80 % of the static base shear, or 90 % if irregular"),
        torsion=N_("E.030-2026, articles 37 and 45: accidental eccentricity 0.05 b"),
        drift=N_("E.030-2026, articles 50 and 51: drift × 0.75 R, or 0.85 R if irregular"),
        regularity=N_("E.030-2026, tables 11 and 12"),
    )
    code: Literal["e030-2026"] = "e030-2026"

    @classmethod
    def starter(cls, previous: Spectrum) -> Self:
        return cls(zone=previous.zone if isinstance(previous, E030) else 4, vs30=350.0)

    def check(self) -> None:
        if self.vs30 < _VELOCITIES[0] and self.zone not in _S_OF_SOFT_SOIL:
            message = Message(
                "under 200 m/s in zone 4, the code asks for a site study: enter its spectrum as "
                "a table"
            )
            raise InputError(message, "vs30")

    @property
    def site(self) -> tuple[float, float, float]:
        if self.vs30 >= _ROCK:
            return 0.8, 0.3, 3.0
        if self.vs30 < _VELOCITIES[0]:
            return _S_OF_SOFT_SOIL[self.zone], 1.2, 1.6
        s, tp, tl = (float(np.interp(self.vs30, _VELOCITIES, v)) for v in (_S[self.zone], _TP, _TL))
        return s, tp, tl

    @property
    def structure(self) -> System:
        return _THIN_WALLS if self.system == "concrete-thin-walls" else super().structure

    @property
    def corners(self) -> tuple[float, ...]:
        _s, tp, tl = self.site
        return 0.2 * tp, tp, tl

    def elastic(self, periods: Array) -> Array:
        """C rises from 1 to the plateau, which only the static shear ignores (18.3)."""
        return super().elastic(periods) * (0.4 + 0.6 * rising(periods, self.corners[0]))

    def cautions(self) -> tuple[Message, ...]:
        if self.zone < 4 or self.category == "C" or self.vs30 >= _ROCK:
            return ()
        return (
            Message("Article 14.8 asks for the site's measured period.").advising(
                N_(
                    "If it exceeds 0.65 TP, type the Vs30 at the soft end of the next softer "
                    "profile."
                )
            ),
        )
