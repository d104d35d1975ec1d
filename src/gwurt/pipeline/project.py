"""The files that ship with the package, and new study folders made from them."""

import shutil
from pathlib import Path

from gwurt.errors import InputError

STARTER_FILES = ("data/example", "studies", "profiles/default", "Snakefile", "config.yaml")


def project_folder() -> Path:
    """Holds the workflow and the starter files: inside an installed package, or at the top of a checkout."""
    package = Path(__file__).parents[1]
    return package / "project" if (package / "project").is_dir() else package.parents[1]


def create_study(folder: Path) -> None:
    if (folder / "config.yaml").exists():
        raise InputError(f"{folder / 'config.yaml'} exists already; nothing was changed")
    for part in map(project_folder().joinpath, STARTER_FILES):
        for source in sorted(part.iterdir()) if part.is_dir() else [part]:
            target = folder / source.relative_to(project_folder())
            if not target.exists():
                target.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(source, target)


def snakefile() -> str:
    """The path of gwurt's workflow, for the `snakefile:` of a Snakemake `module`, or for `include:`."""
    return str(project_folder() / "workflow/Snakefile")
