"""Unit root and trend tests for groundwater levels."""
