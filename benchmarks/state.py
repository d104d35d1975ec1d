"""The simulated state, from archives on disk, on two cores. Works in data/benchmark/."""

import re
import shutil
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd
from playwright.sync_api import sync_playwright

from gwurt.findings import Findings
from gwurt.report.formatting import format_share

ROOT = Path(__file__).parents[1]
GWURT = Path(sys.executable).with_name("gwurt")
STUDY = "portal: {url: portal}\nstations:\n  - {min_years: 30}\n"
FINDINGS = "data/gwurt-cache/derived/study/findings"


def seconds(folder, *command):
    start = time.perf_counter()
    subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def run(folder, *arguments):
    return seconds(folder, GWURT, "run", *arguments, "--cores", "2")


def first_run(folder, *arguments):
    for name in ("data", "reports", "logs", ".snakemake"):
        shutil.rmtree(folder / name, ignore_errors=True)
    (folder / "config.yaml").write_text(STUDY)
    return run(folder, *arguments)


def prepare(scale):
    """Generate the archives. This also compiles the kernels and warms the disk cache."""
    folder = ROOT / f"data/benchmark/scale-{scale}"
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "config.yaml").write_text(
        STUDY.replace("url: portal", f"url: portal, simulated: {{scale: {scale}}}")
    )
    run(folder, "simulate_portal", "compile_kernels")
    return folder


def peak_megabytes(folder):
    found = (re.match(r"(\w+)\S* took .* (\d+) MB", log.read_text()) for log in folder.glob("logs/**/*.log"))
    usage = pd.DataFrame([(match[1], int(match[2])) for match in found if match], columns=["step", "MB"])
    return usage.groupby("step")["MB"].max()


def against_peer(folder):
    ours = first_run(folder, FINDINGS, "--config", "bootstrap=0")
    peer = seconds(folder, sys.executable, ROOT / "benchmarks/plain_script.py", "portal", "peer.csv")
    results = pd.read_csv(folder / FINDINGS / "results.csv", dtype={"station_id": str})
    both = results.query("test == 'dfgls' and trend == 'ct'").merge(
        pd.read_csv(folder / "peer.csv", dtype={"station_id": str}),
        "outer",
        "station_id",
        suffixes=("", "_peer"),
    )
    same_lags = both[both["lags"] == both["lags_peer"]]  # see check_same_numbers in kernels.py
    assert both[["lags", "lags_peer"]].notna().all(axis=None) and len(same_lags) > 0.98 * len(both)
    np.testing.assert_allclose(same_lags["statistic"], same_lags["statistic_peer"], rtol=1e-6)
    return ours, peer


def seconds_to_open(page_path):
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        start = time.perf_counter()
        page.goto(page_path.as_uri())
        page.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")
        return time.perf_counter() - start


def main():
    tenth, whole = prepare(0.1), prepare(1.0)
    ours, peer = against_peer(whole)
    times = {folder: first_run(folder) for folder in (tenth, whole)}
    memory = pd.DataFrame({folder: peak_megabytes(folder) for folder in (tenth, whole)})
    wells = {folder: len(Findings.read(folder / FINDINGS).summary) for folder in (tenth, whole)}
    truth, page = Findings.read(whole / FINDINGS).truth, whole / "reports/study/report.html"
    nothing_new = run(whole)
    seconds(whole, GWURT, "stations", "add", ROOT / "data/example/hamminkeln_annual_1951-2023.csv")
    one_more = run(whole)

    print("| work | measured | target |\n| --- | --- | --- |")
    print(
        f"| to results.csv, bootstrap off | {ours:.0f} s, script {peer:.0f} s: {peer / ours:.2f} × | 1.5 × |"
    )
    print(f"| with B = 999 and the report | {times[whole]:.0f} s | about 300 s |")
    print(f"| the largest job | {memory[whole].max():,} MB | 2,000 MB |")
    print(f"| adding one station | {one_more:.1f} s: {one_more / times[whole]:.2f} of the first run | 0.10 |")
    print(f"| a run with nothing new | {nothing_new:.1f} s | seconds |")
    print(f"| report.html | {page.stat().st_size / 1e6:.1f} MB | 25 MB |")
    if shutil.which("chromium"):
        print(f"| opening it in Chromium | {seconds_to_open(page):.1f} s | 3 s |")

    print("\n| | a tenth of the state | all of it |\n| --- | ---: | ---: |")
    print(f"| wells tested | {wells[tenth]:,} | {wells[whole]:,} |")
    print(f"| seconds, with B = 999 and the report | {times[tenth]:.0f} | {times[whole]:.0f} |")
    for step in ("parse", "aggregate", "adjust", "test", "collect", "report"):
        print(f"| peak MB of a job: {step} | {memory.at[step, tenth]} | {memory.at[step, whole]} |")

    print("\n| claim | by | made | false | share false | power |\n| --- | --- | ---: | ---: | ---: | ---: |")
    for row in truth.itertuples():
        counts = f"{row.discoveries:,} | {row.false_discoveries:,}"
        shares = f"{format_share(row.false_share)} | {format_share(row.power)}"
        print(f"| {row.claim} | {row.rule} | {counts} | {shares} |")


if __name__ == "__main__":
    main()
