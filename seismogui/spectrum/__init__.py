"""The Spectrum workspace."""
