"""The benchmark's figures as Markdown tables, and as a chart."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from statistics import geometric_mean

from cases import Kernel
from measure import COMPILERS, Run

STAGES = ["symmetry", "rewrite", "fuse", "layout", "vectorize"]


@dataclass(frozen=True)
class Figures:
    """All the runs of one kernel."""

    kernel: Kernel
    arr: Run
    peers: dict[str, Run]
    one_thread: Run
    dynamic: Run
    without: dict[str, Run]
    #: arr's and clang's code for x86-64-v3, on a machine that can run it.
    older_target: tuple[Run, Run] | None
    #: On ten times the data, and how many times the work that is.
    large: Run
    more_work: float

    @property
    def speed(self) -> float:
        """Over the fastest peer's."""
        return min(peer.milliseconds for peer in self.peers.values()) / self.arr.milliseconds


def table(heads: list[str], rows: Iterable[list[str]]) -> str:
    rule = ["---"] + ["--:"] * (len(heads) - 1)
    return "".join(f"| {' | '.join(row)} |\n" for row in [heads, rule, *rows])


def milliseconds(run: Run | None) -> str:
    return (
        "" if run is None else f"{run.milliseconds:.{max(0, 2 - math.floor(math.log10(run.milliseconds)))}f}"
    )


def ratio(run: Run, to: Run) -> str:
    return f"{run.milliseconds / to.milliseconds:.2f}"


def against_peers(results: list[Figures], peak: float) -> str:
    def row(it: Figures) -> list[str]:
        share = it.kernel.operations / (it.arr.milliseconds / 1e3) / peak
        times = [milliseconds(it.peers[peer]) for peer in COMPILERS]
        times += [
            "".join(f"{peer} {milliseconds(run)}" for peer, run in it.peers.items() if peer not in COMPILERS)
        ]
        speed = f"{it.speed:.2f}" if it.speed >= 1 else f"**{it.speed:.2f}**"
        return [f"`{it.kernel.name}`", *times, milliseconds(it.arr), speed, f"{share:.0%}" if share else ""]

    heads = ["Kernel", *COMPILERS, "Specialist", "arr", "Speed over the fastest", "Share of peak"]
    mean = ["Geometric mean", "", "", "", "", f"{geometric_mean(it.speed for it in results):.2f}", ""]
    return table(heads, [*map(row, results), mean])


def worth_of_passes(results: list[Figures]) -> str:
    rows = (
        [f"`{it.kernel.name}`", *(ratio(it.without[stage], it.arr) for stage in STAGES)] for it in results
    )
    return table(["Kernel", *(f"`{stage}`" for stage in STAGES)], rows)


def scaling(results: list[Figures]) -> str:
    def row(it: Figures) -> list[str]:
        growth = f"{it.large.milliseconds / it.arr.milliseconds / it.more_work:.2f}"
        memory = [f"{run.peak_megabytes:.0f}" for run in (it.arr, it.large)]
        compile_time = f"{it.arr.compile_milliseconds:.0f}"
        times = [ratio(it.one_thread, it.arr), ratio(it.dynamic, it.arr), growth]
        return [f"`{it.kernel.name}`", *times, compile_time, *memory]

    heads = [
        "Kernel",
        "One thread",
        "Dynamic extents",
        "10× data",
        "Compile (ms)",
        "Peak (MB)",
        "10× data (MB)",
    ]
    return table(heads, map(row, results))


def older_target(results: list[Figures]) -> str:
    pairs = {it.kernel.name: it.older_target for it in results if it.older_target}
    rows = [
        [f"`{name}`", milliseconds(c), milliseconds(arr), ratio(c, arr)] for name, (arr, c) in pairs.items()
    ]
    mean = geometric_mean([c.milliseconds / arr.milliseconds for arr, c in pairs.values()] or [1])
    return table(["Kernel", "clang", "arr", "Speed"], [*rows, ["Geometric mean", "", "", f"{mean:.2f}"]])


def chart(results: list[Figures]) -> str:
    """Bars of the speed over the fastest peer, on a logarithmic scale, as SVG."""
    line, per_doubling, row_height = 200, 80, 22
    bottom = row_height * len(results) + 10
    parts = [f'<rect width="720" height="{bottom + 44}" fill="white"/>']
    for power in range(-1, 6):
        x = line + power * per_doubling
        parts.append(f'<path d="M{x} 6V{bottom}" stroke="{"#ddd" if power else "#444"}"/>')
        parts.append(f'<text x="{x}" y="{bottom + 14}" text-anchor="middle">{2.0**power:g}×</text>')
    for number, it in enumerate(sorted(results, key=lambda it: -it.speed)):
        y, length = 10 + number * row_height, per_doubling * math.log2(it.speed)
        box = f'x="{line + min(length, 0):.0f}" y="{y}" width="{abs(length):.0f}" height="16"'
        parts.append(f'<rect {box} fill="{"#2a6f97" if length >= 0 else "#c44536"}"/>')
        parts.append(f'<text x="10" y="{y + 13}">{it.kernel.name}</text>')
        parts.append(f'<text x="{line + max(length, 0) + 5:.0f}" y="{y + 13}">{it.speed:.2f}</text>')
    caption = "Speed of arr over the fastest of clang, gcc, ISPC, Halide and OpenBLAS"
    parts.append(f'<text x="400" y="{bottom + 36}" text-anchor="middle">{caption}</text>')
    size = f'width="720" height="{bottom + 44}" font-family="sans-serif" font-size="13"'
    return "\n".join([f'<svg xmlns="http://www.w3.org/2000/svg" {size}>', *parts, "</svg>\n"])
