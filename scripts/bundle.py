#!/usr/bin/env python3
"""Bundle a wheel's shared libraries and add their licences and notices: bundle.py WHEEL FOLDER."""

import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

# The SPDX licences of each Debian package's library, by the package's name without its version.
LICENCES = {
    "coinor-libclp": ["EPL-1.0"],
    "coinor-libcoinutils": ["EPL-1.0"],
    "libblas": ["BSD-3-Clause"],
    "libbz": ["bzip2-1.0.6"],
    "libdate-tz": ["MIT"],
    "libfmt": ["MIT"],
    "libgfortran": ["GPL-3.0-or-later WITH GCC-exception-3.1"],
    "libhwy": ["Apache-2.0"],
    "liblapack": ["BSD-3-Clause"],
    "libopenblas": ["BSD-3-Clause"],
    "libpugixml": ["MIT"],
    "libquadmath": ["LGPL-2.1-or-later"],
    "libsimdjson": ["Apache-2.0", "BSD-3-Clause", "MIT"],
    "libssl": ["Apache-2.0"],
    "libzip": ["BSD-3-Clause"],
    "zlib": ["Zlib"],
}


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def package_of(bundled: Path) -> str:
    """The installed Debian package from which auditwheel copied a library, adding a hash to its name."""
    name = re.sub(r"-[0-9a-f]{8}(?=[.-])", "", bundled.name)
    # A package for another architecture may have a file of the same name.
    return output_of("dpkg-query", "--search", f"*/{sysconfig.get_config_var('MULTIARCH')}*/{name}").split(":")[0]


def add_notice(package: str, folder: Path) -> None:
    notice = Path("/usr/share/doc", package, "copyright").read_text(encoding="utf-8")
    source = output_of("dpkg-query", "--show", "--showformat=${source:Package} ${source:Version}", package)
    heading = f"This wheel carries a library of the Debian package {package}. Its source is Debian's {source}.\n\n"
    (folder / f"{package}.txt").write_text(heading + notice, encoding="utf-8")
    for licence in Path("/usr/share/common-licenses").iterdir():
        if re.search(rf"{re.escape(str(licence))}(?![\w-])", notice):
            shutil.copy(licence, folder)


def licences_of(package: str) -> list[str]:
    name = re.sub(r"\d.*", "", package)
    if name not in LICENCES:
        sys.exit(f"the wheel would carry {package}, whose licence is not known; add it to LICENCES in {__file__}")
    return LICENCES[name]


def with_licences(metadata: str, packages: list[str]) -> str:
    """A wheel's METADATA, with the packages' licences added to its expression."""
    [line] = re.findall(r"^License-Expression: .*", metadata.partition("\n\n")[0], re.MULTILINE)
    declared = line.removeprefix("License-Expression: ").split(" AND ")
    added = {licence for package in packages for licence in licences_of(package)} - set(declared)
    return metadata.replace(line, " AND ".join([line, *sorted(added)]), 1)


def main(wheel: str, destination: str) -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        output_of(sys.executable, "-m", "auditwheel", "repair", "--wheel-dir", scratch, wheel)
        output_of(sys.executable, "-m", "wheel", "unpack", "--dest", scratch / "tree", *scratch.glob("*.whl"))
        [tree] = (scratch / "tree").iterdir()
        [notices] = tree.glob("*.dist-info/licenses/third-party")
        packages = [package_of(library) for library in (tree / "wattpace.libs").iterdir()]
        for package in packages:
            add_notice(package, notices)
        [metadata] = tree.glob("*.dist-info/METADATA")
        metadata.write_text(with_licences(metadata.read_text(encoding="utf-8"), packages), encoding="utf-8")
        print(output_of(sys.executable, "-m", "wheel", "pack", "--dest-dir", destination, tree), end="")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
