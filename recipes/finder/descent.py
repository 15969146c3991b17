"""Train the finder's layers with PyTorch, whose 16-bit convolutions outrun NumPy's."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from cursive.document import Grey
from cursive.finding import network
from cursive.finding.network import CELL, COARSE, FINE, FINE_CELL, SPLIT, USUAL_SIZE, Network
from hamnet.layers import Layer, Plan
from hamnet.learning import schedule
from recipes.finder.sheet import STEPS_AN_OCTAVE

BATCH = 4  # pages
CROP = 352  # pixels
RATE = 0.003
TRACEABLE = (3.8, 48)  # pixels; outside these text sizes a line's centre is not asked for
FINE_WEIGHTS = {"centre": 6.0, "level_rule": 3.0, "upright_rule": 4.0, "bullet": 20.0}


class Pages(NamedTuple):
    """Images with their fine and coarse labels, as `camera.capture` gives them."""

    images: Grey
    fine: Grey
    coarse: Grey


class Convolution(nn.Module):
    """A hamnet Layer with one rival, its weights kept as a matrix."""

    def __init__(self, plan: Plan, channels: int) -> None:
        super().__init__()
        inputs = plan.window[0] * plan.window[1] * channels
        gain = 0.3 if plan.keep or plan.window == (1, 1) else 1.2
        self.plan = plan
        self.weights = nn.Parameter(torch.randn(plan.groups, inputs) * gain / inputs**0.5)
        self.thresholds = nn.Parameter(torch.zeros(plan.groups))

    def forward(self, cells: Tensor) -> Tensor:
        plan = self.plan
        kernels = self.weights.view(plan.groups, *plan.window, -1).permute(0, 3, 1, 2)
        scores = functional.conv2d(
            cells, kernels, self.thresholds, plan.stride, plan.margin, plan.spacing
        )
        scores = scores.add_(cells) if plan.keep else scores
        return scores.relu_() if plan.rectify else scores

    def as_layer(self) -> Layer:
        return Layer(self.plan, torch.vstack([self.weights.T, self.thresholds]).detach().numpy())


def train(
    pages: Pages, steps: int, seed: int, start: Network | None
) -> Iterator[tuple[tuple[Layer, ...], dict[str, float]]]:
    """After each step, the layers and the parts of its loss."""
    torch.manual_seed(seed)
    torch.set_num_threads(1)
    rng = np.random.default_rng(seed)
    widths = [1, *(plan.groups for plan in network.PLANS)]
    layers = [Convolution(plan, n) for plan, n in zip(network.PLANS, widths, strict=False)]
    with torch.no_grad():
        layers[-1].thresholds[:-1] = -3
        for own, given in zip(layers, start.layers if start else [], strict=False):
            own.weights.copy_(torch.from_numpy(given.weights[:-1].T))
            own.thresholds.copy_(torch.from_numpy(given.weights[-1]))
    matrices = [layer.weights for layer in layers[:-1]]
    others = [layers[-1].weights, *(layer.thresholds for layer in layers)]
    optimisers = [
        torch.optim.Muon(matrices, weight_decay=0.03, adjust_lr_fn="match_rms_adamw"),
        torch.optim.AdamW(others, betas=(0.9, 0.99), weight_decay=0),
    ]
    for step in range(steps):
        images, fine, coarse = _batch(pages, rng)
        with torch.autocast("cpu", torch.bfloat16):
            scores = network.u_net(layers)(Differentiable(), images)
        losses = _losses(scores.float(), fine, coarse)
        sum(losses.values()).backward()
        nn.utils.clip_grad_norm_(matrices + others, 1.0)
        for optimiser in optimisers:
            optimiser.param_groups[0]["lr"] = RATE * schedule(step / steps) * (0.8 if start else 1)
            optimiser.step()
            optimiser.zero_grad()
        trained = tuple(layer.as_layer() for layer in layers)
        yield trained, {name: loss.item() for name, loss in losses.items()}


class Differentiable:
    """The network's steps on PyTorch's tensors."""

    def apply(self, layer: Convolution, cells: Tensor) -> Tensor:
        return layer(cells)

    def merge(self, coarse: Tensor, finer: Tensor) -> Tensor:
        return finer + functional.interpolate(coarse, scale_factor=2)

    finish = apply


def _batch(pages: Pages, rng: np.random.Generator) -> tuple[Tensor, Tensor, Tensor]:
    """Random crops, some of them inverted or turned, with their labels changed to match."""
    crops = []
    for i in rng.integers(len(pages.images), size=BATCH):
        top, left = rng.integers((pages.images.shape[1] - CROP) // CELL + 1, size=2) * CELL
        turn = rng.choice(4, p=[0.84, 0.04, 0.08, 0.04])
        gamma = (np.linspace(0, 1, 256) ** np.exp(0.25 * rng.normal()) * 255).astype(np.uint8)
        inverted = rng.random() < 0.08
        cells = network.standardise((255 - gamma if inverted else gamma)[pages.images[i]])
        cells *= np.float32(np.exp(0.2 * rng.normal()))
        parts = []
        for part, cell in (cells[None], 1), (pages.fine[i], FINE_CELL), (pages.coarse[i], CELL):
            rows, columns = (slice(edge // cell, (edge + CROP) // cell) for edge in (top, left))
            parts.append(np.rot90(part[:, rows, columns], turn, (1, 2)).copy())
        _, fine, coarse = parts
        if turn % 2:
            rules = [FINE.index("level_rule"), FINE.index("upright_rule")]
            fine[rules] = fine[rules[::-1]]
            fine[FINE.index("centre")] = coarse[COARSE.index("leader")] = 0
            coarse[COARSE.index("sideways")] ^= np.uint8(255)
        coarse[COARSE.index("light")] ^= np.uint8(255 * inverted)
        crops.append(parts)
    images, fine, coarse = (torch.from_numpy(np.stack(each)) for each in zip(*crops, strict=True))
    return images.contiguous(memory_format=torch.channels_last), fine, coarse


def _losses(scores: Tensor, fine: Tensor, coarse: Tensor) -> dict[str, Tensor]:
    entropy = functional.binary_cross_entropy_with_logits
    count = len(FINE) * SPLIT**2
    fine_scores, coarse_scores = scores.contiguous().split([count, len(COARSE)], 1)
    said = dict(zip(COARSE, coarse_scores.unbind(1), strict=True))
    truth = dict(zip(COARSE, (coarse / 255).unbind(1), strict=True))
    stored = coarse[:, COARSE.index("octaves")].float()
    on_text, octaves = (stored > 0).float(), (stored - 128) / STEPS_AN_OCTAVE
    least, most = np.log2(np.array(TRACEABLE) / USUAL_SIZE)
    untraceable = on_text * ((octaves < least) | (octaves > most))
    traceable = 1 - functional.max_pool2d(untraceable[:, None], 3, 1, 1)

    # Line ends, gutters and lone digits are few cells, but a mistake there costs whole words.
    centre = functional.max_pool2d(fine[:, :1] / 255, SPLIT)
    across = functional.max_pool2d(centre, (1, 5), 1, (0, 2))
    ends = across + functional.max_pool2d(-centre, (1, 5), 1, (0, 2))
    weights = {"centre": traceable * (1 + 3 * ends), "bullet": traceable}

    wanted = functional.pixel_unshuffle(fine, SPLIT).split(SPLIT**2, 1)
    losses = {
        name: FINE_WEIGHTS[name] * entropy(score, label / 255, weights.get(name))
        for name, score, label in zip(FINE, fine_scores.split(SPLIT**2, 1), wanted, strict=True)
    }
    size_error = functional.smooth_l1_loss(said["octaves"], octaves, reduction="none", beta=0.1)
    return losses | {
        "text": entropy(said["text"], truth["text"]),
        "light": entropy(said["light"], truth["light"], on_text),
        "leader": 4 * entropy(said["leader"], truth["leader"], traceable[:, 0]),
        "picture": entropy(said["picture"], truth["picture"]),
        "octaves": 2 * (size_error * on_text).mean(),
        "sideways": entropy(said["sideways"], truth["sideways"], on_text),
    }
