"""Users' own files, as hydrologists save them."""
