// Meshes what is in view: a map's heights, or the box that lies behind a slice.

import { type Mesh, mesh, meshSamples } from "lanenoise";

import { coarsened, type Patch, type Scene } from "../view";
import { coloursOf, fieldOf, recipeOf } from "./recipes";

export interface Model extends Pick<Mesh, "corner" | "positions" | "normals" | "triangles"> {
  /** The recipe's red, green and blue at each vertex, if it has any. */
  colours?: Float32Array[];
}

/** About how many cells a mesh has, at most. */
const MOST_CELLS = { map: 250_000, box: 1_500_000 };
/** The library takes at most 1024 along a side. */
const LONGEST = 1000;
/** Air as thin as this puts a wall right on the samples beside it. */
const OUTSIDE = -3e38;

function heights(scene: Scene, frame: Patch): Mesh {
  const stride = Math.max(Math.sqrt((frame.width * frame.height) / MOST_CELLS.map), longest(frame));
  const { left, top, width, height, step } = coarsened(frame, Math.ceil(stride));
  const field = recipeOf(scene).layer(scene.layer).multiply(scene.heightScale).build();
  return mesh(field, { size: [width, height], start: [left, top], step });
}

function longest({ width, height }: Patch): number {
  return Math.max(width, height) / LONGEST;
}

/** The slice is the box's front, or its top if it lies across y. The box is as thick as the view's shorter side. */
function box(scene: Scene, frame: Patch): Mesh {
  const volume = frame.width * frame.height * Math.min(frame.width, frame.height);
  const stride = Math.max(Math.cbrt(volume / MOST_CELLS.box), longest(frame));
  const { left, top, width, height, step } = coarsened(frame, Math.ceil(stride));
  const thickness = Math.min(width, height);
  const back = Math.round(scene.depth / step) + 1 - thickness;
  const [sides, first] =
    scene.plane === "xz"
      ? [
          [width, thickness, height],
          [left, back, top],
        ]
      : [
          [width, height, thickness],
          [left, scene.plane === "side" ? 1 - top - height : top, back],
        ];
  // The chunk starts a cell early, for the walls on its lower sides. Its samples start one earlier still.
  const [size, start] = [sides.map((side) => side + 1), first.map((index) => index - 1)];
  const [columns, rows] = size.map((side) => side + 2);
  const samples = new Float32Array(columns * rows * (size[2] + 2)).fill(OUTSIDE);
  const inside = fieldOf(scene, scene.layer).grid({ size: sides, start: first, step });
  for (let row = 0; row < sides[1] * sides[2]; row++) {
    const [y, z] = [row % sides[1], Math.floor(row / sides[1])];
    samples.set(inside.subarray(row * width, (row + 1) * width), ((z + 2) * rows + y + 2) * columns + 2);
  }
  return meshSamples(samples, { size, start, step });
}

export function modelOf(scene: Scene, frame: Patch): Model {
  const made = scene.plane === "map" ? heights(scene, frame) : box(scene, frame);
  const { corner, positions, normals, triangles } = made;
  return { corner, positions, normals, triangles, colours: coloursOf(scene)?.points(made.coordinates()) };
}
