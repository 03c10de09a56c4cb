"""Arrays of identical heaving hulls of revolution, with every interaction between them.

Between two hulls the Green function is a sum of cylindrical waves: one that travels, and evanescent ones that cling to
their source. What the evanescent waves do is smooth in frequency, so it is solved once and tabulated. What the
travelling wave does turns with every wavelength between the hulls, so it is solved afresh at each frequency asked for.

All signals here are `exp(+iwt)`. See docs/theory.md.
"""
