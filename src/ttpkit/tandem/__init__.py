"""tandem: a search of tours that prices each move together with its re-packing."""
