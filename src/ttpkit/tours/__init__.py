"""Neighbour lists, tour searches, moves and crossovers."""
