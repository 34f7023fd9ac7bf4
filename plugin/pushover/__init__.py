"""Collapse analysis in OpenSees."""
