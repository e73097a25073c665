"""Drift ratios at first damage (Castillo 2014, table 1.1, after Reyes 1999).

They are suggestions only. The table gives poorly detailed frames the larger drift, and concrete
walls ten times that of masonry; neither could be checked.
"""

from solver.model.text import N_

DAMAGE_ONSET = {
    N_("Concrete frame with good seismic detailing"): 0.005,
    N_("Concrete frame without good seismic detailing"): 0.0073,
    N_("Flat slab with low gravity shear"): 0.008,
    N_("Flat slab with high gravity shear"): 0.004,
    N_("Masonry of solid or multi-perforated units"): 0.001,
    N_("Confined masonry of reinforced hollow units"): 0.0007,
    N_("Unconfined masonry of reinforced hollow units"): 0.0005,
    N_("Confined concrete block"): 0.0005,
    N_("Hollow units in weak mortar"): 0.0003,
    N_("Concrete wall at least twice as tall as long"): 0.015,
    N_("Squat concrete wall"): 0.01,
}
