"""The one downloader. A provider describes itself as an `Origin`."""
