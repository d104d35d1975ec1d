rule download_archive:
    input:
        simulated=plan.simulated_portal if plan.portal.simulated else [],
    output:
        receipt=plan.receipt("{archive}"),
    log:
        plan.portal_logs / "download/{archive}.log",
    localrule: True
    conda:
        "../../environment.yml"
    resources:
        mem_mb=1000,
        runtime=120,
    params:
        settings=plan.portal_settings,
    shell:
        "step download.archive --receipt {output.receipt:q} --log {log:q} <<< {params.settings:q}"


rule parse_archive:
    input:
        receipt=plan.receipt("{archive}"),
    output:
        store=plan.store("{archive}"),
    log:
        plan.portal_logs / "parse/{archive}.log",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=1000,
        runtime=15,
    params:
        settings=plan.portal_settings,
        code=plan.code("parse"),
    shell:
        "step parse.archive --store {output.store:q} --log {log:q} <<< {params.settings:q}"
