"""Wave-in-deck: the water that reaches a deck, and the load that it gives."""
