"""The public functions, the registry of algorithms, and users' functions and programs."""
