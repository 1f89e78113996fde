"""Plots described as data, so that models need no drawing library. `rxpost.report` draws them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from numpy.typing import ArrayLike


@dataclass(frozen=True)
class Series:
    """One curve or set of points, optionally with a band from `low` to `high`."""

    label: str
    x: ArrayLike
    y: ArrayLike
    style: Literal["line", "dashed", "points", "line-points"] = "line"
    low: ArrayLike | None = None
    high: ArrayLike | None = None


@dataclass(frozen=True)
class LinePlot:
    """Series on one pair of axes. Labels carry the unit."""

    title: str
    x_label: str
    y_label: str
    series: Sequence[Series]
    log_x: bool = False
    log_y: bool = False


@dataclass(frozen=True)
class FieldPlot:
    """Values `z[row, column]` at the points `y[row]`, `x[column]`, as a map or as contours."""

    title: str
    x_label: str
    y_label: str
    z_label: str
    x: ArrayLike
    y: ArrayLike
    z: ArrayLike
    style: Literal["map", "contour"] = "map"
    marks: Sequence[Series] = ()


@dataclass(frozen=True)
class BarPlot:
    """One labelled bar for each value."""

    title: str
    value_label: str
    values: Mapping[str, float]


@dataclass(frozen=True)
class FlowDiagram:
    """What enters a balance and where it goes, as bands of proportional width."""

    title: str
    unit: str
    inflows: Mapping[str, float]
    outflows: Mapping[str, float]


Plot = LinePlot | FieldPlot | BarPlot | FlowDiagram
