"""The study in this folder. `gwurt run` and plain `snakemake` both read this file."""

import gwurt


include: gwurt.snakefile()


rule all:
    input:
        rules.study.input,
        # Name the outputs of your own rules here.


# Your own rules go below. One that writes a station's file runs before the study, and one that reads
# "reports/<study>/results.csv" runs after it. Their settings go under `user:` in config.yaml, and
# arrive as config["user"].
