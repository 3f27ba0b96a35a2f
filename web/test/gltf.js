// Reads the `.glb` files that the command and the playground write.

import assert from "node:assert/strict";

import validator from "gltf-validator";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";

/** Holds a file to Khronos's validator, and gives its one mesh as three.js loads it, if it has any. */
export async function validMesh(bytes) {
  const { issues } = await validator.validateBytes(new Uint8Array(bytes));
  assert.deepEqual(
    issues.messages.filter(({ severity }) => severity < 2),
    [],
  );
  const { scene } = await new GLTFLoader().parseAsync(new Uint8Array(bytes).buffer, "");
  return scene.getObjectByName("terrain");
}

/** How many edges are not matched by one that runs the other way. */
export function openEdges({ geometry: { index, attributes } }) {
  const counts = new Map();
  for (let corner = 0; corner < index.count; corner++) {
    const [from, to] = [corner, corner + (corner % 3 === 2 ? -2 : 1)].map((it) => index.getX(it));
    const key = Math.min(from, to) * attributes.position.count + Math.max(from, to);
    counts.set(key, (counts.get(key) ?? 0) + Math.sign(to - from));
  }
  return [...counts.values()].filter(Boolean).length;
}
