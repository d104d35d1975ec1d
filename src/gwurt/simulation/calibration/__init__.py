"""How often the verdict and its tests are wrong, on series whose truth is known."""
