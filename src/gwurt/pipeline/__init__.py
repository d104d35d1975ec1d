"""What the Snakemake rules call, and what Snakemake cannot do by itself. Private."""
