"""Finds Renode, and runs it on our peripherals until it ends."""

import contextlib
import hashlib
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import IO

from errors import RigError

PERIPHERALS = Path(__file__).resolve().parent / "peripherals"
INSTALL = "Install Renode 1.16 (renode-cli on conda-forge), and put it in PATH or name it by --renode or RENODE"
LOG_KEPT = 4000


def find(named: str | None) -> Path:
    name = named or os.environ.get("RENODE") or "renode"
    found = shutil.which(name)
    if found is None:
        raise RigError(f"cannot find `{name}`. {INSTALL}")
    return Path(found).resolve()


def environment(program: Path, folder: Path) -> dict[str, str]:
    """Keeps Renode's files in the folder, and stands in for `conda activate`."""
    variables = {
        **os.environ,
        "WIRECHECK_STM32_FOLDER": str(folder),
        "TMPDIR": str(folder),
        "XDG_CONFIG_HOME": str(folder),
        "DOTNET_EnableDiagnostics": "0",
        # Numbers are then written alike in every locale.
        "DOTNET_SYSTEM_GLOBALIZATION_INVARIANT": "1",
        # Profiling, optimising early, and a collector's own thread cost more processor time than they save here.
        "DOTNET_TC_CallCountThreshold": "0x8000",
        "DOTNET_TieredPGO": "0",
        "DOTNET_gcConcurrent": "0",
    }
    prefix = program.parents[1]
    if (prefix / "libexec/renode-cli").is_dir():
        variables |= {"CONDA_PREFIX": str(prefix), "DOTNET_ROOT": str(prefix / "lib/dotnet")}
    return variables


def offer_compiled(program: Path, folder: Path, sources: list[Path]) -> Path | None:
    """Compiling is a third of a start, so the result is kept. This puts it where Renode's own cache looks.

    Our peripherals store it through the link `keep`. If anything here fails, Renode compiles them anew.
    """
    digest = hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest().upper()
    renode = hashlib.sha256(f"{program} {program.stat().st_ctime_ns}".encode()).hexdigest()
    with contextlib.suppress(OSError, RuntimeError):
        cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache").resolve() / "wirecheck-stm32"
        kept = cache / f"{digest[:32]}-{renode[:16]}.dll"
        if kept.exists():
            (folder / "renode/compiler-cache").mkdir(parents=True)
            shutil.copy(kept, folder / "renode/compiler-cache" / digest)
            (folder / "renode/config").write_text("[general]\ncompiler-cache-enabled = True\n")
            return kept
        cache.mkdir(parents=True, exist_ok=True)
        (folder / "keep").symlink_to(kept)
    return None


def run(program: Path, rig: str, parts: list[str], flash: bytes) -> None:
    """Renode talks to wirecheck itself, on copies of our standard input and output."""
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    orders = os.dup(sys.stdin.fileno())
    answers = os.dup(sys.stdout.fileno())
    with tempfile.TemporaryDirectory(prefix="wirecheck-stm32-") as name:
        folder = Path(name)
        (folder / "image").write_bytes(flash)
        rig += f" orders={orders} answers={answers} launcher={os.getpid()}"
        (folder / "setup").write_text("\n".join([rig, *parts]), "utf-8")
        # Copies, since Renode's monitor cannot name every path.
        sources = [Path(shutil.copy(source, folder)) for source in sorted(PERIPHERALS.glob("*.cs"))]
        offered = offer_compiled(program, folder, sources)
        include = " ".join(f'"{source.name}"' for source in sources)
        script = f"include {include}; mach create; machine RunInLockstep"
        command = [str(program), "--disable-gui", "--console", "--plain", "--hide-log", "-e", script]
        with tempfile.TemporaryFile() as console:
            status = wait_for(command, folder, console, (orders, answers))
            # Our peripherals remove the folder once they have started.
            if status != 0 or folder.exists():
                # It may be damaged.
                if offered and folder.exists():
                    with contextlib.suppress(OSError):
                        offered.unlink()
                console.seek(0)
                sys.stderr.write(console.read().decode(errors="replace")[-LOG_KEPT:])
                raise RigError(f"Renode has ended with the status {status}, and the log has its last words. {INSTALL}")


def wait_for(command: list[str], folder: Path, console: IO[bytes], descriptors: tuple[int, int]) -> int:
    # The monitor gets to this only if our script has failed. Its input stays open, since it would spin at the end.
    monitor_input, typed = os.pipe()
    os.write(typed, b"quit\n")
    variables = environment(Path(command[0]), folder)
    try:
        process = subprocess.Popen(
            command, cwd=folder, env=variables, stdin=monitor_input, stdout=console, pass_fds=descriptors
        )
    except OSError as error:
        raise RigError(f"cannot start {command[0]}: {error.strerror}") from error
    try:
        return process.wait()
    finally:
        process.kill()
        process.wait()
