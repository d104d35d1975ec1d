"""The portal's files and users' files, all ending in one table of readings."""
