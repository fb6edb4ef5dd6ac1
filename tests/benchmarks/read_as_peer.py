"""Reads files as a user's own script would: `read_as_peer.py PEER FILES...`.

It prints the CPU seconds that reading took, without the start of Python and its imports.
"""

import re
import sys
import time
from typing import Callable

import numpy as np


def screen(field: np.ndarray) -> None:
    if not (np.isfinite(field).all() and np.isfinite(field.mean())):
        sys.exit("a value is not finite")


def raw_vti(name: str) -> None:
    with open(name, "rb") as file:
        head = file.read(1024)
        file.seek(head.index(b'"raw">_') + 7)
        for bits in re.findall(rb'type="Float(\d+)"', head):
            size = int(np.fromfile(file, "<u8", 1)[0])
            screen(np.fromfile(file, f"<f{int(bits) // 8}", size * 8 // int(bits)))


def peer_named(peer: str) -> Callable[[str], object]:
    if peer == "h5py":
        import h5py

        def read_datasets(name: str) -> None:
            with h5py.File(name, "r") as file:
                for dataset in file.values():
                    screen(dataset[...])
        return read_datasets
    if peer == "pandas":
        import pandas
        return pandas.read_csv
    if peer == "VTK":
        from vtkmodules import vtkIOXML

        def read_grid(name: str) -> None:
            reader = (vtkIOXML.vtkXMLImageDataReader() if name.endswith(".vti")
                      else vtkIOXML.vtkXMLUnstructuredGridReader())
            reader.SetFileName(name)
            reader.Update()
        return read_grid
    return lambda name: screen(np.load(name)) if name.endswith(".npy") else raw_vti(name)


if __name__ == "__main__":
    read = peer_named(sys.argv[1])
    start = time.process_time()
    for each in sys.argv[2:]:
        read(each)
    print(time.process_time() - start)
