"""Sizing devices against nonlinear histories. `docs/tuning.md` describes the search."""
