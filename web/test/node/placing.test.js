// The lists of paths and stamps, and several kinds of points.

import assert from "node:assert/strict";
import { test } from "node:test";

import { Fields, Noise } from "lanenoise";

import { read } from "../support.js";

const POINTS = [
  [0, 0, 12],
  [400, 90, 30],
];

test("a path is the same from arrays and from files", () => {
  const from = (name, file) =>
    Noise.fromRecipe(`version = 1\nlayers.it.path = { file = '${name}', reach = 60 }`, {
      files: { [name]: file },
    });
  const csv = "x,y,z\n0,0,12\n400,90,30\n";
  for (const noise of [
    Noise.path([POINTS.map((point) => Float32Array.from(point))], 60),
    from("roads.csv", csv),
    from("roads.csv", Buffer.from(`\ufeff${csv}`, "utf16le")),
    from("roads.geojson", JSON.stringify({ type: "LineString", coordinates: POINTS })),
  ])
    assert.equal(noise.toRecipe(), Noise.path(POINTS, 60).toRecipe());
  assert.throws(() => from("roads.csv", csv.replace("90", "9O")), /roads\.csv:3: y is/);
});

test("a long list is taken whole", () => {
  const at = Array.from({ length: 200_000 }, (_, i) => [10 * i, 0]);
  assert.equal(Noise.stamps(7, 4, { at }).build().at([1_999_991, 0]), 7);
});

test("mistakes in lists and options are named", () => {
  const endless = [];
  endless.push(endless);
  for (const [make, words] of [
    [() => Noise.path("roads.csv", 9), /points/],
    [() => Noise.path(endless, 9), /points/],
    [() => Noise.path([[0, "1"]], 9), /points/],
    [() => Noise.path(POINTS, 9, { smoth: true }), /smoth/],
    [() => Noise.path(POINTS, 9, { closed: 1 }), /closed/],
    [() => Noise.path(POINTS, 9, { grade: 0.1 }), /heights/],
    [() => Noise.stamps(1, 9), /spacing/],
    [() => Noise.perlin(1).along(), /path/],
  ])
    assert.throws(() => make().build(), words);
});

test("several kinds of points are the golden ones", () => {
  const fields = new Fields([Noise.constant(0.5), Noise.constant(0.75)]);
  const lines = read("tests/golden/kinds.txt").trim().split("\n").slice(2);
  const boxes = new Set(lines.map((line) => line.slice(0, line.lastIndexOf(" | "))));
  for (const box of boxes) {
    const [from, [tile]] = box.split(" | ").map((part) => part.split(" ").map(Number));
    const to = from.map((x) => x + 20);
    const { x, y, id, kind } = fields.scatterKinds({ from, to, spacings: [6, 3], seed: 1337, tile });
    const own = lines.filter((line) => line.startsWith(`${box} | `));
    assert.deepEqual(
      Array.from(id, (_, i) => String([kind[i], id[i], x[i], y[i]])).sort(),
      own.map((line) => String(line.split(" | ")[2].split(" ").map(Number))).sort(),
    );
  }
  assert.ok(boxes.size > 1);
});
