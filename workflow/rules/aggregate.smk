rule parse_archive:
    """Store an archive's stations or readings as Parquet, for all studies of this portal."""
    input:
        study.archive,
    output:
        "data/gwurt-cache/parsed/<portal>/{archive}.parquet",
    log:
        "logs/portal.<portal>/parse/{archive}.log",
    benchmark:
        "logs/portal.<portal>/parse/{archive}.tsv"
    wildcard_constraints:
        archive=study.archive_pattern,
    priority: study.archive_priority
    conda:
        "../envs/gwurt.yaml"
    resources:
        mem_mb=1000,
        runtime=15,
    params:
        portal=study.portal_server,
        is_list_of_stations=lambda wildcards: wildcards.archive == study.portal.stations_file,
        code=study.code("parse.archive"),
        gwurt=study.command,
    shell:
        "{params.gwurt} parse.archive --portal {params.portal:q} --name {wildcards.archive:q}"
        " --output {output:q} --log {log:q}"


rule aggregate_readings:
    """Take a batch of stations from readings to hydrological-year means."""
    input:
        parsed=study.for_archives("data/gwurt-cache/parsed/<portal>/{archive}.parquet"),
        files=study.station_files,
    output:
        directory("data/gwurt-cache/derived/<study>/annual/{batch}"),
    log:
        "logs/<study>/aggregate/{batch}.log",
    benchmark:
        "logs/<study>/aggregate/{batch}.tsv"
    conda:
        "../envs/gwurt.yaml"
    resources:
        mem_mb=2000,
        runtime=15,
    params:
        stations=study.entries,
        part=study.part,
        series=as_json(study.config.series),
        code=study.code("aggregate.batch"),
        gwurt=study.command,
    shell:
        "{params.gwurt} aggregate.batch --stations {params.stations:q} --part {params.part}"
        " --series {params.series:q} --parsed {input.parsed:q} --output {output:q} --log {log:q}"


rule adjust_series:
    """Remove a constant, and a trend, by first differences."""
    input:
        "data/gwurt-cache/derived/<study>/annual/{batch}",
    output:
        directory("data/gwurt-cache/derived/<study>/adjusted/{batch}"),
    log:
        "logs/<study>/adjust/{batch}.log",
    benchmark:
        "logs/<study>/adjust/{batch}.tsv"
    conda:
        "../envs/gwurt.yaml"
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        code=study.code("adjust.batch"),
        gwurt=study.command,
    shell:
        "{params.gwurt} adjust.batch --annual {input:q} --output {output:q} --log {log:q}"
