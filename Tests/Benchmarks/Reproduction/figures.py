"""The paper's Figures 6, 7 and 8. A curve is a dict from x to y."""
import matplotlib
import numpy as np

matplotlib.use("Agg")
from matplotlib import pyplot as plt

WINDOWS = {"kbd": "KBD", "sine": "Sine"}
plt.rcParams.update({"axes.grid": True, "grid.alpha": 0.3, "figure.constrained_layout.use": True,
                     "legend.fontsize": "small", "savefig.dpi": 90})


def taps(model, path):
    figure, axes = plt.subplots(figsize=(9, 4))
    for name in ("h0", "h+", "h-"):
        energies = np.array(list(model["energy", name].values()))
        axes.plot(np.arange(len(energies)) + 1, 10 * np.log10(energies / model["energy", "h0"][0] + 1e-30),
                  ".-", markersize=4, linewidth=1, label=name)
    axes.set_xscale("log", base=2)
    axes.set(xlabel="l + 1", ylabel="dB from h0(0)", ylim=(-150, 5), title="Taps for KBD to Hann, M = 1024")
    axes.xaxis.set_major_formatter("{x:.0f}")
    axes.legend()
    figure.savefig(path)


def snr_panels(path, draw):
    figure, panels = plt.subplots(1, 2, figsize=(9, 4), sharey=True)
    for axes, (window, title) in zip(panels, WINDOWS.items()):
        draw(lambda curve, **style: axes.plot(list(curve), list(curve.values()), **style), window)
        axes.set(xlabel="m_tot", title=f"{title} to Hann", xlim=(0, 65))
    panels[0].set(ylabel="SNR in dB", ylim=(0, None))
    panels[0].legend()
    figure.savefig(path)


def accuracy(model, signals, path):
    def draw(plot, window):
        plot(model["weighted", window, "1024"], color="black", label="predicted, weighted")
        plot(model["paper", window, "1024"], color="black", linestyle=":", label="predicted by (29)")
        for name, measured in signals.items():
            plot(measured["measured", window], marker=".", markersize=4, linestyle="", label=name)

    snr_panels(path, draw)


def saturation(model, path):
    def draw(plot, window):
        sizes = [key[2] for key in model if key[:2] == ("weighted", window)]
        for size, colour in zip(sizes, plt.cm.viridis(np.linspace(0.9, 0, len(sizes)))):
            plot(model["weighted", window, size], color=colour, linewidth=1, label=f"M = {size}")

    snr_panels(path, draw)
