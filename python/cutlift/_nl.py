"""Writes a cone program as a binary .nl file, the format that holds all of it and takes no formatting of numbers."""

import struct
import sys
from dataclasses import dataclass
from typing import Any, BinaryIO

import numpy as np
import numpy.typing as npt
from scipy import sparse

Reals = npt.NDArray[np.float64]
Records = npt.NDArray[np.void]

TIMES, POWER, ROOT, SUM = 2, 5, 39, 54
ZERO = struct.pack("=cd", b"n", 0)


@dataclass(frozen=True)
class ConeProgram:
    """Minimise `½xᵀPx + c·x + offset` with `b − Ax` zero, then not negative, then in each second-order cone.

    The integer variables come last. The start has NaN where it has no value.
    """

    p: Any
    c: Reals
    offset: float
    a: Any
    b: Reals
    equalities: int
    inequalities: int
    cones: list[int]
    lower: Reals
    upper: Reals
    integers: int
    start: Reals


def write(program: ConeProgram, file: BinaryIO) -> None:
    """A cone is the row `a₀·x + √Σ vₖ² ≤ b₀`, with a named expression `vₖ = aₖ·x − bₖ` for each further member."""
    n, linear = len(program.c), program.equalities + program.inequalities
    sizes = np.array(program.cones, dtype=np.int64)
    rows = np.concatenate([linear + np.cumsum(sizes) - sizes, np.arange(linear)])
    members = np.setdiff1d(np.arange(len(program.b)), rows, assume_unique=True)
    matrix = sparse.csr_array(program.a)
    stated, named = matrix[rows], matrix[members]
    file.write(_header(program, len(rows), stated.nnz, len(members)))

    heads = _records(b"V", n + np.arange(len(members)), np.diff(named.indptr), 0)
    file.write(_with_terms(heads, named, _records(b"n", -program.b[members])))
    squares = _records(b"o", POWER, b"v", n + np.arange(len(members)), b"n", 2.0)
    for row, end in enumerate(np.cumsum(sizes - 1)):
        file.write(struct.pack("=cici", b"C", row, b"o", ROOT) + _sum(squares[end - sizes[row] + 1 : end]))
    file.write(_records(b"C", np.arange(len(sizes), len(rows)), b"n", 0.0).tobytes())
    file.write(struct.pack("=cii", b"O", 0, 0) + _objective(program))

    given = np.flatnonzero(~np.isnan(program.start))
    file.write(struct.pack("=ci", b"x", len(given)) + _records(given, program.start[given]).tobytes())
    is_equality = rows < program.equalities
    file.write(b"r" + _records(np.where(is_equality, b"4", b"1"), program.b[rows]).tobytes())
    file.write(b"b" + _records(b"0", program.lower, program.upper).tobytes())
    file.write(_with_terms(_records(b"J", np.arange(len(rows)), np.diff(stated.indptr)), stated, None))
    file.write(struct.pack("=cii", b"G", 0, n) + _records(np.arange(n), program.c).tobytes())


def _header(program: ConeProgram, rows: int, entries: int, named: int) -> bytes:
    """All variables are declared nonlinear, so that the integers need only come last."""
    n = len(program.c)
    lines = [
        "b3 1 1 0",
        f"{n} {rows} 1 0 {program.equalities}",
        f"{len(program.cones)} 1",
        "0 0",
        f"{n} {n} {n}",
        f"0 0 {1 if sys.byteorder == 'little' else 2} 0",
        f"0 0 {program.integers} 0 0",
        f"{entries} {n}",
        "0 0",
        f"{named} 0 0 0 0",
    ]
    return "\n".join([*lines, ""]).encode()


def _objective(program: ConeProgram) -> bytes:
    constant = struct.pack("=cd", b"n", program.offset)
    if program.p is None:
        return constant
    p = sparse.coo_array(program.p)
    i, j = p.coords
    return _sum(_records(b"o", TIMES, b"n", p.data / 2, b"o", TIMES, b"v", i, b"v", j), constant)


def _sum(operands: Records, last: bytes = ZERO) -> bytes:
    """The format wants three operands or more."""
    return struct.pack("=cii", b"o", SUM, len(operands) + 3) + operands.tobytes() + ZERO + ZERO + last


def _records(*columns: npt.ArrayLike) -> Records:
    """Packs letters, 32-bit integers and doubles side by side. A single value goes into every record."""
    arrays = np.broadcast_arrays(*map(np.asarray, columns))
    kinds = [{"S": "S1", "f": "f8"}.get(array.dtype.kind, "i4") for array in arrays]
    packed = np.empty(arrays[0].shape, [(f"f{k}", kind) for k, kind in enumerate(kinds)])
    for k, array in enumerate(arrays):
        packed[f"f{k}"] = array
    return packed


def _with_terms(heads: Records, matrix: Any, tails: Records | None) -> bytes:
    """For each row of the matrix its head, its terms and its tail."""
    terms = _records(matrix.indices, matrix.data.astype(np.float64))
    tails = np.empty(0, np.dtype([])) if tails is None else tails
    lengths = np.stack(np.broadcast_arrays(heads.itemsize, np.diff(matrix.indptr) * terms.itemsize, tails.itemsize), 1)
    owners = np.repeat(np.tile(np.arange(3, dtype=np.uint8), len(heads)), lengths.ravel())
    merged = np.empty(len(owners), np.uint8)
    for owner, part in enumerate([heads, terms, tails]):
        merged[owners == owner] = np.frombuffer(part.tobytes(), np.uint8)
    return merged.tobytes()
