"""The History workspace: playback, device loops, energy and the histories' tables."""
