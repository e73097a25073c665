"""The Dampers workspace: the wizard, and live tuning of its result."""
