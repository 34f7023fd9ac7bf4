"""SACS input decks."""
