"""SACS input decks."""

from .reader import read, recognises

__all__ = ["read", "recognises"]
