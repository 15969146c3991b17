"""The layers' gradients by PyTorch, whose 16-bit convolutions are four times NumPy's speed."""

import os
from collections.abc import Sequence
from functools import reduce
from itertools import chain

import numpy as np

from cursive.learned.normalise import ROWS
from cursive.script.labels import LABELS, MARKS
from cursive.training.alignment import line_loss
from cursive.training.example import Example
from hamnet.layers import Floats, Layer
from hamnet.learning import Map
from recipes.learned.supply import padded_width

# Each width of batch has kernels of its own, and the default caches cannot hold them all.
os.environ["ONEDNN_PRIMITIVE_CACHE_CAPACITY"] = os.environ["LRU_CACHE_CAPACITY"] = "8192"
import torch


def gradients(
    layers: Sequence[Layer], group: Sequence[Sequence[Example]], each: Map = map
) -> tuple[list[float], list[Floats]]:
    """Each example's loss, and the gradient of their sum by each layer's weights."""
    kernels, thresholds = [], []
    for layer in layers:
        weights, plan = torch.from_numpy(layer.weights).bfloat16(), layer.plan
        rows = weights[:-1].T.contiguous().view(plan.groups, *plan.window, -1)
        kernels.append(rows.permute(0, 3, 1, 2).requires_grad_())
        thresholds.append(weights[-1].clone().requires_grad_())

    def learn(batch: Sequence[Example]) -> tuple[list[float], Sequence[torch.Tensor]]:
        torch.set_num_threads(1)
        inks = np.zeros((len(batch), ROWS, padded_width(batch[0]), 1), np.float32)
        for ink, example in zip(inks, batch, strict=True):
            ink[:, : example.ink.shape[1], 0] = example.ink
        cells = torch.from_numpy(inks).bfloat16().permute(0, 3, 1, 2)
        for layer, kernel, threshold in zip(layers, kernels, thresholds, strict=True):
            cells = _apply(layer, kernel, threshold, cells)
        scores = cells.permute(0, 2, 3, 1)[:, 0]
        frames = scores.detach().float().numpy()
        upstream = np.empty_like(frames)
        losses = [
            line_loss(own, example, LABELS, MARKS, gradient)
            for example, own, gradient in zip(batch, frames, upstream, strict=True)
        ]
        sought = [*kernels, *thresholds]
        return losses, torch.autograd.grad(scores, sought, torch.from_numpy(upstream).bfloat16())

    losses, parts = zip(*each(learn, group), strict=True)
    totals = [reduce(torch.add, shares) for shares in zip(*parts, strict=True)]
    return list(chain(*losses)), [
        torch.vstack([kernel.permute(0, 2, 3, 1).flatten(1).T, threshold]).float().numpy()
        for kernel, threshold in zip(totals, totals[len(layers) :], strict=False)
    ]


def _apply(
    layer: Layer, kernel: torch.Tensor, thresholds: torch.Tensor, cells: torch.Tensor
) -> torch.Tensor:
    plan = layer.plan
    scores = torch.conv2d(cells, kernel, thresholds, plan.stride, plan.margin, plan.spacing)
    scores = scores.add_(cells) if plan.keep else scores
    scores = scores.relu_() if plan.rectify else scores
    if plan.unfold == 1:
        return scores
    unfolded = scores.permute(0, 2, 3, 1).reshape(len(scores), scores.shape[2], -1, plan.channels)
    return unfolded.permute(0, 3, 1, 2)


def rough_product(*matrices: Floats) -> Floats:
    """The product of three matrices in 16 bits, which is precise enough for the optimiser."""
    first, second, third = (torch.from_numpy(matrix).bfloat16() for matrix in matrices)
    return (first @ second @ third).float().numpy()
