"""Design spectra, one module each. Adding one here adds it to the file format and the window."""

from solver.codes.ntc_2004_a import Ntc2004A
from solver.codes.table import TabulatedSpectrum

AnySpectrum = Ntc2004A | TabulatedSpectrum

__all__ = ["AnySpectrum", "Ntc2004A", "TabulatedSpectrum"]
