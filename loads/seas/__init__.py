"""Irregular seas: spectra, their components, and fast kinematics to second order."""
