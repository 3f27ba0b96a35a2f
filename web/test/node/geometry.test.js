// Meshes, rays and the ground.

import assert from "node:assert/strict";
import { test } from "node:test";

import { Mesh, mesh, meshSamples, Noise, NoiseError } from "lanenoise";

import { assertSameBits, read } from "../support.js";

const noise = Noise.perlin(1).frequency(0.11).fbm(3).multiply(9);
const field = noise.build();

function checksum({ positions, normals, triangles }) {
  const words = [positions, normals].map((floats) => new Uint32Array(floats.buffer));
  let sum = 0;
  for (const vertex of triangles)
    for (let i = 0; i < 6; i++)
      sum = (sum + Math.imul(words[Math.floor(i / 3)][3 * vertex + (i % 3)], i + 1)) >>> 0;
  return [positions.length / 3, triangles.length / 3, sum];
}

test("meshes and hits are the golden ones", () => {
  const lines = read("tests/golden/geometry.txt").match(/^[^#\n].*/gm);
  assert.equal(lines.length, 11);
  for (const [name, numbers] of lines.map((line) => line.split(" | "))) {
    const [[kind, shape, surface, error], want] = [name.split(" "), numbers.split(" ").map(Number)];
    if (kind === "ray") {
      const hit = field.castRay(surface, {
        start: [1, 8, 3],
        direction: [2, -1, 0.5],
        length: 99,
        step: 0.75,
      });
      assert.deepEqual([hit.distance, ...hit.position], want.slice(0, 4));
      assert.deepEqual(hit.normal, want.slice(4).map(Math.fround));
      continue;
    }
    const each = (value) => Array(shape === "chunk" ? 3 : 2).fill(value);
    const made = mesh([field, noise.finest(4).build()], {
      size: each(12),
      start: each(-6),
      step: 0.5,
      neighbours: kind === "seam" ? ([x]) => Number(x > 0) : undefined,
      normals: kind === "gradient" ? "gradient" : "samples",
      maxError: error && Number(error),
    });
    assert.deepEqual(checksum(made), want, name);
  }
});

test("a mesh is written again in its own memory", () => {
  const [out, small] = [new Mesh(), { size: [5, 6, 7], start: [10, 20, 30] }];
  const { buffer } = mesh(field, { size: [30, 30, 30], out }).positions;
  assert.ok(mesh(field, { ...small, out }) === out && out.positions.buffer === buffer);
  assert.deepEqual([out.corner, checksum(out)], [small.start, checksum(mesh(field, small))]);
});

test("a field's own samples give its mesh", () => {
  const chunk = { size: [5, 6, 7], start: [10, 20, 30] };
  const own = meshSamples(field.grid({ size: [7, 8, 9], start: [9, 19, 29] }), chunk);
  assert.ok(own.triangles.length > 0);
  assert.deepEqual(own, mesh(field, chunk));
});

test("layers are sampled at the vertices", () => {
  const tile = mesh(field, { size: [4, 3], start: [1e9, -5] });
  assertSameBits(
    field.points(tile.coordinates()),
    tile.positions.filter((_, i) => i % 3 === 1),
  );
});

test("each ray of a list has its hit or null, and each column its ground", () => {
  const rays = [-2, 1].map((y) => ({ start: [0, 5, 0], direction: [0, y, 0], length: 9 }));
  assert.deepEqual(Noise.constant(2).build().castRays("heights", rays), [
    { distance: 3, position: [0, 2, 0], normal: [0, 1, 0] },
    null,
  ]);
  const slope = Noise.coordinate("x").subtract(Noise.coordinate("y")).build();
  assert.deepEqual([slope.ground([20.5, 7], -64, 320), slope.ground([20.5, 7], 99, 320)], [20, null]);
  assert.deepEqual([...slope.groundGrid({ size: [3, 9, 2] })], [NaN, 0, 1, NaN, 0, 1]);
});

test("mistakes are named, and the field still works", () => {
  const ray = { start: [0, 0, 0], direction: [1, 0, 0], length: 9 };
  for (const [call, kind, words] of [
    [() => mesh(noise, { size: [4, 4] }), TypeError, /a Field/],
    [() => mesh(field, { size: [4, 4, 4], neighbours: () => 2 }), NoiseError, /within 1/],
    [() => mesh(field, { size: [4, 4, 4], maxError: 1 }), TypeError, /two axes/],
    [() => mesh(field, { size: [4, 4], normal: "gradient" }), TypeError, /normal/],
    [() => mesh(field, { size: [2000, 4] }), NoiseError, /1024/],
    [() => meshSamples(new Float32Array(8), { size: [2, 2, 2] }), NoiseError, /64/],
    [() => field.castRay("density", { ...ray, direction: [0, 0, 0] }), NoiseError, /length above 0/],
    [() => field.castRays("density", [ray, { ...ray, step: 0 }]), NoiseError, /ray 1/],
    [() => field.ground([0, 0], 9, 1), NoiseError, /the lower first/],
    [() => field.groundGrid({ size: [60_000, 1, 60_000] }), RangeError, /number of columns/],
  ])
    assert.throws(call, (error) => error instanceof kind && words.test(error.message), String(call));
  assert.ok(mesh(field, { size: [4, 4] }).triangles.length > 0);
});
