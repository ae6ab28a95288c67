"""Derivatives from values alone, as a source of curvature that states its own error."""
