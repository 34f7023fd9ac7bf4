"""What is built: joints, members, sections and supports, and their mesh. No waves, no OpenSees."""
