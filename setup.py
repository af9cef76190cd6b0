"""Compiles the kernels: every `*_kernel.py`, written in Cython's pure-Python syntax."""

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


class BuildKernels(build_ext):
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
    )
    for source in sources
]
setup(
    ext_modules=cythonize(extensions, compiler_directives=DIRECTIVES, build_dir="build/cython"),
    cmdclass={"build_ext": BuildKernels},
    options={"build_ext": {"parallel": os.cpu_count()}},
)
