"""Starts the engine and talks to it. Every call blocks, so the interface makes them through `gui.background`."""
