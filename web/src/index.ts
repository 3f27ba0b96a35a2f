// Noise with one value per position: the same bits as the Rust library, the command and the Python package.

import * as check from "./arguments.js";
import type { Seed } from "./arguments.js";
import { classic, request } from "./module.js";

export type { Axis, PerAxis, Seed } from "./arguments.js";
export type { RecipeOptions, RecipeText } from "./bundle.js";
export type { Cursor, CursorOptions } from "./cursor.js";
export type { Field, Into, IntoWithGradient, Sloped, SlopedSample } from "./field.js";
export { type AllInto, type AllIntoWithGradient, Fields } from "./fields.js";
export type { Grid } from "./grid.js";
export type { Image } from "./image.js";
export { type Chunk, Mesh, mesh, meshSamples } from "./mesh.js";
export { NoiseError } from "./module.js";
export { type Knot, type Line, type Lines, Noise, type Operand, type Outside } from "./noise.js";
export type { Hit, Ray, Surface } from "./rays.js";
export { type Parameter, Recipe } from "./recipe.js";
export type { Box, RiverLine } from "./rivers.js";
export type { Points, Range, Scatter, Scattered, ScatteredKinds, ScatterKinds } from "./sampler.js";
export { shader, type ShaderOptions } from "./shader.js";

/** The library's version. */
export const version: string = request(["version"])[0];

/** The kernels that this engine can run, the fastest first. */
export function kernels(): string[] {
  return request(["kernels"]);
}

function sample(dimensions: number, position: unknown[], seed: Seed, period: number): number {
  const [x, y, z] = position.map((coordinate) => check.number(coordinate, "a coordinate"));
  return classic(dimensions, x, y, z, check.seed(seed), check.count(period, "period"));
}

/** Classic Perlin noise along a line: `perlin2` at y = 0. */
export function perlin1(x: number, seed: Seed = 0, period = 0): number {
  return sample(2, [x, 0, 0], seed, period);
}

/** Classic Perlin noise in the plane, repeating after `period` cells. 0 means the table's own 256. */
export function perlin2(x: number, y: number, seed: Seed = 0, period = 0): number {
  return sample(2, [x, y, 0], seed, period);
}

/** Classic Perlin noise in space; see `perlin2`. */
export function perlin3(x: number, y: number, z: number, seed: Seed = 0, period = 0): number {
  return sample(3, [x, y, z], seed, period);
}
