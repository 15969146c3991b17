"""The 8-bit layers' operations a second while pages are read, beside this processor's peak.

An operation is a multiplication or an addition in a layer's definition. The time is all that is
spent in `hamnet.runtime.Quantised`, so it includes rounding, gathering windows and adding inputs.
"""

import ctypes
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from time import thread_time
from typing import Any
from unittest.mock import patch

import llvmlite.binding as llvm

import cursive
from cursive.finding import network
from hamnet.layers import Floats, Layer
from hamnet.runtime import Quantised, Wiring

Shape = tuple[int, int]

SUMS = 12  # Independent of each other, so that no instruction waits for the one before.
TURNS, ROUNDS = 2_000_000, 10
# By LLVM's name for the feature: the instructions that add to the sum {0}, and their operations.
STEPS = {
    "avx512vnni": ("vpdpbusd %zmm14, %zmm15, %zmm{0}", 128),
    "avxvnni": ("{{vex}} vpdpbusd %ymm14, %ymm15, %ymm{0}", 64),
    "avx2": (
        "vpmaddubsw %ymm14, %ymm15, %ymm13; vpmaddwd %ymm14, %ymm13, %ymm13;"
        "vpaddd %ymm13, %ymm{0}, %ymm{0}",
        64,
    ),
}


class _Counting:
    """A circuit whose cells are only a number of rows and columns."""

    def __init__(self) -> None:
        self.operations = 0

    def apply(self, layer: Layer, cells: Shape) -> Shape:
        down, across = layer.plan.places(*cells)
        self.operations += 2 * down * across * layer.weights[:-1].size
        return down, across * layer.plan.unfold

    def merge(self, coarse: Shape, finer: Shape) -> Shape:
        return finer

    finish: Any = apply


def peak(feature: str) -> float:
    """Operations a second in a loop of 8-bit multiply-adds that never leaves the registers."""
    step, operations = STEPS[feature]
    steps = ";".join(step.format(number) for number in range(SUMS))
    code = f"1: {steps}; decq $0; jnz 1b; vzeroupper"
    used = ",".join(f"~{{xmm{number}}}" for number in range(16))
    module = llvm.parse_assembly(
        f'define void @loop() {{ call i64 asm sideeffect "{code}", "=r,0,~{{flags}},{used}"'
        f"(i64 {TURNS}) ret void }}"
    )
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    llvm.initialize_native_asmparser()
    features = llvm.get_host_cpu_features().flatten()
    machine = llvm.Target.from_default_triple().create_target_machine(features=features)
    with llvm.create_mcjit_compiler(module, machine) as engine:
        loop = ctypes.CFUNCTYPE(None)(engine.get_function_address("loop"))
        return TURNS * SUMS * operations / min(_seconds(loop) for _ in range(ROUNDS))


def _seconds(work: Callable[[], object]) -> float:
    start = thread_time()
    work()
    return thread_time() - start


def report(pages: Sequence[Path], lang: str) -> None:
    """No page may have been read in this process before."""
    wirings: dict[Quantised, Wiring] = {}
    operations: Counter[str] = Counter()
    seconds: Counter[str] = Counter()

    def made(self: Quantised, wiring: Wiring, *rest: Any, make: Any = Quantised.__init__) -> None:
        wirings[self] = wiring
        make(self, wiring, *rest)

    def timed(self: Quantised, images: Floats, run: Any = Quantised.__call__) -> Any:
        name = "finder" if wirings[self].__module__ == network.__name__ else "reader"
        start = thread_time()
        scores = run(self, images)
        seconds[name] += thread_time() - start
        wirings[self](counting := _Counting(), images.shape[1:3])
        operations[name] += len(images) * counting.operations
        return scores

    with patch.multiple(Quantised, __init__=made, __call__=timed):
        cursive.read(pages[0], lang)
        operations.clear()
        seconds.clear()
        for page in pages:
            cursive.read(page, lang)

    print(f"The 8-bit layers on {len(pages)} pages, by CPU time")
    present = llvm.get_host_cpu_features()
    feature = next((name for name in STEPS if present.get(name)), None)
    most = peak(feature) if feature else None
    known = f"{most / 1e9:.0f} G operations a second, with {feature}" if most else "not measured"
    print(f"  one core's peak: {known}")
    for name, count in operations.items():
        rate, milliseconds = count / seconds[name], seconds[name] / len(pages) * 1e3
        share = f", {rate / most:.0%} of the peak" if most else ""
        print(
            f"  {name}: {count / len(pages) / 1e9:.1f} G operations a page in {milliseconds:.0f} "
            f"ms, {rate / 1e9:.0f} G a second{share}"
        )
