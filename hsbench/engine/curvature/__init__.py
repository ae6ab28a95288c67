"""Where the derivatives come from. `interface.py` says what the search asks of them."""
