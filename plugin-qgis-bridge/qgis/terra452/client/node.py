"""Finds Node.js. A QGIS started from the desktop has a short PATH, and on Windows it replaces the PATH altogether."""

from __future__ import annotations

import glob
import os
import re
import shutil
import subprocess
import sys
from typing import Iterator, Mapping

from qgis.core import QgsSettings

from ..package import declarations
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


def usual_places(environment: Mapping[str, str], is_windows: bool) -> Iterator[str]:
    """The programs that exist, with a version manager's newest first."""
    program = "node.exe" if is_windows else "node"
    patterns = [
        glob.escape(folder) for folder in environment.get("PATH", "").split(os.pathsep) if os.path.isabs(folder)
    ]
    if not is_windows:
        patterns += UNIX_FOLDERS
    for variable, below in WINDOWS_FOLDERS if is_windows else [("HOME", below) for below in UNIX_HOME_FOLDERS]:
        if environment.get(variable):
            patterns.append(os.path.join(glob.escape(environment[variable]), below))
    for pattern in patterns:
        yield from sorted(glob.glob(os.path.join(pattern, program)), key=_numbers, reverse=True)


def start(arguments: list[str]) -> subprocess.Popen[bytes]:
    """Windows gives QGIS no standard handles to pass on, so all three are pipes, and would open a console window."""
    flags = 0
    if sys.platform == "win32":
        flags = subprocess.CREATE_NO_WINDOW
    pipe = subprocess.PIPE
    return subprocess.Popen(arguments, stdin=pipe, stdout=pipe, stderr=pipe, creationflags=flags)


def _fault_of(program: str) -> str | None:
    try:
        with start([program, "--version"]) as process:
            try:
                version = process.communicate(timeout=VERSION_TIMEOUT_S)[0].decode(errors="replace").strip()
            finally:
                process.kill()
    except subprocess.TimeoutExpired:
        return f"{program} does not answer"
    except OSError as error:
        return f"{program} cannot be run: {error.strerror}"
    if not re.match(r"v\d+\.\d+\.\d+", version):
        return f"{program} is not Node.js"
    if _numbers(version) < _numbers(declarations()["oldestNode"]):
        return f"{program} is Node.js {version[1:]}, which is too old"
    return None


def chosen_node() -> str:
    """The program that the user named, or nothing."""
    return str(QgsSettings().value(SETTING, "") or "")


def find_node(chosen: str) -> str:
    """A program that the user named is never replaced by another."""
    chosen = chosen or os.environ.get(VARIABLE, "")
    programs = [shutil.which(chosen) or chosen] if chosen else usual_places(os.environ, sys.platform == "win32")
    faults = []
    for program in dict.fromkeys(programs):
        fault = _fault_of(program)
        if fault is None:
            return program
        faults.append(fault)
    raise NodeFailure(
        f"{'; '.join(faults) or 'Node.js was not found'}. Install Node.js {declarations()['oldestNode']} or newer "
        f"from nodejs.org, or name it in Plugins > terra452 > Node.js and Self-Test, or in the variable {VARIABLE}."
    )
