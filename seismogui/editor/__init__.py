"""The Model workspace: the elevation, its tools, the inspector and the input tables."""
