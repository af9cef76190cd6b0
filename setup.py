"""This script compiles the kernels: every `*_kernel.py`, written in Cython's pure-Python syntax."""

import compileall
import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

# Without contraction, results are the same bytes whether or not the processor fuses multiply and add.
FLAGS = ["/O2"] if sys.platform == "win32" else ["-O3", "-g0", "-ffp-contract=off", "-fno-math-errno"]
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "cdivision": True,
    "initializedcheck": False,
    "infer_types": True,
    "cpow": True,
}
# `make checked` sets this to a folder for a build of its own, which stops at a bad index or address.
CHECKED = os.environ.get("CHECKED_BUILD")
SANITISERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"] if CHECKED else []
if CHECKED:
    FLAGS += ["-O1", "-g1", "-fno-omit-frame-pointer", "-fno-wrapv", *SANITISERS]
    DIRECTIVES |= {"boundscheck": True, "initializedcheck": True, "nonecheck": True}


class BuildKernels(build_ext):
    """BuildKernels compiles the kernels and, in a checkout, the bytecode of the other modules."""

    def run(self) -> None:
        super().run()
        # pip makes no bytecode for an editable install, and where Python may not write any, each start would.
        if self.inplace:
            compileall.compile_dir("seasadj", quiet=1)


# KERNELS=seasadj/engines/x11 rebuilds one folder alone.
sources = sorted(Path(os.environ.get("KERNELS", "seasadj")).rglob("*_kernel.py"))
extensions = [
    Extension(
        ".".join(source.with_suffix("").parts),
        [str(source)],
        include_dirs=["seasadj/numerics"],
        extra_compile_args=FLAGS,
        extra_link_args=SANITISERS,
    )
    for source in sources
]
setup(
    ext_modules=cythonize(extensions, compiler_directives=DIRECTIVES, build_dir=f"{CHECKED or 'build'}/cython"),
    cmdclass={"build_ext": BuildKernels},
    options={"build_ext": {"parallel": os.cpu_count()}},
)
