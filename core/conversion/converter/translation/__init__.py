"""Turns what a script has made into the nodes of a pipeline."""
