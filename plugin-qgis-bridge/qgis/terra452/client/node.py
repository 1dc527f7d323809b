"""Finds Node.js. A QGIS started from the desktop has a short PATH, and on Windows it replaces the PATH altogether."""

from __future__ import annotations

import glob
import os
import re
import shutil
import subprocess
import sys
import tempfile
import urllib.request
from itertools import chain
from pathlib import Path
from typing import Iterator, Mapping
from urllib.parse import quote

from qgis.core import QgsApplication, QgsSettings

from ..package import FOLDER, declarations
from ..translation import tr
from .errors import NodeFailure

SETTING = "terra452/node"
VARIABLE = "TERRA452_NODE"
VERSION_TIMEOUT_S = 15

WINDOWS_FOLDERS = [
    ("ProgramW6432", "nodejs"),
    ("ProgramFiles", "nodejs"),
    ("ProgramFiles(x86)", "nodejs"),
    ("NVM_SYMLINK", ""),
    ("LOCALAPPDATA", "Programs/nodejs"),
    ("LOCALAPPDATA", "Microsoft/WinGet/Packages/OpenJS.NodeJS*/node-*"),
    ("LOCALAPPDATA", "Volta/tools/image/node/*"),
    ("LOCALAPPDATA", "nvm/v*"),
    ("APPDATA", "nvm/v*"),
    ("APPDATA", "fnm/node-versions/*/installation"),
    ("USERPROFILE", "scoop/apps/nodejs*/current"),
    ("USERPROFILE", "node*"),
]
UNIX_FOLDERS = ["/usr/local/bin", "/opt/homebrew/bin", "/usr/bin", "/opt/local/bin", "/snap/bin"]
UNIX_HOME_FOLDERS = [
    ".local/bin",
    ".nvm/versions/node/*/bin",
    ".volta/tools/image/node/*/bin",
    ".asdf/installs/nodejs/*/bin",
    ".local/share/mise/installs/node/*/bin",
    ".local/share/fnm/node-versions/*/installation/bin",
    "Library/Application Support/fnm/node-versions/*/installation/bin",
]


def _numbers(text: str) -> list[int]:
    return [int(digits) for digits in re.findall(r"\d+", text)]


def usual_places(variables: Mapping[str, str], is_windows: bool) -> Iterator[str]:
    """The programs that exist, with a version manager's newest first."""
    program = "node.exe" if is_windows else "node"
    patterns = [
        glob.escape(folder) for folder in variables.get("PATH", "").split(os.pathsep) if os.path.isabs(folder)
    ]
    if not is_windows:
        patterns += UNIX_FOLDERS
    for variable, below in WINDOWS_FOLDERS if is_windows else [("HOME", below) for below in UNIX_HOME_FOLDERS]:
        if variables.get(variable):
            patterns.append(os.path.join(glob.escape(variables[variable]), below))
    for pattern in patterns:
        yield from sorted(glob.glob(os.path.join(pattern, program)), key=_numbers, reverse=True)


def bundled(folder: Path = FOLDER / "node") -> Iterator[str]:
    """The zip's own Node, if it has one. A copy runs, since Windows could not upgrade a plugin whose program does."""
    own = folder / ("node.exe" if sys.platform == "win32" else "node")
    if not own.is_file():
        return
    copy = Path(QgsApplication.qgisSettingsDirPath(), "terra452-node", str(own.stat().st_size), own.name).absolute()
    try:
        if not copy.exists():
            # Those of earlier versions go, unless they still run.
            shutil.rmtree(copy.parent.parent, ignore_errors=True)
            copy.parent.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=copy.parent) as drafts:
                draft = Path(shutil.copyfile(own, Path(drafts, own.name)))
                # QGIS's installer drops the right to run a file.
                draft.chmod(0o755)
                draft.replace(copy)
        yield str(copy)
    except OSError:
        pass  # The original may do.
    yield str(own)


def environment(given: Mapping[str, str]) -> dict[str, str]:
    """Downloads take QGIS's proxy, or else the system's, and trust the system's certificates where Node can."""
    found = {"NODE_USE_SYSTEM_CA": "1", **given}
    if any(name.lower() in ("http_proxy", "https_proxy") for name in given):
        return found
    settings = QgsSettings()
    kind, host, port, user, password = (
        str(settings.value(f"proxy/proxy{name}", "") or "") for name in ("Type", "Host", "Port", "User", "Password")
    )
    if settings.value("proxy/proxyEnabled", False, bool) and kind.startswith("Http") and host:
        login = f"{quote(user, '')}:{quote(password, '')}@" if user else ""
        proxy = f"http://{login}{host}:{port or 80}"
    else:
        # Python gives Windows's one proxy the scheme of the traffic, though it is spoken to in plain HTTP.
        proxy = urllib.request.getproxies().get("https", "").replace("https://", "http://")
    return {**found, "HTTPS_PROXY": proxy} if proxy else found


def cannot_run(program: str, error: OSError) -> str:
    return tr("{program} cannot be run: {cause}", program=program, cause=error.strerror)


def start(arguments: list[str]) -> subprocess.Popen[bytes]:
    """Windows gives QGIS no standard handles to pass on, so all three are pipes, and would open a console window."""
    flags = 0
    if sys.platform == "win32":
        flags = subprocess.CREATE_NO_WINDOW
    pipe, variables = subprocess.PIPE, environment(os.environ)
    return subprocess.Popen(arguments, stdin=pipe, stdout=pipe, stderr=pipe, creationflags=flags, env=variables)


def _fault_of(program: str) -> str | None:
    try:
        with start([program, "--version"]) as process:
            try:
                version = process.communicate(timeout=VERSION_TIMEOUT_S)[0].decode(errors="replace").strip()
            finally:
                process.kill()
    except subprocess.TimeoutExpired:
        return tr("{program} does not answer", program=program)
    except OSError as error:
        return cannot_run(program, error)
    if not re.match(r"v\d+\.\d+\.\d+", version):
        return tr("{program} is not Node.js", program=program)
    if _numbers(version) < _numbers(declarations()["oldestNode"]):
        return tr("{program} is Node.js {version}, which is too old", program=program, version=version[1:])
    return None


def chosen_node() -> str:
    """The program that the user named, or nothing."""
    return str(QgsSettings().value(SETTING, "") or "")


def find_node(chosen: str) -> str:
    """A program that the user named is never replaced by another."""
    chosen = chosen or os.environ.get(VARIABLE, "")
    places = chain(bundled(), usual_places(os.environ, sys.platform == "win32"))
    faults: dict[str, str] = {}
    for program in [shutil.which(chosen) or chosen] if chosen else places:
        fault = faults.get(program) or _fault_of(program)
        if fault is None:
            return program
        faults[program] = fault
    advice = tr(
        "Install Node.js {version} or newer from nodejs.org, or name it in Plugins > terra452 > Node.js and Self-Test, "
        "or in the variable {variable}.",
        version=declarations()["oldestNode"],
        variable=VARIABLE,
    )
    raise NodeFailure(f"{'; '.join(faults.values()) or tr('Node.js was not found')}. {advice}")
