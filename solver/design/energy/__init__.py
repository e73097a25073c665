"""Energy-based design of plate and linear viscous dampers (Castillo Cruz 2014).

Equation numbers are the source's. `docs/energy-method.md` lists where we depart from its print.
"""
