rule aggregate_readings:
    input:
        unpack(plan.batch_inputs),
    output:
        annual=directory(plan.derived / "annual/{batch}"),
    log:
        plan.logs / "aggregate/{batch}.log",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=2000,
        runtime=15,
    params:
        settings=plan.aggregate_settings,
        code=plan.code("aggregate"),
    shell:
        "step aggregate.batch --stations {input.stations:q} --levels {input.levels:q}"
        " --receipts {input.receipts:q} --output {output.annual:q} --log {log:q} <<< {params.settings:q}"
