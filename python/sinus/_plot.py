"""A result as a Matplotlib figure."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from sinus._errors import needing

with needing("matplotlib"):
    from matplotlib import pyplot
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

if TYPE_CHECKING:
    from sinus._arrays import Floats, Times
    from sinus._result import Beats, Result

# From the palette of Okabe and Ito, which colour-blind readers can tell apart.
CLASS_COLOURS = {"N": "#333333", "S": "#0072b2", "V": "#d55e00", "F": "#cc79a7", "Q": "#999999"}
TIME_UNITS = ((3 * 3600, 3600, "h"), (180, 60, "min"), (0, 1, "s"))


def _draw_rate(axes: Axes, beats: Beats, unit_s: float) -> None:
    for label, colour in CLASS_COLOURS.items():
        chosen = beats[beats.label == label]
        if len(chosen):
            points = chosen.time_s / unit_s, 60 / chosen.rr_s
            axes.plot(*points, ".", color=colour, markersize=3, label=label, rasterized=True)
    axes.set_ylabel("beats a minute")
    if len(beats):
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False, markerscale=3)


def _draw_episodes(axes: Axes, result: Result, kinds: list[str], unit_s: float) -> None:
    for row, kind in enumerate(kinds):
        spans = [
            (episode.start_s / unit_s, (episode.end_s - episode.start_s) / unit_s)
            for episode in result.episodes
            if episode.kind == kind
        ]
        colour = CLASS_COLOURS["Q" if kind == "unreadable" else "V"]
        axes.broken_barh(spans, (row - 0.3, 0.6), color=colour, linewidth=0.5)
    axes.set_yticks(range(len(kinds)), kinds)
    axes.set_ylim(len(kinds) - 0.5, -0.5)


def _draw_strip(axes: Axes, beats: Beats, time_s: Times, samples: Floats, unit: str | None) -> None:
    axes.plot(time_s, samples, color="black", linewidth=0.8)
    for beat in beats:
        place = axes.get_xaxis_transform()
        colour = CLASS_COLOURS[beat.label]
        axes.text(beat.time_s, 1.02, beat.label, transform=place, color=colour, ha="center")
    axes.grid(color="#f2c4c4", linewidth=0.5)
    axes.set(xlabel="time (s)", ylabel=unit or "")


def plot_result(result: Result, start_s: float, end_s: float) -> Figure:
    duration_s = max(result.record["duration_s"], 1)
    unit_s, unit = next((size, name) for least, size, name in TIME_UNITS if duration_s > least)
    kinds = sorted({episode.kind for episode in result.episodes})
    strip = result._strip(start_s, end_s)
    inches = {"rate": 2.2}
    inches |= {"episodes": 0.2 * len(kinds)} if kinds else {}
    inches |= {"strip": 2.2} if strip else {}
    figure, axes = pyplot.subplot_mosaic(
        [[name] for name in inches],
        height_ratios=list(inches.values()),
        figsize=(10, sum(inches.values()) + 1),
        layout="constrained",
    )
    _draw_rate(axes["rate"], result.beats, unit_s)
    axes["rate"].set_xlim(0, duration_s / unit_s)
    if kinds:
        axes["episodes"].sharex(axes["rate"])
        axes["rate"].tick_params(labelbottom=False)
        _draw_episodes(axes["episodes"], result, kinds, unit_s)
    axes["episodes" if kinds else "rate"].set_xlabel(f"time ({unit})")
    if strip:
        first, last = np.searchsorted(result.beats.time_s, [start_s, end_s])
        _draw_strip(axes["strip"], result.beats[first:last], *strip)
        axes["strip"].set_xlim(start_s, end_s)
        axes["rate"].axvspan(start_s / unit_s, end_s / unit_s, color="#f2c4c4", zorder=0)
    return figure
