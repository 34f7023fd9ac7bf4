"""What the sea does to a structure: arrays in, arrays out. No OpenSees, no case files, no plots."""
