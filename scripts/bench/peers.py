"""The benchmark's jobs as a Python user would write them. Each imports only what it needs."""

import sys

import numpy as np


def regression(path: str) -> list[float]:
    import pandas as pd

    rows = pd.read_csv(path)
    terms = np.column_stack([np.ones(len(rows)), np.log(rows.Re), np.log(rows.Cw)])
    return list(np.linalg.lstsq(terms, np.log(rows.f), rcond=None)[0])


def fit(path: str) -> list[float]:
    import pandas as pd
    from scipy.optimize import curve_fit

    rows = pd.read_csv(path)
    columns = (rows.Re.to_numpy(), rows.Cw.to_numpy())
    values, _ = curve_fit(lambda x, a, b, c: a * x[0] ** b * x[1] ** c, columns, rows.f.to_numpy(), [0.3, -0.25, 0.1])
    return list(values)


def comparison(down: str, across: str) -> list[float]:
    reynolds = np.geomspace(4e3, 1e8, int(down))[:, None]
    roughness = np.geomspace(1e-6, 0.05, int(across))[None, :]
    inner = np.log10(roughness**1.1098 / 2.8257 + (7.149 / reynolds) ** 0.8981)
    chen = 0.25 / np.log10(roughness / 3.7065 - 5.0452 / reynolds * inner) ** 2
    # Clamond's two steps on F + ln(x1 + F) = x2, where F = ln10/(2√f).
    x1 = roughness * (reynolds * np.log(10) / 18.574)
    x2 = np.log(reynolds * np.log(10) / 5.02)
    root = x2 - 0.2
    for _ in range(2):
        total = x1 + root
        e = (np.log(total) + root - x2) / (1 + total)
        root = root - (1 + total + e / 2) * e * total / (1 + total + e * (1 + e / 3))
    percents = 100 * (chen / (np.log(10) / 2 / root) ** 2 - 1)
    return [np.abs(percents).max(), np.sqrt(np.mean(percents**2))]


if __name__ == "__main__":
    print(*globals()[sys.argv[1]](*sys.argv[2:]))
