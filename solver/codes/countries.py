"""Where a new building stands: the code in force there in December 2026, and the usual units."""

from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from solver import codes
from solver.model.errors import SeismoError
from solver.model.fields import specs
from solver.model.spectrum import Spectrum
from solver.model.text import N_

# The codes' names for a frame of each material, bare or with chevrons. Each takes its first.
_SYSTEMS = {
    ("steel", False): ("steel-frame",),
    ("steel", True): ("steel-concentric", "dual-low", "other"),
    ("concrete", True): ("concrete-dual", "dual-low", "other"),
}


class Country(NamedTuple):
    label: str
    code: type[Spectrum]
    units: str

    def spectrum(self, material: str, *, braced: bool) -> Spectrum:
        """Return the code at a stand-in site, with the structural system if it asks for one."""
        spectrum = self.code.starter(codes.Ntc2004A(site_period=2.0))
        spec = specs(self.code).get("system")
        for name in _SYSTEMS.get((material, braced), ()):
            if spec and name in (spec.choices or ()):
                changes: dict[str, Any] = {"system": name}
                return replace(spectrum, **changes)
        return spectrum


COUNTRIES = {
    "mexico-city": Country(N_("Mexico City"), codes.Ntc2023, "tonf-m"),
    "mexico": Country(N_("Rest of Mexico"), codes.Cfe2015, "tonf-m"),
    "guatemala": Country(N_("Guatemala"), codes.Agies2018, "tonf-m"),
    "colombia": Country(N_("Colombia"), codes.Nsr10, "kN-m"),
    "peru": Country(N_("Peru"), codes.E030Of2026, "tonf-m"),
    "chile": Country(N_("Chile"), codes.Nch433, "tonf-m"),
    "united-states": Country(N_("United States"), codes.Asce7, "kip-in"),
    "europe": Country(N_("Europe"), codes.Eurocode8, "kN-m"),
}


def is_stand_in(spectrum: Spectrum) -> bool:
    """Say whether a spectrum is still of the site that New building gave it."""
    periods = np.array([0.1, 0.5, 1.0, 2.0, 3.0])
    starters = (
        c.spectrum("", braced=False) for c in COUNTRIES.values() if c.code is type(spectrum)
    )
    with suppress(SeismoError):
        own = spectrum.elastic(periods)
        return any(np.allclose(each.elastic(periods), own, rtol=1e-9, atol=0) for each in starters)
    return False
