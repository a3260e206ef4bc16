"""Run coqc on one file of a project, and keep the compiled library between runs."""

import hashlib
import os
import re
import shutil
import subprocess
import sys
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from senproof.coq.project import LIBRARY, LOAD_PATH, library_source
from senproof.errors import InputError
from senproof.files import write_atomically

INSTALL = (
    "Install Coq 8.16, on Debian or Ubuntu with `apt install coq`, and elsewhere with "
    "`opam install coq.8.16.1`. Without --check, the project is written and Coq is not needed"
)
_STACK_BYTES = 1 << 30  # Coq recurses on the depth of a term
_DATA_BYTES = 8 << 30


@dataclass(frozen=True)
class Coq:
    program: str
    version: str
    subcommand: tuple[str, ...] = ()


@dataclass(frozen=True)
class Job:
    coq: Coq
    folder: Path
    file: str


@dataclass(frozen=True)
class Answer:
    """`line` is where Coq reported its error, or 0."""

    status: int
    output: str
    error: str
    line: int


def find_coq() -> Coq:
    """Raises InputError, with the way to install it, if there is no compiler that runs."""
    coqc = shutil.which("coqc")
    program = coqc or shutil.which("rocq")  # Rocq 9 has no coqc by default
    if program is None:
        raise InputError(f"--check needs coqc or rocq, and neither is on the PATH. {INSTALL}")
    try:
        asked = subprocess.run([program, "--version"], capture_output=True, timeout=120, check=True)
    except (OSError, subprocess.SubprocessError) as error:
        raise InputError(f"{program} does not run ({error}). {INSTALL}") from None
    version = re.search(r"version (\S+)", asked.stdout.decode(errors="replace"))
    subcommand = () if coqc else ("compile",)
    return Coq(os.path.abspath(program), version[1] if version else "unknown", subcommand)


def compile_file(job: Job) -> Answer:
    """It runs in a worker, whose end is also coqc's."""
    if sys.platform != "win32":
        import resource

        limits = {resource.RLIMIT_STACK: _STACK_BYTES, resource.RLIMIT_DATA: _DATA_BYTES}
        for kind, wanted in limits.items():
            with suppress(OSError, ValueError):
                hard = resource.getrlimit(kind)[1]
                resource.setrlimit(kind, (wanted if hard < 0 else min(wanted, hard), hard))
    options = ["-q", "-noglob", "-w", "-all", *LOAD_PATH]
    command = [job.coq.program, *job.coq.subcommand, *options, job.file]
    ran = subprocess.run(
        command, cwd=job.folder, stdin=subprocess.DEVNULL, capture_output=True, check=False
    )
    errors = ran.stderr.decode(errors="replace")
    line = re.search(r'^File ".*", line (\d+)', errors, re.MULTILINE)
    message = errors.partition("Error:")[2] or errors
    return Answer(
        ran.returncode, ran.stdout.decode(errors="replace"), message, int(line[1]) if line else 0
    )


def _cache(coq: Coq) -> Path:
    """One folder for each text of the library and each Coq."""
    sources = [coq.version, coq.program, *map(library_source, LIBRARY)]
    key = hashlib.sha256("\0".join(sources).encode(errors="replace")).hexdigest()[:24]
    home = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
    return Path(home) / "senproof" / f"coq-{key}"


def _copy_library(source: Path, target: Path) -> None:
    for name in LIBRARY:
        write_atomically(target / f"{name}.vo", (source / f"{name}.vo").read_bytes())


def restore_library(coq: Coq, folder: Path) -> bool:
    """Copy the compiled library into the project, if it has been kept."""
    with suppress(OSError, RuntimeError):
        _copy_library(_cache(coq), folder / "library")
        return True
    return False


def keep_library(coq: Coq, folder: Path) -> None:
    """A cache that cannot be written only costs time."""
    with suppress(OSError, RuntimeError):
        _copy_library(folder / "library", _cache(coq))
