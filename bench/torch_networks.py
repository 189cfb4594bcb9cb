"""The benchmarks' one-dimensional networks in PyTorch, written from the papers."""

import torch
from torch import Tensor, nn


class Fan(nn.Module):
    """One wide layer whose channels are cosine, sine and GELU, faster than three layers."""

    def __init__(self, sums: nn.Module, periodic: int) -> None:
        super().__init__()
        self.sums, self.periodic = sums, periodic

    def forward(self, x: Tensor) -> Tensor:
        cos, sin, gelu = self.sums(x).tensor_split([self.periodic, 2 * self.periodic], dim=1)
        return torch.cat([cos.cos(), sin.sin(), nn.functional.gelu(gelu)], dim=1)


class Skip(nn.Sequential):
    def forward(self, x: Tensor) -> Tensor:
        return x + super().forward(x)


class Attention(nn.Module):
    def __init__(self, channels: int) -> None:
        super().__init__()
        self.gate = nn.Sequential(
            nn.Linear(channels, channels), nn.ReLU(), nn.Linear(channels, channels), nn.Sigmoid()
        )

    def forward(self, x: Tensor) -> Tensor:
        return x * self.gate(x.mean(2)).unsqueeze(2)


def _cfan(filters: int, classes: int, attends: bool) -> nn.Module:
    def conv(channels: int = filters) -> nn.Module:
        return Fan(nn.Conv1d(channels, filters, 64, padding="same"), filters // 3)

    def skip() -> nn.Module:
        return Skip(conv(), Attention(filters)) if attends else Skip(conv())

    return nn.Sequential(
        conv(1),
        *([skip()] if attends else []),
        nn.AvgPool1d(4),
        skip(),
        conv(),
        nn.AdaptiveAvgPool1d(1),
        nn.Flatten(),
        Fan(nn.Linear(filters, 120), 20),
        Fan(nn.Linear(120, 84), 14),
        nn.Linear(84, classes),
    )


def _fusion() -> nn.Module:
    def conv(channels: int, filters: int, kernel: int) -> nn.Module:
        return nn.Sequential(nn.Conv1d(channels, filters, kernel, padding=kernel // 2), nn.ReLU())

    return nn.Sequential(
        *(conv(1, 4, 21), nn.MaxPool1d(2), conv(4, 16, 23), nn.MaxPool1d(2)),
        *(conv(16, 32, 25), nn.AvgPool1d(2), conv(32, 64, 27), nn.Flatten()),
        *(nn.Linear(3840, 128), nn.ReLU(), nn.Dropout(0.2), nn.Linear(128, 5)),
    )


def build(recipe: str) -> nn.Module:
    if recipe == "fusion-mitdb":
        return _fusion()
    return {"cfan-mitdb": _cfan(96, 5, False), "cfan-apnea": _cfan(12, 2, True)}[recipe]
