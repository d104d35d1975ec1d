rule simulate_portal:
    output:
        receipt=touch(plan.simulated_portal),
    log:
        plan.portal_logs / "simulate.log",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        settings=plan.simulated_portal_settings,
        code=plan.code("portal"),
    shell:
        "step simulated_portal.write --log {log:q} <<< {params.settings:q}"


rule simulations:
    input:
        plan.simulation_parts,
        plan.simulations / "report/report.html",
        plan.simulations_publication,


rule run_experiment:
    input:
        kernels=plan.kernels,
    output:
        part=plan.simulations / "parts/{experiment}-{nobs}.parquet",
    log:
        "logs/simulations/{experiment}-{nobs}.log",
    priority: plan.experiment_priority
    conda:
        "../../environment.yml"
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        settings=plan.experiment_settings,
        code=plan.code("simulate"),
    shell:
        "step simulate.part --output {output.part:q} --log {log:q} <<< {params.settings:q}"


rule render_simulations:
    input:
        parts=plan.simulation_parts,
    output:
        page=report(
            plan.simulations / "report/report.html", caption="../report/simulations.rst", category="Simulations"
        ),
    log:
        "logs/simulations/render.log",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=2000,
        runtime=15,
    params:
        settings=plan.simulations_settings,
        code=plan.code("report"),
    shell:
        "step simulations_report.render --parts {input.parts:q} --page {output.page:q} --log {log:q}"
        " <<< {params.settings:q}"


rule publish_simulations:
    input:
        page=plan.simulations / "report/report.html",
    output:
        receipt=touch(plan.simulations_publication),
    log:
        "logs/simulations/publish.log",
    localrule: True
    conda:
        "../../environment.yml"
    resources:
        mem_mb=500,
        runtime=5,
    shell:
        "step publish.simulations --page {input.page:q} --published reports/simulations --log {log:q}"
