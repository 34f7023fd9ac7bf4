"""The commands that work on model files: info, convert, init and schema."""
