"""What the library runs on."""
from dataclasses import dataclass

from ._call import Call
from ._library import lib, text


@dataclass(frozen=True)
class Machine:
    """What decides the speed of a solve, as `hbem.machine()` found it.

    Attributes
    ----------
    version : str
        The library's.
    instruction_set : str
        That of the Green's functions: "generic", "avx2" or "avx512".
    blas, blas_kernels : str
        How the library's OpenBLAS was built, and the kernels that it uses.
    threads : int
        The number that a call from this thread uses by default.
    """

    version: str
    instruction_set: str
    blas: str
    blas_kernels: str
    threads: int


def machine() -> Machine:
    """The library's version, its kernels and its threads."""
    with Call() as call:
        return Machine(text(lib.hbem_version()), text(lib.hbem_instruction_set()),
                       text(lib.hbem_blas()), text(lib.hbem_blas_kernels()), call.threads)


def choose_blas_kernels() -> None:
    with Call() as call:
        call(lib.hbem_choose_blas_kernels)
