# Snakemake reads this profile unasked.
cores: all
scheduler: greedy
