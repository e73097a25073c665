"""Ground motions: reading record files, their spectra and measures, scaling and simulation."""
