"""Inputs, results and their layers, shared by the dock and the Processing algorithms."""
