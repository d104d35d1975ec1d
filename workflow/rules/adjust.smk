rule adjust_series:
    input:
        annual=plan.derived / "annual/{batch}",
    output:
        adjusted=directory(plan.derived / "adjusted/{batch}"),
    log:
        plan.logs / "adjust/{batch}.log",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        code=plan.code("adjust"),
    shell:
        "step adjust.batch --annual {input.annual:q} --output {output.adjusted:q} --log {log:q}"
