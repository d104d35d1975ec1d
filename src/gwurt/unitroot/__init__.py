"""The statistics: arrays in, numbers out. Knows no files, stations or config."""
