"""How long shaders take to compile, and how far ``fast`` is from the CPU, on the device that wgpu finds."""

import time
from pathlib import Path
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray
from wgpu.utils.compute import compute_with_buffers  # type: ignore[import-untyped]

import lanenoise as ln

RECIPES = {"islands": 2, "mountains": 2, "canyons": 2, "texture": 2, "alps": 2, "caves": 3, "planet": 3}
SAMPLES = 16384
MAIN = """
@group(0) @binding(0) var<storage, read> wholes: array<vec4<i32>>;
@group(0) @binding(1) var<storage, read> parts: array<vec4<f32>>;
@group(0) @binding(2) var<storage, read_write> values: array<f32>;
@compute @workgroup_size(1) fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    values[id.x] = field(wholes[id.x].AXES, parts[id.x].AXES, u32(wholes[id.x].w));
}"""


def on_device(
    noise: ln.Noise, precision: Literal["exact", "fast"], wholes: NDArray[Any], parts: NDArray[Any]
) -> NDArray[Any]:
    """The positions have a column for each axis."""
    count, dimensions = wholes.shape
    source = ln.shader(noise, precision=precision, dimensions=dimensions)
    source += MAIN.replace("AXES", "xyz"[:dimensions])
    padding = ((0, 0), (0, 4 - dimensions))
    inputs = {0: np.pad(wholes, padding).astype(np.int32), 1: np.pad(parts, padding).astype(np.float32)}
    found = compute_with_buffers(inputs, {2: (count, "f")}, source, n=count)
    return np.frombuffer(found[2], np.float32)


def main() -> None:
    print("| recipe | exact: seconds to compile and run once | fast: error over range at 0 | at 10^9 |")
    random = np.random.default_rng(1)
    on_device(ln.Noise.constant(0), "exact", np.zeros((1, 2)), np.zeros((1, 2)))
    for name, dimensions in RECIPES.items():
        noise = ln.Noise.from_recipe(Path(__file__).parents[2] / "recipes" / f"{name}.toml")
        parts = random.uniform(-256, 256, (SAMPLES, dimensions)).astype(np.float32)
        near = random.integers(-2000, 2000, parts.shape)
        start = time.perf_counter()
        on_device(noise, "exact", near[:1], parts[:1])
        cells = [name, f"{time.perf_counter() - start:.2f}"]
        # A density stays near its ground, so y is left alone.
        for far in (0, 10**9):
            wholes = near + np.array([far, far] if dimensions == 2 else [far, 0, far])
            expected = noise.build().points(*(wholes + parts.astype(np.float64)).T)
            error = np.abs(on_device(noise, "fast", wholes, parts) - expected).max()
            cells.append(f"{error / np.ptp(expected):.1e}")
        print(f"| {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
