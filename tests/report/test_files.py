import shutil
import subprocess
import sys

import pandas as pd
import pyogrio
import pytest
from report import examples

from gwurt.report.build import build_report


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*.*")}


def run(program, *arguments, **options):
    if shutil.which(program) is None:
        pytest.skip(f"{program} is not on PATH")
    return subprocess.run([program, *arguments], capture_output=True, errors="replace", check=True, **options)


def compile_latex(built, folder, *flags):
    """With the preamble that the file itself asks for. Returns the log."""
    table = (built.folder / "results.tex").read_text(encoding="utf-8")
    preamble = "".join(
        line.lstrip("% ") for line in table.splitlines() if line.startswith("%   \\usepackage")
    )
    shutil.copy(built.folder / "results.tex", folder)
    document = rf"\documentclass{{article}}{preamble}\begin{{document}}\input{{results.tex}}\end{{document}}"
    (folder / "paper.tex").write_text(document)
    return run(
        "pdflatex", "-halt-on-error", "-interaction=nonstopmode", *flags, "paper.tex", cwd=folder
    ).stdout


def test_only_the_stations_asked_for_get_figure_files(small_study, none_tested):
    always = {"report.html", "results.tex", "stations.gpkg", "figures/map.pdf", "figures/map.png"}
    figures = {
        f"figures/{kind}_000000001.{suffix}" for kind in ("trend", "lasso") for suffix in ("pdf", "png")
    }
    assert set(contents(none_tested.folder)) == always
    assert set(contents(small_study.folder)) == always | figures


def test_the_same_findings_give_the_same_bytes(one_station, tmp_path):
    first = contents(one_station.folder)
    build_report(one_station.findings, tmp_path)
    assert [name for name, content in contents(tmp_path).items() if content != first[name]] == []


def test_the_report_imports_no_statistics():
    script = "import sys, gwurt.report.build; print(*sys.modules)"
    modules = set(run(sys.executable, "-c", script).stdout.split())
    assert "gwurt.report.build" in modules
    assert not modules & {"numba", "scipy", "sklearn", "gwurt.unitroot"}


def test_latex_prints_names_as_text(small_study, tmp_path):
    log = compile_latex(small_study, tmp_path)
    assert "Overfull" not in log
    text = " ".join(run("pdftotext", "-raw", "paper.pdf", "-", cwd=tmp_path, encoding="utf-8").stdout.split())
    for name in [*examples.AWKWARD_NAMES[:5], "Skvazhina Ps", "[a] *b* \\relax {c}", '~^#"']:
        assert name in text


def test_latex_shades_what_bic_finds_stationary(small_study):
    results = small_study.findings.results
    shaded = (results["stationary"] & results["test"].str.endswith("_bic")).sum()
    latex = (small_study.folder / "results.tex").read_text(encoding="utf-8")
    assert latex.count(r"\cellcolor") == 3 * shaded  # statistic, p-value and the bootstrap's
    assert latex.count(r"^{*\bullet\dagger}") == 4
    assert "simulated" not in latex.lower()


@pytest.mark.parametrize("study", ["none_tested", "one_station", "large_study"])
def test_latex_compiles_at_any_size(study, request, tmp_path):
    log = compile_latex(request.getfixturevalue(study), tmp_path, "-draftmode")
    assert "[1" in log
    assert "Overfull" not in log


def test_geopackage_holds_the_summary(small_study):
    summary = small_study.findings.summary
    stations = pyogrio.read_dataframe(small_study.folder / "stations.gpkg")
    pd.testing.assert_frame_equal(
        pd.DataFrame(stations[summary.columns]).convert_dtypes(), summary.convert_dtypes(), check_dtype=False
    )
    assert stations.geometry.isna().tolist() == summary["lat"].isna().tolist()
    assert stations.geometry[0].coords[0] == (summary.at[0, "lon"], summary.at[0, "lat"])
    assert stations.crs.to_epsg() == 4326


@pytest.mark.parametrize(("study", "count"), [("none_tested", 1), ("large_study", 3000)])
def test_ogrinfo_opens_the_geopackage(study, count, request):
    info = run("ogrinfo", "-so", request.getfixturevalue(study).folder / "stations.gpkg", "stations")
    assert info.stderr == ""
    assert "Geometry: Point" in info.stdout
    assert f"Feature Count: {count}" in info.stdout


def test_simulated_data_say_so(large_study):
    assert "(simulated data)}" in (large_study.folder / "results.tex").read_text(encoding="utf-8")
    geopackage = large_study.folder / "stations.gpkg"
    assert "SIMULATED" in pyogrio.read_info(geopackage)["layer_metadata"]["DESCRIPTION"]
    assert pyogrio.read_dataframe(geopackage, columns=["simulated"])["simulated"].all()
