if study.portal.simulated:

    rule simulate_portal:
        """Write a simulated state's archives, weather and truth into the folder `portal.url`."""
        output:
            [update(path) for path in study.simulated_files],
        log:
            "logs/portal.<portal>/simulate.log",
        benchmark:
            "logs/portal.<portal>/simulate.tsv"
        conda:
            "../envs/gwurt.yaml"
        resources:
            mem_mb=2000,
            runtime=30,
        params:
            portal=as_json(study.portal, exclude={"timeout", "retries"}),
            code=study.code("simulated_portal.write"),
            gwurt=study.command,
        shell:
            "{params.gwurt} simulated_portal.write --portal {params.portal:q} --log {log:q}"


rule simulations:
    input:
        "reports/simulations/report.html",


rule run_experiment:
    """Run one of the paper's Monte Carlo experiments, for one length of series."""
    output:
        "data/gwurt-cache/derived/simulations/parts/{experiment}-{nobs}.parquet",
    log:
        "logs/simulations/{experiment}-{nobs}.log",
    benchmark:
        "logs/simulations/{experiment}-{nobs}.tsv"
    priority: study.experiment_priority
    conda:
        "../envs/gwurt.yaml"
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        design=study.design,
        seed=study.config.simulations.seed,
        code=study.code("simulate.part"),
        gwurt=study.command,
    shell:
        "{params.gwurt} simulate.part --experiment {wildcards.experiment} --nobs {wildcards.nobs}"
        " --design {params.design:q} --seed {params.seed} --output {output:q} --log {log:q}"


rule render_simulations:
    """Set the experiments beside the paper's tables."""
    input:
        study.for_experiments("data/gwurt-cache/derived/simulations/parts/{experiment}-{nobs}.parquet"),
    output:
        report(
            directory("data/gwurt-cache/derived/simulations/report"),
            htmlindex="report.html",
            caption="../report/simulations.rst",
            category="Simulations",
        ),
    log:
        "logs/simulations/render.log",
    benchmark:
        "logs/simulations/render.tsv"
    conda:
        "../envs/gwurt.yaml"
    resources:
        mem_mb=2000,
        runtime=15,
    params:
        settings=as_json(study.config.simulations),
        code=study.code("simulations_report.render"),
        gwurt=study.command,
    shell:
        "{params.gwurt} simulations_report.render --settings {params.settings:q} --parts {input:q}"
        " --output {output:q} --log {log:q}"


rule publish_simulations:
    """Put the simulations' page, tables and figures into reports/."""
    input:
        "data/gwurt-cache/derived/simulations/report",
    output:
        page=update("reports/simulations/report.html"),
        tables=[update(path) for path in study.for_experiments("reports/simulations/{experiment}.csv")],
        figures=update(directory("reports/simulations/figures")),
    log:
        "logs/simulations/publish.log",
    benchmark:
        "logs/simulations/publish.tsv"
    localrule: True
    conda:
        "../envs/gwurt.yaml"
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=study.code("publish.simulations"),
        gwurt=study.command,
    shell:
        "{params.gwurt} publish.simulations --rendered {input:q} --output {output.page:q} --log {log:q}"
