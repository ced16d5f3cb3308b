"""NumPy: lattices, reading neighbourhoods and the step loop. It knows no diagram."""
