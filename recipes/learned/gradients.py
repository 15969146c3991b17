"""The layers' gradients by PyTorch, whose 16-bit convolutions are four times NumPy's speed."""

import os
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from cursive.learned.normalise import ROWS
from cursive.script.labels import LABELS, MARKS
from cursive.training.alignment import line_loss
from cursive.training.example import Example
from hamnet.layers import Floats, Layer

# Each width of batch has kernels of its own, and the default caches cannot hold them all.
os.environ["ONEDNN_PRIMITIVE_CACHE_CAPACITY"] = os.environ["LRU_CACHE_CAPACITY"] = "8192"
import torch

BATCH = 4096  # columns
WIDTH_STEP, MAX_WIDTH = 32, 768  # columns


def batches(examples: Iterator[Example]) -> Iterator[list[Example]]:
    """Examples of nearly one width, about BATCH columns together."""
    waiting = defaultdict(list)
    for example in examples:
        if (width := _padded(example)) <= MAX_WIDTH:
            waiting[width].append(example)
            if len(waiting[width]) == round(BATCH / width):
                yield waiting.pop(width)


def _padded(example: Example) -> int:
    return -(-example.ink.shape[1] // WIDTH_STEP) * WIDTH_STEP


def gradients(
    layers: Sequence[Layer], group: Sequence[Sequence[Example]]
) -> tuple[list[float], list[Floats]]:
    """Each example's loss, and the gradient of their sum by each layer's weights."""
    torch.set_num_threads(1)
    kernels, thresholds = [], []
    for layer in layers:
        weights, plan = torch.from_numpy(layer.weights).bfloat16(), layer.plan
        rows = weights[:-1].T.contiguous().view(plan.groups, *plan.window, -1)
        kernels.append(rows.permute(0, 3, 1, 2).requires_grad_())
        thresholds.append(weights[-1].clone().requires_grad_())
    losses = []
    for batch in group:
        inks = np.zeros((len(batch), ROWS, _padded(batch[0]), 1), np.float32)
        for ink, example in zip(inks, batch, strict=True):
            ink[:, : example.ink.shape[1], 0] = example.ink
        cells = torch.from_numpy(inks).bfloat16().permute(0, 3, 1, 2)
        for layer, kernel, threshold in zip(layers, kernels, thresholds, strict=True):
            cells = _apply(layer, kernel, threshold, cells)
        scores = cells.permute(0, 2, 3, 1)[:, 0]
        frames = scores.detach().float().numpy()
        upstream = np.empty_like(frames)
        for example, own, gradient in zip(batch, frames, upstream, strict=True):
            losses.append(line_loss(own, example, LABELS, MARKS, gradient))
        scores.backward(torch.from_numpy(upstream).bfloat16())
    return losses, [
        torch.vstack([kernel.grad.permute(0, 2, 3, 1).flatten(1).T, threshold.grad]).float().numpy()
        for kernel, threshold in zip(kernels, thresholds, strict=True)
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
