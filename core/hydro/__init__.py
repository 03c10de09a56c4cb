"""Hulls, their meshes and their hydrodynamic coefficients."""
