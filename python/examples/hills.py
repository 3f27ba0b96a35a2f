"""Heights on a grid and at scattered points, which agree to the bit."""

import lanenoise as ln

hills = ln.Noise.perlin(1337).frequency(1 / 256).fbm(6).build()

heights = hills.grid((512, 1024), start=(-256, 0))
some = hills.points([0, 10, 1000], -256)

assert (some == heights[0, [0, 10, 1000]]).all()
print(f"{heights.shape} heights from {heights.min():.3f} to {heights.max():.3f}, on {hills.kernel}")
