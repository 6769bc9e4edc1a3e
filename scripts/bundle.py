#!/usr/bin/env python3
"""Bundle a wheel's shared libraries and add their licence notices: bundle.py WHEEL FOLDER."""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def package_of(bundled: Path) -> str:
    """The installed Debian package from which auditwheel copied a library, adding a hash to its name."""
    name = re.sub(r"-[0-9a-f]{8}(?=[.-])", "", bundled.name)
    return output_of("dpkg-query", "--search", f"*/{name}").split(":")[0]


def add_notice(package: str, folder: Path) -> None:
    notice = Path("/usr/share/doc", package, "copyright").read_text(encoding="utf-8")
    source = output_of("dpkg-query", "--show", "--showformat=${source:Package} ${source:Version}", package)
    heading = f"This wheel carries a library of the Debian package {package}. Its source is Debian's {source}.\n\n"
    (folder / f"{package}.txt").write_text(heading + notice, encoding="utf-8")
    for licence in Path("/usr/share/common-licenses").iterdir():
        if re.search(rf"{re.escape(str(licence))}(?![\w-])", notice):
            shutil.copy(licence, folder)


def main(wheel: str, destination: str) -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        output_of(sys.executable, "-m", "auditwheel", "repair", "--wheel-dir", scratch, wheel)
        output_of(sys.executable, "-m", "wheel", "unpack", "--dest", scratch / "tree", *scratch.glob("*.whl"))
        [tree] = (scratch / "tree").iterdir()
        [notices] = tree.glob("*.dist-info/licenses/third-party")
        for library in (tree / "wattpace.libs").iterdir():
            add_notice(package_of(library), notices)
        print(output_of(sys.executable, "-m", "wheel", "pack", "--dest-dir", destination, tree), end="")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
