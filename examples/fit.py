"""Fits a model to lists of numbers, through ctypes and the installed library."""

import ctypes
import json
from typing import Any, Sequence

library = ctypes.CDLL("libcorrfit.so.0")
Result = ctypes.c_void_p
for name, returns, takes in [
    ("cf_table", Result, [ctypes.c_void_p, ctypes.c_void_p, ctypes.c_size_t, ctypes.c_size_t]),
    ("cf_fit", Result, [ctypes.c_char_p, Result, ctypes.c_void_p]),
    ("cf_error", ctypes.c_char_p, [Result]),
    ("cf_json", ctypes.c_char_p, [Result]),
    ("cf_free", None, [Result]),
]:
    getattr(library, name).restype = returns
    getattr(library, name).argtypes = takes


def words(texts: Sequence[str]) -> ctypes.Array:
    return (ctypes.c_char_p * (len(texts) + 1))(*[text.encode() for text in texts], None)


def fit(model: str, columns: dict[str, Sequence[float]], *options: str) -> dict[str, Any]:
    (rows,) = {len(column) for column in columns.values()}
    arrays = [(ctypes.c_double * rows)(*column) for column in columns.values()]
    pointers = (ctypes.POINTER(ctypes.c_double) * len(arrays))(*arrays)
    table = library.cf_table(words(list(columns)), pointers, len(arrays), rows)
    result = library.cf_fit(model.encode(), table, words(options))
    error, text = library.cf_error(result), library.cf_json(result)
    library.cf_free(result)
    library.cf_free(table)
    if error:
        raise ValueError(error.decode())
    return json.loads(text)


if __name__ == "__main__":
    reynolds = [4e3, 1e4, 3e4, 1e5]
    synthetic = {"Re": reynolds, "f": [0.3164 * value**-0.25 for value in reynolds]}
    found = fit("f = a*Re^b", synthetic, "--objective", "relative")
    for parameter in found["parameters"]:
        print(f"{parameter['name']} = {parameter['value']:.6g}")
    for warning in found["warnings"]:
        print("warning:", warning["message"])
