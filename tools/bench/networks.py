"""Networks in ONNX: published ones, and well-known shapes with random weights. Each gives its file and its inputs."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import torch
from huggingface_hub import hf_hub_download
from numpy.typing import NDArray
from torch import nn

Network = tuple[Path, list[NDArray[Any]]]


def minilm(file: str, _: Path) -> Network:
    words = np.random.default_rng(1).integers(1000, 20_000, (1, 128))
    path = hf_hub_download("Xenova/all-MiniLM-L6-v2", f"onnx/{file}.onnx")
    return Path(path), [words, np.ones_like(words), np.zeros_like(words)]


class Residual(nn.Module):  # type: ignore[misc]
    def __init__(self, path: nn.Module, shortcut: nn.Module) -> None:
        super().__init__()
        self.path, self.shortcut = path, shortcut

    def forward(self, x: torch.Tensor) -> torch.Tensor:
        return self.path(x) + self.shortcut(x)


def convolution(inputs: int, outputs: int, side: int, stride: int = 1, groups: int = 1) -> nn.Module:
    made = nn.Conv2d(inputs, outputs, side, stride, side // 2, groups=groups)
    nn.init.kaiming_normal_(made.weight)
    return made


def classifier(layers: list[nn.Module], channels: int) -> nn.Module:
    return nn.Sequential(*layers, nn.AdaptiveAvgPool2d(1), nn.Flatten(), nn.Linear(channels, 1000))


def resnet18() -> nn.Module:
    layers, before = [convolution(3, 64, 7, 2), nn.ReLU(), nn.MaxPool2d(3, 2, 1)], 64
    for after in (64, 64, 128, 128, 256, 256, 512, 512):
        stride = after // before
        path = nn.Sequential(convolution(before, after, 3, stride), nn.ReLU(), convolution(after, after, 3))
        layers += [
            Residual(path, convolution(before, after, 1, 2) if stride > 1 else nn.Identity()),
            nn.ReLU(),
        ]
        before = after
    return classifier(layers, before)


def mobilenet() -> nn.Module:
    layers, before = [convolution(3, 32, 3, 2), nn.ReLU6()], 32
    for after in (64, 128, 128, 256, 256, *[512] * 6, 1024, 1024):
        stride = 2 if 64 < after != before else 1
        layers += [convolution(before, before, 3, stride, before), nn.ReLU6()]
        layers += [convolution(before, after, 1), nn.ReLU6()]
        before = after
    return classifier(layers, before)


def exported(make: Callable[[], nn.Module], shape: tuple[int, ...], folder: Path) -> Network:
    torch.manual_seed(1)
    path, example = folder / "network.onnx", torch.randn(shape)
    torch.onnx.export(make().eval(), (example,), path, dynamo=False, opset_version=17)
    return path, [example.numpy()]


NETWORKS: dict[str, Callable[[Path], Network]] = {
    "minilm": partial(minilm, "model"),
    "minilm_int8": partial(minilm, "model_quantized"),
    "resnet18": partial(exported, resnet18, (1, 3, 224, 224)),
    "mobilenet": partial(exported, mobilenet, (1, 3, 224, 224)),
    "lstm": partial(exported, lambda: nn.LSTM(128, 256, 2), (50, 8, 128)),
}
