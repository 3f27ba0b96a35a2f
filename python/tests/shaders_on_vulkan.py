"""Runs the cases that ``tests/shaders/devices.rs`` writes, on the device in ``VK_ICD_FILENAMES``.

Usage: shaders_on_vulkan.py FOLDER wgsl|hlsl|glsl fuses|does-not-fuse|either [FIRST STEP]

HLSL and desktop GLSL go by way of glslang and SPIR-V. ``.ci/shaders`` calls this.
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from wgpu.utils import get_default_device
from wgpu.utils.compute import compute_with_buffers

MAINS = {
    "wgsl": """
@group(0) @binding(0) var<storage, read> inputs: array<vec4<u32>>;
@group(0) @binding(1) var<storage, read_write> outputs: array<u32>;
@compute @workgroup_size(8) fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    let rest = inputs[3u * id.x + 2u];
    outputs[id.x] = probe(inputs[3u * id.x], inputs[3u * id.x + 1u], rest.x, rest.y);
}""",
    "hlsl": """
[[vk::binding(0)]] StructuredBuffer<uint4> inputs;
[[vk::binding(1)]] RWStructuredBuffer<uint> outputs;
[numthreads(8, 1, 1)] void main(uint3 id : SV_DispatchThreadID) {
    uint4 rest = inputs[3 * id.x + 2];
    outputs[id.x] = probe(inputs[3 * id.x], inputs[3 * id.x + 1], rest.x, rest.y);
}""",
    "glsl": """
layout(std430, binding = 0) readonly buffer Inputs { uvec4 inputs[]; };
layout(std430, binding = 1) buffer Outputs { uint outputs[]; };
layout(local_size_x = 8) in;
void main() {
    uint row = 3u * gl_GlobalInvocationID.x;
    outputs[row / 3u] = probe(inputs[row], inputs[row + 1u], inputs[row + 2u].x, inputs[row + 2u].y);
}""",
}


def code_of(source, language):
    if language == "wgsl":
        return source + MAINS[language]
    with tempfile.TemporaryDirectory() as folder:
        text, binary = Path(folder, "shader.comp"), Path(folder, "shader.spv")
        text.write_text(("#version 450\n" if language == "glsl" else "") + source + MAINS[language])
        flags = ["-D", "-e", "main", "-Od"] if language == "hlsl" else []
        done = subprocess.run(["glslangValidator", "-V", *flags, text, "-o", binary], capture_output=True)
        assert done.returncode == 0, done.stdout.decode()
        return binary.read_bytes()


def run(source, language, inputs):
    count = len(inputs) // 12
    groups = -(-count // 8)
    words = np.resize(np.array(inputs, np.uint32), 8 * 12 * groups)
    found = compute_with_buffers({0: words}, {1: (8 * groups, "I")}, code_of(source, language), n=groups)
    return np.frombuffer(found[1], np.uint32)[:count]


def main(folder, language, fusing, first="0", step="1"):
    adapter = get_default_device().adapter
    cases = [json.loads(path.read_text()) for path in sorted(Path(folder).glob("*.json"))]
    # The self-test of `fused` decides whether the device runs the other cases of that precision.
    check = next(case for case in cases if case["name"].startswith("fused: field_self_test"))
    fuses = bool(run(check[language], language, check["inputs"]).all())
    assert fusing in ("either", "fuses" if fuses else "does-not-fuse"), f"the self-test gives {fuses}"
    chosen = [it for place, it in enumerate(cases) if it.get("is_for_all") or place % int(step) == int(first)]
    chosen = [it for it in chosen if fuses or not it["name"].startswith("fused")]
    wrong, times = 0, []
    for case in chosen:
        start = time.monotonic()
        found = run(case[language], language, case["inputs"])
        times.append((round(time.monotonic() - start, 1), case["name"]))
        for row in np.flatnonzero(found != case["answers"])[:3]:
            at = " ".join(f"{word:x}" for word in case["inputs"][12 * row : 12 * row + 9])
            print(f"{case['name']} at {at}: {found[row]:08x}, not {case['answers'][row]:08x}", flush=True)
            wrong += 1
    print(f"{language} on {adapter.info['device']}, {adapter.info['description']}: {len(chosen)} shaders")
    print(f"fuses: {fuses}; {sum(it[0] for it in times):.0f} s; the slowest: {sorted(times)[-3:]}")
    return 1 if wrong or not chosen else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
