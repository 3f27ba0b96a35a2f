// Samples a patch of a scene, and colours it.

import type { Grid, Sloped } from "lanenoise";

import { type Levels, type Patch, positionOf, type Scene } from "../view";
import { grey, plain, relief, solid, underWater } from "./colours";
import { alongGround, globeOf, latitudeOf } from "./globe";
import { coloursOf, fieldOf, waterOf } from "./recipes";

/** What can be sampled there. */
interface Place {
  values(): Float32Array;
  sloped(): Sloped;
  /** The recipe's red, green and blue, if it has any. */
  colours(): Float32Array[] | undefined;
  /** How deep the water of any rivers stands. */
  water(): Float32Array | undefined;
}

export function gridOf(scene: Scene, { left, top, width, height, step }: Patch): Required<Grid> {
  if (scene.plane === "map")
    return { size: [width, height], start: [left, top], origin: [0, 0], step: [step, step] };
  const origin = positionOf(scene, 0, 0);
  if (scene.plane === "xz")
    return { size: [width, 1, height], start: [left, 0, top], origin, step: [step, step, step] };
  return {
    size: [width, height, 1],
    start: [left, top, 0],
    origin,
    step: [step, scene.plane === "side" ? -step : step, 1],
  };
}

export function placeOf(scene: Scene, patch: Patch): Place {
  const field = fieldOf(scene, scene.layer);
  if (scene.plane === "globe") {
    const globe = globeOf(patch, scene.radius);
    return {
      values: () => field.points(globe.points),
      sloped: () => alongGround(globe, field.pointsWithGradient(globe.points)),
      colours: () => coloursOf(scene)?.points(globe.points),
      water: () => undefined,
    };
  }
  const grid = gridOf(scene, patch);
  return {
    values: () => field.grid(grid),
    sloped: () => field.gridWithGradient(grid),
    colours: () => coloursOf(scene)?.grid(grid),
    water: () => waterOf(scene, scene.layer)?.grid(grid),
  };
}

/** The values, and a way to colour them. */
export function sample(scene: Scene, patch: Patch): [Float32Array, (levels: Levels) => ImageData] {
  const [place, { look, heightScale }] = [placeOf(scene, patch), scene];
  const { values, gradient } = look === "relief" ? place.sloped() : { values: place.values(), gradient: [] };
  const pixels = (levels: Levels): Uint8ClampedArray<ArrayBuffer> => {
    const colours = look === "relief" || look === "colour" ? place.colours() : undefined;
    const rises = [heightScale, scene.plane === "side" ? -heightScale : heightScale];
    if (look === "relief") return underWater(relief(values, gradient, rises, levels, colours), place.water());
    return colours ? plain(colours) : look === "solid" ? solid(values) : grey(values, levels);
  };
  const image = (levels: Levels): ImageData => {
    const made = new ImageData(pixels(levels), patch.width);
    for (let row = 0; scene.plane === "globe" && row < patch.height; row++) {
      if (Math.abs(latitudeOf(patch, scene.radius, row)) > 1)
        made.data.fill(0, 4 * row * patch.width, 4 * (row + 1) * patch.width);
    }
    return made;
  };
  return [values, image];
}
