rule compile_kernels:
    output:
        done=touch(plan.kernels),
    log:
        "logs/compile_kernels.log",
    priority: 1
    conda:
        "../../environment.yml"
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        code=plan.code("kernels"),
    shell:
        "step test.compile_kernels --log {log:q}"


rule test_stations:
    input:
        adjusted=plan.derived / "adjusted/{batch}",
        kernels=plan.kernels,
    output:
        tested=directory(plan.derived / "tested/{batch}"),
    log:
        plan.logs / "test/{batch}.log",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=1000,
        runtime=60,
    params:
        settings=plan.test_settings,
        code=plan.code("test"),
        versions=plan.versions,
    shell:
        "step test.batch --adjusted {input.adjusted:q} --output {output.tested:q} --log {log:q}"
        " <<< {params.settings:q}"


rule collect_results:
    input:
        tested=plan.batch_outputs("tested"),
        receipts=[plan.receipt(archive) for archive in plan.archives],
    output:
        findings=report(
            directory(plan.derived / "findings"),
            patterns=["{table}.csv"],
            caption="../report/tables.rst",
            category="Tables",
        ),
    log:
        plan.logs / "collect.log",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=2000,
        runtime=15,
    params:
        settings=plan.collect_settings,
        published=plan.published,
        code=plan.code("collect"),
    shell:
        "step collect.study --tested {input.tested:q} --receipts {input.receipts:q}"
        " --published {params.published:q} --output {output.findings:q} --log {log:q} <<< {params.settings:q}"
