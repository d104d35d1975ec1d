"""A user's own weather, read through the stages of `userfile`."""
