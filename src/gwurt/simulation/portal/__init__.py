"""A simulated portal in the real layout, at any size, with a known truth for each well."""
