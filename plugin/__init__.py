"""Wave loads on offshore jackets, and their response in OpenSees."""
