// A cursor gives a grid's bits, one sample at a time.

import assert from "node:assert/strict";
import { test } from "node:test";

import { Noise, NoiseError } from "lanenoise";

import { assertSameBits } from "../support.js";

const map = Noise.perlin(1).frequency([0.02, 0, 0.02]).fbm(2);
const field = map.add(Noise.value(2).frequency(0.1)).build();

/** Asks for all of a grid, with the loops nested in this order from the innermost out. */
function walk(cursor, { size, start }, order) {
  const values = new Float32Array(size.reduce((a, b) => a * b));
  for (let turn = 0; turn < values.length; turn++) {
    let [rest, within] = [turn, []];
    for (const axis of order) [within[axis], rest] = [rest % size[axis], Math.floor(rest / size[axis])];
    const place = within.reduceRight((sum, along, axis) => sum * size[axis] + along, 0);
    values[place] = cursor.get(...within.map((along, axis) => start[axis] + along));
  }
  return values;
}

test("loops in any order have the grid's bits", () => {
  for (const [size, start, orders] of [
    [[1100], [-7], ["0"]],
    [
      [70, 66],
      [-(2 ** 52), 5],
      ["01", "10"],
    ],
    [
      [17, 70, 5],
      [-3, -64, 1001],
      ["012", "120", "201"],
    ],
    [
      [9, 3, 2, 10],
      [1, 2, 3, -4],
      ["0123", "3210"],
    ],
  ]) {
    const [step, origin] = [[0.5, -2, 1, 3], size.map((_, axis) => axis + 0.25)];
    const want = field.grid({ size, start, step, origin });
    for (const order of orders)
      assertSameBits(walk(field.cursor(step, { origin }), { size, start }, [...order].map(Number)), want);
  }
});

test("loops are answered from a few fills, and scattered calls cause none", (t) => {
  const copies = t.mock.method(Float32Array.prototype, "set");
  const cursor = field.cursor();
  for (let i = 0; i < 200; i++) {
    const index = [i * 7919, i % 90, -i * 131];
    assert.equal(cursor.get(...index), field.at(index));
  }
  assert.equal(copies.mock.callCount(), 0);
  walk(cursor, { size: [16, 128, 16], start: [-1005, -64, 7] }, [1, 2, 0]);
  assert.equal(copies.mock.callCount(), 2);
});

test("a long walk stays right when old samples are dropped", () => {
  const [cursor, grid] = [field.cursor(), { size: [9000, 20], start: [0, 0] }];
  assertSameBits(walk(cursor, grid, [1, 0]), field.grid(grid));
  assert.equal(cursor.get(3, 4), field.at([3, 4]));
});

test("a wrong index is named", () => {
  const cursor = field.cursor();
  walk(cursor, { size: [9, 9], start: [0, 0] }, [0, 1]);
  assert.throws(() => cursor.get(1.5, 2), /index is 1.5, but it must be a whole number/);
  assert.throws(() => cursor.get("1", 2), /index is "1", but it must be a number/);
  assert.throws(() => cursor.get(undefined, 2), TypeError);
  assert.throws(() => cursor.get(1, 2, 0), /must be a list of 2/);
  assert.throws(() => field.cursor(1, { orign: [0] }), /orign/);
  assert.throws(() => Noise.classic(1).build().cursor().get(1, 2, 3, 4), NoiseError);
});
