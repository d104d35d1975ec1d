# These rules only put finished files in place, and `update` keeps the old ones there until then.
rule publish_tables:
    """Put the CSV files into reports/, and keep new results as a snapshot."""
    input:
        "data/gwurt-cache/derived/<study>/findings",
    output:
        results=update("reports/<study>/results.csv"),
        summary=update("reports/<study>/summary.csv"),
        series=update("reports/<study>/series.csv"),
        watch=update("reports/<study>/watch.csv") if study.weathers else [],
    log:
        "logs/<study>/publish/tables.log",
    benchmark:
        "logs/<study>/publish/tables.tsv"
    localrule: True
    conda:
        "../envs/gwurt.yaml"
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=study.code("publish.tables"),
        gwurt=study.command,
    shell:
        "{params.gwurt} publish.tables --findings {input:q} --output {output.results:q} --log {log:q}"


rule publish_report:
    """Put the page and its companions beside the tables."""
    input:
        files=expand(
            "data/gwurt-cache/derived/<study>/report/{name}",
            name=["report.html", "results.xlsx", "results.tex", "stations.gpkg"],
        ),
        figures="data/gwurt-cache/derived/<study>/report/figures",
        tables="reports/<study>/results.csv",
    output:
        page=update("reports/<study>/report.html"),
        workbook=update("reports/<study>/results.xlsx"),
        latex=update("reports/<study>/results.tex"),
        geopackage=update("reports/<study>/stations.gpkg"),
        figures=update(directory("reports/<study>/figures")),
    log:
        "logs/<study>/publish/report.log",
    benchmark:
        "logs/<study>/publish/report.tsv"
    localrule: True
    conda:
        "../envs/gwurt.yaml"
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=study.code("publish.report"),
        gwurt=study.command,
    shell:
        "{params.gwurt} publish.report --files {input.files:q} --figures {input.figures:q}"
        " --output {output.page:q} --log {log:q}"
