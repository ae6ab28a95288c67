"""Writing a problem as an .nl file."""
