"""The Records workspace: bringing ground motions in, and their spectra."""
