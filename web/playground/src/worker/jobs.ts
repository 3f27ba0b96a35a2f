// All that the page asks of the library. It runs in workers, so no recipe can freeze the page.

import { encode } from "fast-png";
import { type Noise, type Parameter, type ScatteredKinds, shader, type ShaderOptions } from "lanenoise";

import { kindsOf, type Levels, type Patch, type Points, type Scene, type Source } from "../view";
import { sixteenBits } from "./colours";
import { areasOf } from "./globe";
import { type Layout, layoutOf } from "./layout";
import { modelOf } from "./meshing";
import { densitiesOf, fieldOf, recipeOf, setBlobs } from "./recipes";
import { gridOf, placeOf, sample } from "./sampling";
import { type Spread, spreadOf } from "./spread";

declare module "lanenoise" {
  interface Recipe {
    /** The package keeps these to itself; see `src/recipe.ts`. */
    shares(layer: string, axes: number[][]): Map<string, number>;
    waterCover(layer: string): Noise | undefined;
  }
}

export interface Reading {
  output: string;
  names: readonly string[];
  parameters: Parameter[];
  hasColours: boolean;
  warnings: string[];
}

/** A first look at a whole view. */
export interface Survey {
  image: ImageData;
  values: Float32Array;
  spread: Spread;
  levels: Levels;
  /** Whether those are the field's bounds, which the command uses unless it is told otherwise. */
  areBounds: boolean;
}

/** Some rows of a heightmap. */
export interface Band {
  levels: Uint16Array;
  least: number;
  most: number;
  clipped: number;
}

/** A layer whose values in view use less of its bounds than this would be hard to see within them. */
const LEAST_USED = 0.4;

export { setBlobs };

export const jobs = {
  read(source: Source, dimensions: number): Reading {
    const recipe = recipeOf(source);
    return {
      output: recipe.output,
      names: recipe.names,
      parameters: recipe.parameters(),
      hasColours: recipe.colours() !== undefined,
      warnings: recipe.warnings(recipe.output, dimensions),
    };
  },

  shader(scene: Scene, options: ShaderOptions): string {
    const recipe = recipeOf(scene);
    return shader(recipe.layer(scene.layer), { ...options, namesFrom: recipe });
  },

  layout(source: Source): Layout {
    return layoutOf(recipeOf(source));
  },

  /** Each layer's share of the time, for the values of a patch. A globe is taken for a slice through it. */
  shares(scene: Scene, patch: Patch): Map<string, number> {
    const { size, start, origin, step } = gridOf(scene, patch) as unknown as Record<string, number[]>;
    return recipeOf(scene).shares(
      scene.layer,
      size.map((_, axis) => [size, start, origin, step].map((list) => list[axis])),
    );
  },

  /** Unless it `mayFit`, the levels are the field's bounds wherever those can serve. */
  survey(scene: Scene, patch: Patch, mayFit: boolean): Survey {
    const [values, colour] = sample(scene, patch);
    const [low, high] = fieldOf(scene, scene.layer).bounds(scene.plane === "map" ? 2 : 3);
    const spread = spreadOf(values, scene.plane === "globe" ? areasOf(patch, scene.radius) : undefined);
    // The output keeps the command's own levels, and a mask its 0 and 1.
    const isOwn = scene.layer === recipeOf(scene).output || (low === 0 && high === 1);
    const areTooWide = mayFit && !isOwn && spread.most - spread.least < LEAST_USED * (high - low);
    const areBounds = !scene.levels && low < high && Number.isFinite(Math.fround(high - low)) && !areTooWide;
    const levels: Levels = scene.levels ?? (areBounds ? [low, high] : spread.fitted);
    return { image: colour(levels), values, spread, levels, areBounds };
  },

  tile(scene: Scene, patch: Patch, levels: Levels): ImageData {
    return sample(scene, patch)[1](levels);
  },

  thumbnail(scene: Scene, patch: Patch): ImageData {
    const [values, colour] = sample({ ...scene, look: "grey" }, patch);
    return colour(spreadOf(values).fitted);
  },

  values(scene: Scene, patch: Patch): Float32Array {
    return placeOf(scene, patch).values();
  },

  model: modelOf,

  at(scene: Scene, position: number[]): number {
    return fieldOf(scene, scene.layer).at(position);
  },

  scatter(source: Source, points: Points, { left, top, width, height, step }: Patch): ScatteredKinds {
    const [from, to] = [0, 1].map((end) => [(left + end * width) * step, (top + end * height) * step]);
    const [layers, spacings] = [
      kindsOf(points).map(({ layer }) => layer),
      kindsOf(points).map(({ spacing }) => spacing),
    ];
    return densitiesOf(source, layers).scatterKinds({ from, to, spacings });
  },

  levels(scene: Scene, patch: Patch, levels: Levels): Band {
    const [values, [low, high]] = [placeOf(scene, patch).values(), levels.map(Math.fround)];
    const { least, most } = spreadOf(values);
    const clipped = values.reduce((count, value) => count + Number(value < low || value > high), 0);
    return { levels: sixteenBits(values, levels), least, most, clipped };
  },

  heightmap(bands: Uint16Array[], { width, height }: Patch): Blob {
    const data = new Uint16Array(width * height);
    bands.forEach((band, number) => data.set(band, number * bands[0].length));
    const png = encode({ width, height, data, depth: 16, channels: 1 });
    return new Blob([png as Uint8Array<ArrayBuffer>], { type: "image/png" });
  },
};

export type Jobs = typeof jobs;
