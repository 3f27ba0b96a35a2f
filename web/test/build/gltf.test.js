// Other programs accept the command's meshes.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { openEdges, validMesh } from "../gltf.js";
import { command, scratch } from "../support.js";

function written(flags) {
  const directory = scratch();
  command(directory, "mesh", "-o", "mesh.glb", ...flags.split(" "));
  return validMesh(readFileSync(join(directory, "mesh.glb")));
}

test("a density passes Khronos's validator, open or closed, and near or far", async () => {
  const open = await written("--recipe caves --size 70x90x20 --normals gradient");
  const closed = await written("--recipe caves --size 70x90x20 --start 1000000000,0,-7 --closed");
  assert.ok(openEdges(open) > 0 && !open.geometry.attributes.color);
  assert.deepEqual([openEdges(closed), closed.position.toArray()], [0, [1e9, 0, -7]]);
});

test("heights pass it, whole or simplified, with the recipe's colours", async () => {
  const whole = await written("--recipe alps --size 300x40 --step 4");
  const simplified = await written("--recipe alps --size 300x40 --step 4 --max-error 1");
  assert.equal(whole.geometry.attributes.color.count, 300 * 40);
  assert.ok(simplified.geometry.attributes.color.count < 300 * 20);
});

test("a box with no surface gives a valid file", async () => {
  assert.equal(await written("--recipe caves --size 8x8x8 --start 0,900,0"), undefined);
});
