"""The engineering of SeismoGUI, in SI units. `solver.api` is its public interface."""
