"""The gwurt command."""
