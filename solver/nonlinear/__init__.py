"""Nonlinear time history of elastic frames with devices. `docs/history.md` has the scheme."""
