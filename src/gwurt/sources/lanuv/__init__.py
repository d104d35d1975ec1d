"""LANUV's open-data portal OpenHygrisC: its archives, stations and levels."""
