// Rivers as lines.

import assert from "node:assert/strict";
import { test } from "node:test";

import { Noise } from "lanenoise";

const base = Noise.perlin(7)
  .frequency(1 / 700)
  .fbm(4);
const land = base.multiply(90).add(200).rivers(16, 9, { reach: 300 });

test("the lines lie in the water, and make a path", () => {
  const lines = land.build().riverLines({ from: [0, 0], to: [400, 400] });
  const [water, path] = [
    land.water(),
    Noise.path(
      lines.map((line) => line.points),
      9,
    ),
  ].map((it) => it.build());
  assert.ok(lines.length > 5 && lines.every((line) => line.widths.length === line.points.length));
  for (const [x, y, level] of lines.flatMap((line) => line.points))
    assert.ok(Math.abs(water.at([x, y]) - level) < 0.9 && path.at([x, y]) < 1e-3);
  assert.throws(() => base.build().riverLines({ from: [0, 0], to: [9, 9] }), /one map of rivers/);
});
