"""tidy.py BUILD_FOLDER [TEXT]: clang-tidy on our sources, or on those whose path contains TEXT.

Nearly all of clang-tidy's time goes into the headers of JUCE and Catch2, so the files of a folder
that share their compiler flags are checked as one translation unit.
"""
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
OURS = re.escape(str(ROOT)) + "/(Source|Tests|docs/examples)/"


def flags_of(entry):
    words = shlex.split(entry["command"])
    return tuple(words[1:words.index("-o")])


def batches(build, text):
    groups = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        if re.match(OURS, entry["file"]) and text in entry["file"]:
            file = Path(entry["file"])
            # A unit can hold a file only once, and only one main function.
            program = file.name if "\nint main(" in file.read_text() else ""
            groups.setdefault((file.parent, entry["directory"], flags_of(entry), program), {})[entry["file"]] = None
    return sorted(groups.items(), key=lambda group: -len(group[1]))


def check(batch):
    (folder, directory, flags, _), files = batch
    with tempfile.NamedTemporaryFile("w", suffix=Path(next(iter(files))).suffix) as unit:
        unit.writelines(f'#include "{file}"\n' for file in files)
        unit.flush()
        done = subprocess.run(["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}",
                               f"--header-filter=^{OURS}", unit.name, "--", *flags, "-w"],
                              cwd=directory, capture_output=True, text=True)
    verdict = f"FAILED\n{done.stdout}{done.stderr}" if done.returncode else "clean"
    print(f"clang-tidy {folder.relative_to(ROOT)} ({len(files)} files): {verdict}", flush=True)
    return done.returncode == 0


if __name__ == "__main__":
    work = batches(Path(sys.argv[1]), sys.argv[2] if len(sys.argv) > 2 else "")
    if not work:
        sys.exit("tidy.py: no source file matches")
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        sys.exit(0 if all(list(pool.map(check, work))) else 1)
