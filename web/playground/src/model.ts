// A worker's mesh as an object of three.js, and as a file.

import * as three from "three";
import { GLTFExporter } from "three/addons/exporters/GLTFExporter.js";

import type { Model } from "./worker/meshing";

/** For a recipe that has no colours. */
const ROCK = "#a08b78";

export function geometryOf({ positions, normals, triangles, colours }: Model): three.BufferGeometry {
  const [linear, colour] = [new Float32Array(positions.length), new three.Color(ROCK)];
  for (let vertex = 0; vertex < positions.length / 3; vertex++) {
    const [red, green, blue] = colours?.map((channel) => three.MathUtils.clamp(channel[vertex], 0, 1)) ?? [];
    if (colours) colour.setRGB(red, green, blue, three.SRGBColorSpace);
    colour.toArray(linear, 3 * vertex);
  }
  return new three.BufferGeometry()
    .setIndex(new three.BufferAttribute(triangles, 1))
    .setAttribute("position", new three.BufferAttribute(positions, 3))
    .setAttribute("normal", new three.BufferAttribute(normals, 3))
    .setAttribute("color", new three.BufferAttribute(linear, 3));
}

/** A `.glb` file, in which the mesh lies at its place in the world. */
export async function fileOf(model: Model): Promise<Blob> {
  const mesh = new three.Mesh(geometryOf(model), new three.MeshStandardMaterial({ vertexColors: true }));
  mesh.name = "terrain";
  mesh.position.fromArray(model.corner);
  const bytes = await new GLTFExporter().parseAsync(mesh, { binary: true, trs: true });
  return new Blob([bytes as ArrayBuffer], { type: "model/gltf-binary" });
}
