"""The Compare workspace: named alternatives, and sweeps."""
