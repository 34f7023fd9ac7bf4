"""Load models, tied to the structure that carries them."""
