"""Draw the manual's pictures from the tutorial's study. Needs Chromium."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

HERE = Path(__file__).parent
GWURT = Path(sys.executable).with_name("gwurt")
CONFIG = """\
study: tutorial
weather: {file: data/example/nrw_weather_monthly.csv}
stations:
  - {file: data/example/hamminkeln_annual_1951-2023.csv, id: hamminkeln, name: Hamminkeln}
"""


def main() -> None:
    chromium = shutil.which("chromium") or sys.exit("the pictures need `chromium` on the path")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        subprocess.run([GWURT, "init", folder], check=True)
        Path(folder, "config.yaml").write_text(CONFIG)
        subprocess.run([GWURT, "run", "--quiet"], cwd=folder, check=True)
        report = Path(folder, "reports/tutorial")
        shutil.copyfile(report / "figures/trend_hamminkeln.png", HERE / "hamminkeln.png")
        page = playwright.chromium.launch(executable_path=chromium).new_page(
            viewport={"width": 1200, "height": 800}
        )
        page.goto((report / "report.html").as_uri())
        page.screenshot(path=HERE / "report.png")


if __name__ == "__main__":
    main()
