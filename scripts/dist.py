"""Builds bp for some systems, and packs each with the manual, the examples and the licences."""

import argparse
import hashlib
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CONTENTS = ["README.md", "CONTRIBUTING.md", "LICENSE", "docs", "campaigns", "examples/instances"]
NOTICE = re.compile(r"licen[cs]e|copying|notice|patents", re.IGNORECASE)


def go(options: argparse.Namespace, target: str, *arguments: str) -> str:
    system, _, processor = target.partition("/")
    environment = os.environ | {"GOOS": system, "GOARCH": processor, "CGO_ENABLED": "0"}
    return subprocess.run(
        [options.go, *arguments], cwd=ROOT, env=environment, check=True, text=True, stdout=subprocess.PIPE
    ).stdout


def licences(options: argparse.Namespace, target: str) -> str:
    """Those of Go and of each module in the program. A module's path and version lead to its source."""
    template = "{{with .Module}}{{if not .Main}}{{.Path}}@{{.Version}} {{.Dir}}{{end}}{{end}}"
    modules = sorted(set(go(options, target, "list", "-deps", "-f", template, "./cmd/bp").splitlines()) - {""})
    parts = []
    for line in ["Go " + go(options, target, "env", "GOROOT").strip(), *modules]:
        name, _, folder = line.partition(" ")
        parts.append(f"===== {name} =====")
        parts += [f.read_text("utf-8", "replace") for f in sorted(Path(folder).iterdir()) if NOTICE.match(f.name) and f.is_file()]
    return "\n\n".join(parts)


def pack(options: argparse.Namespace, target: str) -> Path:
    name, windows = f"bp-{options.version}-{target.replace('/', '-')}", target.startswith("windows")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch) / name
        go(options, target, "build", *options.flags.split(), "-o", str(folder / ("bp.exe" if windows else "bp")), "./cmd/bp")
        for item in CONTENTS:
            if (ROOT / item).is_dir():
                shutil.copytree(ROOT / item, folder / item, ignore=shutil.ignore_patterns("*.results", "__pycache__"))
            else:
                shutil.copy(ROOT / item, folder)
        (folder / "THIRD-PARTY.txt").write_text(licences(options, target), "utf-8")
        return Path(shutil.make_archive(str(options.folder.resolve() / name), "zip" if windows else "gztar", scratch, name))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("version")
    parser.add_argument("folder", type=Path)
    parser.add_argument("targets", nargs="+", help="such as linux/amd64")
    parser.add_argument("--go", default="go")
    parser.add_argument("--flags", default="", help="for go build")
    options = parser.parse_args()
    try:
        archives = [pack(options, target) for target in options.targets]
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"{parser.prog}: {error}")
    sums = "".join(f"{hashlib.sha256(archive.read_bytes()).hexdigest()}  {archive.name}\n" for archive in archives)
    (options.folder / "SHA256SUMS").write_text(sums)
    print(*archives, sep="\n")


if __name__ == "__main__":
    main()
