// A built field, and the ways to sample it.

import * as check from "./arguments.js";
import { Cursor, type CursorOptions } from "./cursor.js";
import { GRID, type Grid } from "./grid.js";
import type { Noise } from "./noise.js";
import { castRays, ground, groundGrid, type Hit, type Ray, type Surface } from "./rays.js";
import { type Box, type RiverLine, riverLines } from "./rivers.js";
import { type Points, type Range, Sampler, type Scatter, type Scattered } from "./sampler.js";

/** An array of the caller's own, with one entry for each sample. It is filled and returned. */
export interface Into {
  out?: Float32Array;
}

export interface IntoWithGradient extends Into {
  /** One array for each axis, x first. */
  gradient?: readonly Float32Array[];
}

/** Values, and their slopes per unit along each axis, x first. */
export interface Sloped {
  values: Float32Array;
  gradient: Float32Array[];
}

export interface SlopedSample {
  value: number;
  gradient: number[];
}

/** A function from positions to 32-bit floats, made by `Noise.build`. It needs no freeing. */
export class Field {
  /** The description that it was built from. */
  readonly noise: Noise;
  readonly #sampler: Sampler;

  /** @internal */
  constructor(noise: Noise, kernel?: string) {
    this.noise = noise;
    this.#sampler = new Sampler([noise.last], kernel);
  }

  /** @internal */
  get sampler(): Sampler {
    return this.#sampler;
  }

  /** The kernel that it runs on. All give the same bits. */
  get kernel(): string {
    return this.#sampler.kernel;
  }

  /** The same field on another of `kernels()`. */
  withKernel(kernel: string): Field {
    return new Field(this.noise, check.text(kernel, "kernel"));
  }

  /** The least and the greatest value that it can take in so many dimensions. Either may be infinite. */
  bounds(dimensions: number): Range {
    return this.#sampler.bounds(dimensions)[0];
  }

  /** A range that holds every value but NaN in the box between two corners, without sampling it. */
  range(from: ArrayLike<number>, to: ArrayLike<number>): Range {
    return this.#sampler.range(from, to)[0];
  }

  /**
   * The points in a box that are never closer than a spacing, each kept with the chance that the field gives
   * there. Boxes that abut give exactly the points of their union.
   */
  scatter(scatter: Scatter): Scattered {
    return this.#sampler.scatter(scatter);
  }

  /**
   * The rivers in a box, as lines along their middles. A line that ends at the box's edge has the very point with
   * which a line of the next box starts.
   */
  riverLines(box: Box): RiverLine[] {
    return riverLines(() => this.#sampler.slot(), box);
  }

  /** The value at a position of 1 to 4 coordinates. For many, `grid`, `points` and `cursor` are much faster. */
  at(position: ArrayLike<number>): number {
    return this.#sampler.at(position, false)[0];
  }

  /** As `at`, with the analytic gradient. */
  atWithGradient(position: ArrayLike<number>): SlopedSample {
    const floats = this.#sampler.at(position, true);
    return { value: floats[0], gradient: Array.from(floats.subarray(1, 1 + position.length)) };
  }

  /** For loops that call `get(x, y, z)` on the grid whose sample `i` lies at `origin + i * step`. */
  cursor(step: check.PerAxis = 1, options: CursorOptions = {}): Cursor {
    return new Cursor(this.#sampler, step, options);
  }

  /** Where a ray first meets what is solid, or `null`. It is sampled at each multiple of its step. */
  castRay(surface: Surface, ray: Ray): Hit | null {
    return castRays(this.#sampler, surface, [ray])[0];
  }

  /** The hit of each ray. This is much faster than casting them one by one. */
  castRays(surface: Surface, rays: readonly Ray[]): (Hit | null)[] {
    return castRays(this.#sampler, surface, rays);
  }

  /**
   * For a density with y up: the height of the highest solid sample in the column at `[x, z]`, or `null`. The samples lie
   * at the multiples of `step` from `low` to `high`.
   */
  ground(column: ArrayLike<number>, low: number, high: number, step = 1): number | null {
    return ground(this.#sampler, column, { low, high, step });
  }

  /** As `ground`, for each column of a 3D grid, with x running fastest. A column without ground gets NaN. */
  groundGrid(grid: Grid): Float64Array {
    return groundGrid(this.#sampler, grid);
  }

  /** The value at each sample of a grid, x fastest. This is the fastest way to sample. */
  grid(grid: Grid & Into): Float32Array {
    const { out } = check.options(grid, [...GRID, "out"]);
    return this.#sampler.grid(grid, { values: [out], hasSlopes: false })[0];
  }

  /** As `grid`, with the analytic gradient. */
  gridWithGradient(grid: Grid & IntoWithGradient): Sloped {
    const { out, gradient } = check.options(grid, [...GRID, "out", "gradient"]);
    return sloped(this.#sampler.grid(grid, { values: [out], gradients: [gradient], hasSlopes: true }));
  }

  /** The value at each point, as in `points([xs, ys])`. Lists that are all `Float32Array` are the fastest. */
  points(points: Points, into: Into = {}): Float32Array {
    const { out } = check.options(into, ["out"]);
    return this.#sampler.points(points, { values: [out], hasSlopes: false })[0];
  }

  /** As `points`, with the analytic gradient. */
  pointsWithGradient(points: Points, into: IntoWithGradient = {}): Sloped {
    const { out, gradient } = check.options(into, ["out", "gradient"]);
    return sloped(this.#sampler.points(points, { values: [out], gradients: [gradient], hasSlopes: true }));
  }
}

export function sloped([values, ...gradient]: Float32Array[]): Sloped {
  return { values, gradient };
}
