"""Trains the network that tells light from change. docs/training.md describes the method."""
