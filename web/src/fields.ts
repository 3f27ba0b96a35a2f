// Several fields that are sampled in one pass.

import * as check from "./arguments.js";
import { type Sloped, sloped, type SlopedSample } from "./field.js";
import { GRID, type Grid } from "./grid.js";
import { type Noise, stepOf } from "./noise.js";
import {
  type Points,
  type Range,
  Sampler,
  type Scatter,
  type Scattered,
  type ScatteredKinds,
  type ScatterKinds,
} from "./sampler.js";

/** Arrays of the caller's own, one for each noise. */
export interface AllInto {
  out?: readonly Float32Array[];
}

export interface AllIntoWithGradient extends AllInto {
  /** For each noise, one array for each axis. */
  gradient?: readonly (readonly Float32Array[])[];
}

/**
 * Several fields, such as height, rain and biome, that share their work. It has the methods of `Field`, and
 * each returns a list with one result for each noise.
 */
export class Fields {
  readonly noises: readonly Noise[];
  readonly #sampler: Sampler;

  /** `kernel` is one of `kernels()`, and the fastest unless given. */
  constructor(noises: readonly Noise[], options: { kernel?: string } = {}) {
    const { kernel } = check.options(options, ["kernel"]);
    const steps = check.list(noises, "noises", stepOf, 0, 10_000);
    this.#sampler = new Sampler(steps, kernel === undefined ? kernel : check.text(kernel, "kernel"));
    this.noises = Object.freeze([...noises]);
  }

  get kernel(): string {
    return this.#sampler.kernel;
  }

  withKernel(kernel: string): Fields {
    return new Fields(this.noises, { kernel });
  }

  bounds(dimensions: number): Range[] {
    return this.#sampler.bounds(dimensions);
  }

  range(from: ArrayLike<number>, to: ArrayLike<number>): Range[] {
    return this.#sampler.range(from, to);
  }

  /** One set of points, whose density is the first noise. Each point has the values of all. */
  scatter(scatter: Scatter): Scattered {
    return this.#sampler.scatter(scatter);
  }

  /**
   * A kind of point for each of the `spacings`, whose density is the noise in the same place. No two points are closer
   * than the mean of their spacings. Earlier kinds win, so adding a later kind moves no earlier point.
   */
  scatterKinds(scatter: ScatterKinds): ScatteredKinds {
    return this.#sampler.scatterKinds(scatter);
  }

  at(position: ArrayLike<number>): number[] {
    return Array.from(this.#sampler.at(position, false).subarray(0, this.noises.length));
  }

  atWithGradient(position: ArrayLike<number>): SlopedSample[] {
    const floats = this.#sampler.at(position, true);
    return this.noises.map((_, output) => {
      const first = this.noises.length + output * position.length;
      return { value: floats[output], gradient: Array.from(floats.subarray(first, first + position.length)) };
    });
  }

  grid(grid: Grid & AllInto): Float32Array[] {
    const { out } = check.options(grid, [...GRID, "out"]);
    return this.#sampler.grid(grid, { values: out, hasSlopes: false });
  }

  gridWithGradient(grid: Grid & AllIntoWithGradient): Sloped[] {
    const { out, gradient } = check.options(grid, [...GRID, "out", "gradient"]);
    return this.#split(this.#sampler.grid(grid, { values: out, gradients: gradient, hasSlopes: true }));
  }

  points(points: Points, into: AllInto = {}): Float32Array[] {
    return this.#sampler.points(points, { values: check.options(into, ["out"]).out, hasSlopes: false });
  }

  pointsWithGradient(points: Points, into: AllIntoWithGradient = {}): Sloped[] {
    const { out, gradient } = check.options(into, ["out", "gradient"]);
    return this.#split(this.#sampler.points(points, { values: out, gradients: gradient, hasSlopes: true }));
  }

  #split(planes: Float32Array[]): Sloped[] {
    const each = planes.length / this.noises.length;
    return this.noises.map((_, output) => sloped(planes.slice(output * each, (output + 1) * each)));
  }
}
