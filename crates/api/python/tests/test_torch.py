"""`torch.compile`, on small models of each family."""

import pytest
import torch
from torch import nn
from torch.nn import functional as F


@pytest.fixture(autouse=True)
def fresh():
    torch.manual_seed(0)
    torch.compiler.reset()


def agree(function, *arguments, tolerance=1e-4, **options):
    with torch.no_grad():
        ours = torch.compile(function, backend="arr", **options)(*arguments)
        torch.testing.assert_close(ours, function(*arguments), rtol=tolerance, atol=tolerance)


def vision():
    layers = [
        nn.Conv2d(3, 8, 3, 2, 1),
        nn.BatchNorm2d(8),
        nn.ReLU6(),
        nn.MaxPool2d(3, 2, 1),
        nn.Conv2d(8, 8, 3, 1, 1, groups=8),
    ]
    layers += [
        nn.GroupNorm(2, 8),
        nn.Hardswish(),
        nn.Upsample(scale_factor=2),
        nn.ConvTranspose2d(8, 4, 2, 2),
        nn.AvgPool2d(2),
    ]
    return nn.Sequential(
        *layers, nn.AdaptiveAvgPool2d(1), nn.Flatten(), nn.Linear(4, 5), nn.LogSoftmax(1)
    ).eval()


def language():
    layer = nn.TransformerEncoderLayer(16, 2, 32, activation="gelu", batch_first=True)
    return nn.Sequential(nn.Embedding(50, 16), layer, nn.RMSNorm(16)).eval()


def test_vision():
    agree(vision(), torch.randn(2, 3, 20, 20).to(memory_format=torch.channels_last), fullgraph=True)


@pytest.mark.parametrize(
    "reshape",
    [
        lambda x: x.reshape(-1, 6),
        lambda x: x.reshape(x.size(0), -1),
        lambda x: x.reshape(-1, 3, 2).sin().reshape(x.size(1), x.size(0), 6),
        lambda x: x.reshape(-1, 6).sin().reshape(x.shape),
        lambda x: x[:, None].repeat(1, 2, 1, 1).reshape(-1, x.size(1), 6),
    ],
)
def test_views_of_dynamic_axes(reshape):
    x = torch.randn(4, 5, 6)
    torch._dynamo.mark_dynamic(x, [0, 1])
    agree(lambda it: reshape(it) + 1, x)


def test_language_with_dynamic_shapes(compilations):
    model = language()
    for shape in [(2, 5), (3, 9), (4, 7)]:
        agree(model, torch.randint(50, shape), dynamic=True)
    assert len(compilations) == 1


def test_bfloat16():
    agree(language().bfloat16(), torch.randint(50, (2, 5)), tolerance=0.06)


@pytest.mark.parametrize("needs_gradient", [False, True])
def test_outputs_that_are_views_at_symbolic_offsets(needs_gradient):
    def function(x):
        y, half = x.T + 1, x.shape[1] // 2
        return y, y[half:], y.T.view(-1), x[:, half:], *x.split(half, 1)

    x = torch.arange(24.0).reshape(4, 6).requires_grad_(needs_gradient)
    torch.testing.assert_close(torch.compile(function, backend="arr", dynamic=True)(x), function(x))


def test_attention_with_a_scale_of_zero():
    agree(lambda q: F.scaled_dot_product_attention(q, q, q, scale=0.0), torch.randn(1, 2, 6, 8))


def test_attention():
    def function(q, k, mask):
        attend = F.scaled_dot_product_attention
        return attend(q, q, q, is_causal=True), attend(q, k, k, mask, scale=0.3, enable_gqa=True)

    mask = torch.rand(6, 7) > 0.3
    mask[2] = False
    agree(function, torch.randn(2, 6, 4, 8).transpose(1, 2), torch.randn(2, 2, 7, 8), mask)


def test_attention_modules():
    attend, x = nn.MultiheadAttention(8, 2, batch_first=True).eval(), torch.randn(2, 5, 8)
    hidden = torch.arange(5) > torch.tensor([[2], [3]])
    agree(lambda x: attend(x, x, x, key_padding_mask=hidden), x)
    arrays = [torch.randn(2, heads, 5, 8, requires_grad=True) for heads in (4, 2, 2)]

    def loss(*arrays):
        return F.scaled_dot_product_attention(*arrays, is_causal=True, enable_gqa=True).square().sum()

    torch.testing.assert_close(
        *(torch.autograd.grad(it(*arrays), arrays) for it in (torch.compile(loss, backend="arr"), loss))
    )


def test_scans_scatters_and_sorts():
    def function(x, at):
        sums = x.scatter_add(1, at, x), x.index_put((at[0, :2] % 4,), x[:2], accumulate=True)
        return (
            x.cumsum(1),
            x.cumprod(0),
            *sums,
            *x.sort(1, descending=True),
            *x.topk(2),
            *x.split([2, 4], 1),
            x.argmax(1),
        )

    agree(function, torch.randn(4, 6), torch.randint(6, (4, 6)))


def test_mutation_and_graph_breaks():
    def function(x, counter):
        counter += 1
        y = x.T * 2
        return (
            y.view(-1)
            if y.is_contiguous() or y.sum().item() > 1e9
            else (y + counter, x, None, x.to(torch.uint8))
        )

    counter, x = torch.zeros(()), torch.rand(3, 4) * 9
    ours = torch.compile(function, backend="arr")(x, counter)
    torch.testing.assert_close(ours, function(x, torch.zeros(())))
    assert counter == 1


@pytest.mark.parametrize(
    "change",
    [
        lambda it: it.load_state_dict(nn.Linear(64, 64).state_dict()),
        lambda it: it.weight[3, 4].add_(1),
        lambda it: it.weight.data.mul_(2),
        lambda it: setattr(it, "weight", nn.Parameter(-it.weight)),
    ],
)
def test_new_weights_are_seen(change, compilations):
    model, x = nn.Linear(64, 64), torch.randn(32, 64)
    for _ in range(3):
        agree(model, x)
        with torch.no_grad():
            change(model)
    assert [len(it.fixed) for it in compilations] == [2, 0]


def test_training():
    model, x = nn.Sequential(nn.Linear(6, 8), nn.Tanh(), nn.LayerNorm(8), nn.Linear(8, 3)), torch.randn(5, 6)

    def loss(x):
        return F.cross_entropy(model(x), torch.arange(5) % 3)

    ours, theirs = (
        torch.autograd.grad(it(x), model.parameters()) for it in (torch.compile(loss, backend="arr"), loss)
    )
    torch.testing.assert_close(ours, theirs)


def test_a_second_start_is_from_the_cache(compilations):
    for _ in range(2):
        torch.compiler.reset()
        agree(nn.Linear(100, 100), torch.randn(2, 100), options={"fp": "fast"})
    assert len(compilations) == 1 and len(compilations[0].text) < 20_000


def test_a_fault_names_its_line():
    with pytest.raises(RuntimeError, match=r"test_torch.py:\d+.*error"):
        torch.compile(lambda x, at: x[at], backend="arr")(torch.ones(3), torch.tensor([3]))


def test_torch_mlirs_own_ops():
    """Those of `tm_tensor` and `ml_program`, as its own exporter leaves them."""
    import arr
    from torch_mlir import fx

    class Module(nn.Module):
        def forward(self, x, mask):
            attend = F.scaled_dot_product_attention
            return (
                attend(x, x, x, mask),
                attend(x, x, x, is_causal=True),
                x.cumsum(2),
                *x.sort(),
                torch.rand_like(x),
            )

    arguments = torch.randn(2, 3, 5, 8), torch.rand(2, 3, 5, 5) > 0.3
    text = str(
        fx.export_and_import(Module(), *arguments, output_type="linalg-on-tensors", decomposition_table={})
    )
    assert "tm_tensor.attention" in text and "ml_program.global_store" in text
    *ours, noise = arr.compile(text)(*arguments)
    torch.testing.assert_close(ours, Module()(*arguments)[:-1])
    assert 0 <= noise.min() < 0.3 < noise.mean() < 0.7 < noise.max() <= 1
