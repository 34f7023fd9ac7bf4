"""The bridge to OpenSees: the only package that imports openseespy."""
