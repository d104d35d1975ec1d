"""How a well responds to the weather: arrays in, numbers out."""
