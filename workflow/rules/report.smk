rule render_report:
    input:
        findings=plan.derived / "findings",
    output:
        page=report(plan.derived / "report/report.html", caption="../report/page.rst", category="Report"),
        figures=report(
            directory(plan.derived / "report/figures"),
            patterns=["{figure}.png"],
            caption="../report/figures.rst",
            category="Figures",
        ),
    log:
        plan.logs / "render.log",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=2000,
        runtime=15,
    params:
        code=plan.code("report"),
    shell:
        "step report.study --findings {input.findings:q} --page {output.page:q} --log {log:q}"


rule publish_report:
    input:
        findings=plan.derived / "findings",
        page=plan.derived / "report/report.html",
        figures=plan.derived / "report/figures",
    output:
        receipt=touch(plan.publication),
    log:
        plan.logs / "publish.log",
    localrule: True
    conda:
        "../../environment.yml"
    resources:
        mem_mb=500,
        runtime=5,
    params:
        published=plan.published,
    shell:
        "step publish.study --findings {input.findings:q} --page {input.page:q}"
        " --published {params.published:q} --log {log:q}"
