"""Fetch the fonts of fonts.toml into one folder, with apt-get and npm. Nothing is installed.

usage: python -m recipes.fonts [FOLDER]
"""

import subprocess
import sys
import tarfile
import tempfile
import tomllib
from pathlib import Path
from typing import Any

from fontTools.ttLib import TTFont

FOLDER = Path("fonts")
SOURCES: list[dict[str, Any]] = tomllib.loads(
    Path(__file__).with_suffix(".toml").read_text("utf-8")
)["source"]


def fonts_for(role: str, folder: Path) -> dict[Path, float]:
    """The font files of a role with their weights, fetched into `folder` if they are not there."""
    fonts = {}
    for source in SOURCES:
        for name, weight in source.get(role, {}).items():
            if not _place(name, folder).exists():
                _fetch(source, folder)
            fonts[_place(name, folder)] = weight
    return fonts


def _place(name: str, folder: Path) -> Path:
    return folder / name.replace(".woff", ".ttf")


def _roles(source: dict[str, Any]) -> list[str]:
    return [key for key, value in source.items() if isinstance(value, dict)]


def _fetch(source: dict[str, Any], folder: Path) -> None:
    if "github" in source:
        names = ", ".join(name for role in _roles(source) for name in source[role])
        raise SystemExit(f"Copy {names} from github.com/{source['github']} into {folder}.")
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        unpacked = Path(scratch)
        if "debian" in source:
            _run(["apt-get", "download", "-qq", source["debian"]], unpacked)
            _run(["dpkg", "-x", next(unpacked.glob("*.deb")).name, "."], unpacked)
        else:
            _run(["npm", "pack", "--silent", source["npm"]], unpacked)
            with tarfile.open(next(unpacked.glob("*.tgz"))) as archive:
                archive.extractall(unpacked, filter="data")
        for name in {name for role in _roles(source) for name in source[role]}:
            found = min(path for path in unpacked.rglob(name) if path.is_file())
            if found.suffix == ".woff":  # HarfBuzz reads no web fonts.
                font = TTFont(found, recalcTimestamp=False)
                font.flavor = None
                font.save(_place(name, folder))
            else:
                _place(name, folder).write_bytes(found.read_bytes())


def _run(command: list[str], folder: Path) -> None:
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(f"{' '.join(command)} failed: {done.stderr.strip()}")


if __name__ == "__main__":
    target = Path(sys.argv[1]) if sys.argv[1:] else FOLDER
    for each in sorted({role for source in SOURCES for role in _roles(source)}):
        print(f"{each}: {len(fonts_for(each, target))} fonts in {target}")
