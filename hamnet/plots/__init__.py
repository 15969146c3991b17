"""Plots of the nets. Each draws on the axes it is given, or on new ones, and returns them."""

from hamnet.plots.bitmaps import plot_bitmap, plot_contours, plot_thresholds, plot_weights
from hamnet.plots.competition import animate_outputs, plot_convergence, plot_outputs
from hamnet.plots.measures import plot_distributions, plot_roc, plot_sigma_sweep
from hamnet.plots.topology import plot_hamming_net, plot_hopfield_net

__all__ = [
    "animate_outputs",
    "plot_bitmap",
    "plot_contours",
    "plot_convergence",
    "plot_distributions",
    "plot_hamming_net",
    "plot_hopfield_net",
    "plot_outputs",
    "plot_roc",
    "plot_sigma_sweep",
    "plot_thresholds",
    "plot_weights",
]
