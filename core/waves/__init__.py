"""Linear waves: dispersion, spectra and their periodic realisations."""
