"""The lists in a binary mesh file.

They carry no type. foamlib guesses it from where a closing bracket falls, and some meshes' bytes mislead it.
The header's class and `arch` leave no doubt.
"""

from __future__ import annotations

import gzip
import re
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

_HEADER = re.compile(rb"FoamFile\s*\{([^}]*)\}")
_LIST_START = re.compile(rb"(?:\s|//[^\n]*\n)*(\d+)\s*(\(?)")
_LISTS = {b"labelList": 1, b"faceCompactList": 2, b"vectorField": 1}


def binary_lists(path: Path) -> list[NDArray[Any]] | None:
    """The points or labels of a file, or its faces' offsets and vertices. None if it is not such a file."""
    data = path.read_bytes()
    if path.suffix == ".gz":
        data = gzip.decompress(data)
    header = _HEADER.search(data)
    kind = re.search(rb"class\s+(\w+)", header[1]) if header else None
    if not (header and kind and kind[1] in _LISTS and re.search(rb"format\s+binary", header[1])):
        return None
    bits = {b"label": b"32", b"scalar": b"64"} | dict(re.findall(rb"(label|scalar)=(\d+)", header[1]))
    order = ">" if b"MSB" in header[1] else "<"
    item = np.dtype(f"{order}i{int(bits[b'label']) // 8}")
    if kind[1] == b"vectorField":
        item = np.dtype((f"{order}f{int(bits[b'scalar']) // 8}", (3,)))
    lists, position = [], header.end()
    for _ in range(_LISTS[kind[1]]):
        start = _LIST_START.match(data, position)
        if start is None or (int(start[1]) and not start[2]):  # a uniform list is written as text
            return None
        lists.append(np.frombuffer(data, item, int(start[1]), start.end()))
        position = start.end() + lists[-1].nbytes + len(start[2])
    return lists
