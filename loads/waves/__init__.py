"""Wave theories, all behind the one face of `wave.Wave`."""
