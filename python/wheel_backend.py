"""Builds the wheel: the Python files, and a `cutlift` program that needs no .NET.

pip calls this module (PEP 517). It needs the .NET SDK and no Python package, so a build works with no package index.
The setting `platform`, as in `pip wheel . -C platform=win-x64`, builds for another platform than this one.
"""

import base64
import hashlib
import json
import platform
import re
import shutil
import stat
import subprocess
import sys
import tempfile
import tomllib
import zipfile
from collections.abc import Mapping
from pathlib import Path

HERE = Path(__file__).resolve().parent
REPOSITORY = HERE.parent
PROGRAM = "CutLift.Cli"

# The oldest systems that both .NET and the bundled SCIP run on.
TAGS = {
    "linux-x64": "manylinux_2_28_x86_64",
    "linux-arm64": "manylinux_2_28_aarch64",
    "osx-x64": "macosx_14_0_x86_64",
    "osx-arm64": "macosx_14_0_arm64",
    "win-x64": "win_amd64",
}


class UnsupportedOperation(Exception):
    """Tells a build tool to make the wheel without a source archive."""


def build_sdist(sdist_directory: str, config_settings: Mapping[str, str] | None = None) -> str:
    raise UnsupportedOperation("CutLift is built from a clone of its repository. Ask for the wheel alone.")


def build_wheel(
    wheel_directory: str, config_settings: Mapping[str, str] | None = None, metadata_directory: str | None = None
) -> str:
    target = (config_settings or {}).get("platform") or this_platform()
    if target not in TAGS:
        raise SystemExit(f"CutLift has no build for {target}. The platforms are {', '.join(TAGS)}.")
    with tempfile.TemporaryDirectory() as work:
        program = publish(target, Path(work))
        libraries = json.loads((program / f"{PROGRAM}.deps.json").read_text())["libraries"]
        version = python_version(next(name.split("/")[1] for name in libraries if name.startswith(f"{PROGRAM}/")))
        tag = f"py3-none-{tag_of(target, program / PROGRAM)}"
        files = {f"_cutlift_program/bin/{file.name}": file.read_bytes() for file in sorted(program.iterdir())}
    for file in sorted([*HERE.glob("cutlift/*.py"), *HERE.glob("*/py.typed"), *HERE.glob("_cutlift_program/*.py")]):
        files[file.relative_to(HERE).as_posix()] = file.read_bytes()
    name = f"cutlift-{version}-{tag}.whl"
    write_wheel(Path(wheel_directory, name), files | description(version, tag), f"cutlift-{version}.dist-info/RECORD")
    return name


def this_platform() -> str:
    system = {"darwin": "osx", "win32": "win"}.get(sys.platform, sys.platform)
    machine = platform.machine().lower()
    return f"{system}-" + {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64"}.get(machine, machine)


def publish(target: str, work: Path) -> Path:
    dotnet = shutil.which("dotnet")
    if dotnet is None:
        raise SystemExit("Building CutLift needs the .NET 10 SDK, and `dotnet` is not on PATH. A wheel needs no .NET.")
    command = [dotnet, "publish", f"src/{PROGRAM}", "--runtime", target, "--self-contained", "--disable-build-servers"]
    folders = ["--output", str(work / "program"), "--artifacts-path", str(work / "artifacts")]
    settings = ["-p:Native=auto", "-p:RunAnalyzers=false", "-p:DebugType=none"]
    subprocess.run(command + folders + settings, cwd=REPOSITORY, check=True)
    return work / "program"


def python_version(semantic: str) -> str:
    """1.2.3 stays, 1.2.3-rc.1 is 1.2.3rc1, and the commits after a tag count as a development release."""
    release, _, rest = semantic.split("+")[0].partition("-")
    match rest.split("."):
        case [""]:
            return release
        case ["alpha" | "beta" | "rc" as stage, number, *height]:
            return (
                release
                + {"alpha": "a", "beta": "b"}.get(stage, stage)
                + number
                + "".join(f".dev{commits}" for commits in height[-1:])
            )
    raise SystemExit(f"The version {semantic} has no spelling in Python. Tag releases as v1.2.3 or v1.2.3-rc.1.")


def tag_of(target: str, program: Path) -> str:
    """A native program needs the C library that it was linked with."""
    if not target.startswith("linux"):
        return TAGS[target]
    needed = max([28, *map(int, re.findall(rb"GLIBC_2\.(\d+)", program.read_bytes()))])
    return TAGS[target].replace("_2_28_", f"_2_{needed}_")


def description(version: str, tag: str) -> dict[str, bytes]:
    project = tomllib.loads((HERE / "pyproject.toml").read_text())["project"]
    licences = ["LICENSE", "THIRD-PARTY-NOTICES.md"]
    metadata = [
        "Metadata-Version: 2.4",
        f"Name: {project['name']}",
        f"Version: {version}",
        f"Summary: {project['description']}",
        f"Requires-Python: {project['requires-python']}",
        f"License-Expression: {project['license']}",
        *(f"License-File: {name}" for name in licences),
    ]
    for extra, needs in project["optional-dependencies"].items():
        metadata += [f"Provides-Extra: {extra}", *(f'Requires-Dist: {need}; extra == "{extra}"' for need in needs)]
    texts = {
        "METADATA": metadata,
        "WHEEL": ["Wheel-Version: 1.0", "Generator: cutlift", "Root-Is-Purelib: false", f"Tag: {tag}"],
        "entry_points.txt": ["[console_scripts]", *(f"{name} = {call}" for name, call in project["scripts"].items())],
    }
    files = {name: "\n".join([*lines, ""]).encode() for name, lines in texts.items()}
    files |= {f"licenses/{name}": (REPOSITORY / name).read_bytes() for name in licences}
    return {f"cutlift-{version}.dist-info/{name}": content for name, content in files.items()}


def write_wheel(path: Path, files: dict[str, bytes], record: str) -> None:
    hashes = {name: base64.urlsafe_b64encode(hashlib.sha256(content).digest()) for name, content in files.items()}
    lines = [f"{name},sha256={hashes[name].decode().rstrip('=')},{len(content)}" for name, content in files.items()]
    partial = path.with_suffix(".partial")
    with zipfile.ZipFile(partial, "w") as wheel:
        for name, content in (files | {record: "\n".join([*lines, f"{record},,", ""]).encode()}).items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (stat.S_IFREG | (0o755 if "/bin/" in name else 0o644)) << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    partial.replace(path)
