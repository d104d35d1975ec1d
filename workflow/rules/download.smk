# Not a param: a changed time-out is no reason to download and parse again.
PORTAL = json.dumps({"portal": plan.portal.model_dump()})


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
    shell:
        "{STEP:q} download.archive --receipt {output.receipt:q} --log {log:q} <<< {PORTAL:q}"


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
        code=plan.code("parse"),
    shell:
        "{STEP:q} parse.archive --store {output.store:q} --log {log:q} <<< {PORTAL:q}"
