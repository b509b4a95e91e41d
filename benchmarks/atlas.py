"""The appendix atlas against a plain serial pyplot script. Takes two or three minutes.

Both start from computed results, and save the same 66 diagrams as PDF, SVG and PNG and in one
PDF together. The product also starts its worker processes, and writes the book's opening, web page,
workbook and LaTeX file. The script is spared a layout engine, all measuring of text, and the curves
at the 95 % strength.
"""

import itertools
import tempfile
import textwrap
from collections.abc import Iterator
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from timing import best_times, report

from ringcrack import studies
from ringcrack.charts.publish import FORMATS, publish
from ringcrack.studies.results.flags import flagged


def label(array: xr.DataArray) -> str:
    return f"{array.long_name} ${array.symbol}$ [{array.units}]"


def curves(axes: Axes, data: xr.Dataset, x: str, y: str, series: str, flag: str) -> None:
    for value, dash in zip(data[series].values, itertools.cycle(["-", "--", "-.", ":"])):
        curve = data.sel({series: value})
        marked = np.where(flagged(curve, flag), curve[y], np.nan)
        axes.plot(curve[x], marked, color="khaki", linewidth=5)
        axes.plot(curve[x], curve[y], dash, label=f"${data[series].symbol}$ = {value:g} mm")
    axes.set(xlabel=label(data[x]), ylabel=label(data[y]))
    axes.margins(x=0)
    axes.minorticks_on()
    axes.grid(which="major", color="0.6", linewidth=0.45)
    axes.grid(which="minor", color="0.85", linewidth=0.3)


def finished(figure: Figure, data: xr.Dataset, title: str) -> Figure:
    fixed = [at for at in data.coords.values() if at.ndim == 0]
    caption = "; ".join(f"{at.long_name} {at.name} = {at.item()} {at.units}" for at in fixed)
    figure.suptitle(title)
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc=(0.05, 0.15), ncols=5)
    figure.text(0.02, 0.01, textwrap.fill(caption, 125), size=7)
    figure.subplots_adjust(bottom=0.28, top=0.92, hspace=0.35, wspace=0.3)
    return figure


def pyplot_figures(results: xr.DataTree) -> Iterator[Figure]:
    a1, a2 = results["A1"].to_dataset(), results["A2"].to_dataset()
    for fcm, h, d in itertools.product(a1.fcm.values, a1.h.values, a1.d.values):
        data = a1.sel(fcm=fcm, h=h, d=d)
        for y, limit in (("sigma_cr", 500), ("w_p", 0.1)):
            figure, axes = plt.subplots(figsize=(6.7, 6.7))
            curves(axes, data, "s", y, "phi", "yields")
            axes.axhline(limit, color="red")
            axes.axhspan(limit, max(axes.get_ylim()[1], 1.1 * limit), color="red", alpha=0.1)
            axes.text(99, limit, f"Limit: {limit}", color="red", ha="right", va="bottom")
            yield finished(figure, data, label(data[y]))
    for rib_area, d in itertools.product(a2.fR.values, a2.d.values):
        data = a2.sel(fR=rib_area, d=d)
        figure, panels = plt.subplots(2, 2, figsize=(6.7, 9))
        for axes, phi in zip(panels.flat, a2.phi.values, strict=True):
            curves(axes, data.sel(phi=phi), "fcm", "s_req", "h", "width_governs")
            axes.axhline(data.s_din4228.sel(phi=phi)[0, 0].item(), color="red", label="DIN 4228")
            axes.set_title(f"⌀ = {phi:g} mm")
        yield finished(figure, data, label(data.s_req))
        for phi in a2.phi.values:
            figure, axes = plt.subplots(figsize=(6.7, 6.7))
            curves(axes, data.sel(phi=phi), "fcm", "rho_req", "h", "width_governs")
            axes.axhline(data.rho_en12843[0, 0, 0].item(), color="red", label="EN 12843")
            yield finished(figure, data.sel(phi=phi), label(data.rho_req))


def with_pyplot(results: xr.DataTree, folder: Path) -> None:
    folder.mkdir()
    with PdfPages(folder / "atlas.pdf") as atlas:
        for number, figure in enumerate(pyplot_figures(results)):
            for suffix in FORMATS:
                figure.savefig(folder / f"{number}.{suffix}", dpi=200)
            atlas.savefig(figure)
            plt.close(figure)


def main() -> None:
    plt.switch_backend("agg")
    plt.rcParams.update({"pdf.fonttype": 42, "font.size": 8.5})
    results = studies.run("appendix")
    assert isinstance(results, xr.DataTree)
    with tempfile.TemporaryDirectory() as name:
        ours, theirs = Path(name, "ringcrack"), Path(name, "pyplot")
        product, peer = best_times(
            lambda: publish(results, ours),
            lambda: with_pyplot(results, theirs),
            rounds=1,
            warm=False,
        )
        assert len(list(ours.glob("figures/*.png"))) == len(list(theirs.glob("*.png"))) == 66
    report("ringcrack, seconds", product)
    report("serial pyplot, seconds", peer)
    report("time of the atlas over that of pyplot", product / peer)


if __name__ == "__main__":
    main()
