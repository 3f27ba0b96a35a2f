// Samples one or more outputs. Large fills go through the module in pieces, so that its memory, which can
// never shrink, stays small.

import * as check from "./arguments.js";
import { checkApart, checkLength, coordinates, type Named, plane } from "./arrays.js";
import { checkedGrid, type Grid } from "./grid.js";
import { copyOf, request, reserve, sample, Task, type Word } from "./module.js";
import { type Claim, claim, renew } from "./slots.js";
import { describe, type Step } from "./steps.js";

/** One list of coordinates for each of 1 to 4 axes, x first. */
export type Points = readonly ArrayLike<number>[];
/** The least and the greatest value. */
export type Range = [low: number, high: number];

/** A box of the plane, which holds its corner `from` but not its corner `to`, and how points are scattered in it. */
export interface Scatter {
  from: ArrayLike<number>;
  to: ArrayLike<number>;
  /** The least distance between two points. */
  spacing: number;
  /** Picks where they lie. It is 0 unless given. */
  seed?: check.Seed;
  /** The points repeat after this width and height. Each then has the values of its copy in the tile at the origin. */
  tile?: check.PerAxis;
}

/** The same, with a spacing for each kind of point. */
export interface ScatterKinds extends Omit<Scatter, "spacing"> {
  spacings: ArrayLike<number>;
}

/** Points, as lists of one length. */
export interface Scattered {
  x: Float64Array;
  y: Float64Array;
  /** A random whole number below 2⁴⁸, which is the same in every box. */
  id: Float64Array;
  /** For each output, its value at each point. The first is the density. */
  values: Float32Array[];
}

export interface ScatteredKinds extends Scattered {
  /** The number of the noise that is each point's density, from 0. */
  kind: Uint8Array;
}

/** The caller's own arrays, if there are any: for each output, its values and its list of slopes. */
export interface Targets {
  values?: unknown;
  gradients?: unknown;
  hasSlopes: boolean;
}

/** The floats in one piece's planes, unless that would make it very small. */
const PIECE = 1 << 18;
const LEAST_PIECE = 1024;

export class Sampler {
  readonly #steps: readonly Step[];
  readonly #kernel: string | undefined;
  #claim: Claim;

  constructor(steps: readonly Step[], kernel?: string) {
    this.#steps = steps;
    this.#kernel = kernel;
    this.#claim = this.#build();
  }

  get kernel(): string {
    return this.#claim.kernel;
  }

  bounds(dimensions: unknown): Range[] {
    const [slot, count] = [this.slot(), check.count(dimensions, "dimensions")];
    reserve(2 * this.#steps.length);
    return this.#ranges(sample(slot, Task.Bounds, count));
  }

  range(from: unknown, to: unknown): Range[] {
    const near = check.list(from, "from", check.number, 1, 4);
    const far = check.list(to, "to", check.number, near.length, near.length);
    const [slot, { header }] = [this.slot(), reserve(2 * this.#steps.length)];
    near.forEach((low, axis) => header.set([low, far[axis]], 4 * axis));
    return this.#ranges(sample(slot, Task.Range, near.length));
  }

  scatter(scatter: Scatter): Scattered {
    const { from, to, spacing, seed, tile } = check.options(scatter, [
      "from",
      "to",
      "spacing",
      "seed",
      "tile",
    ]);
    const spacings = [check.number(spacing, "spacing")];
    const { x, y, id, values } = this.scatterKinds({ from, to, spacings, seed, tile });
    return { x, y, id, values };
  }

  scatterKinds(scatter: ScatterKinds): ScatteredKinds {
    const {
      from,
      to,
      seed = 0,
      tile = 0,
    } = check.options(scatter, ["from", "to", "spacings", "seed", "tile"]);
    const spacings = check.list(scatter.spacings, "spacings", check.number);
    const words = [
      ...check.pair(from, "from"),
      ...check.pair(to, "to"),
      spacings.length,
      ...spacings,
      check.seed(seed),
      ...check.pair(check.isList(tile) ? tile : [tile, tile], "tile"),
    ];
    const [count, ...addresses] = request(["scatter", this.slot(), ...words]).map(Number);
    const [x, y, id] = addresses.splice(0, 3).map((address) => new Float64Array(copyOf(address, 8 * count)));
    const values = addresses.splice(1).map((address) => new Float32Array(copyOf(address, 4 * count)));
    return { x, y, id, kind: new Uint8Array(copyOf(addresses[0], count)), values };
  }

  /** All the values and then all the gradients, in the module's memory. */
  at(position: unknown, hasSlopes: boolean): Float32Array {
    if (!check.isList(position) || position.length < 1 || position.length > 4) {
      check.refuse(position, "the position", "a list of 1 to 4 numbers");
    }
    const slot = this.slot();
    const { header } = reserve(5 * this.#steps.length);
    for (let axis = 0; axis < position.length; axis++)
      header[4 * axis] = check.number(position[axis], "a coordinate");
    return sample(slot, Task.At, position.length, 1, hasSlopes);
  }

  /** The sides of the boxes that a cursor fills in so many dimensions. Those of the other axes are 1. */
  brickSize(dimensions: number): number[] {
    const slot = this.slot();
    reserve(4);
    return Array.from(sample(slot, Task.BrickSize, dimensions).subarray(0, 4));
  }

  /** For each output, a plane of values and then any planes of slopes. */
  grid(grid: Grid, targets: Targets): Float32Array[] {
    const { size, start, origin, step } = checkedGrid(grid, 1, 4);
    const slot = this.slot();
    const place = (corner: number[], sides: number[], floats: number): void => {
      const { header, wholes } = reserve(floats);
      sides.forEach((side, axis) => {
        header.set([side, 0, origin[axis], step[axis]], 4 * axis);
        wholes[4 * axis + 1] = start[axis] + BigInt(corner[axis]);
      });
    };
    place([0, 0, 0, 0], size, 1);
    sample(slot, Task.Check, size.length);
    const planes = this.#planes(targets, product(size), size.length);
    let done = 0;
    for (const [corner, sides] of pieces(size, pieceFor(planes.length))) {
      const samples = product(sides);
      place(corner, sides, samples * planes.length);
      deliver(sample(slot, Task.Grid, size.length, samples, targets.hasSlopes), samples, planes, done);
      done += samples;
    }
    return planes;
  }

  /** As `grid`. */
  points(points: unknown, targets: Targets): Float32Array[] {
    const lists = check.list(points, "points", coordinates, 1, 4);
    const [total, dimensions] = [lists[0].length, lists.length];
    const named = lists.map((list, axis): Named<Float64Array> => [`the ${"xyzw"[axis]} list`, list]);
    named.forEach(([name, list]) => checkLength(list, name, total));
    this.bounds(dimensions);
    const [slot, planes] = [this.slot(), this.#planes(targets, total, dimensions, named)];
    const isSingle = lists.every((list) => check.kind(list) === "Float32Array");
    const [task, inputs] = isSingle ? [Task.Singles, dimensions] : [Task.Doubles, 2 * dimensions];
    const most = pieceFor(inputs + planes.length);
    for (let done = 0; done < total; done += most) {
      const samples = Math.min(most, total - done);
      const memory = reserve(samples * (inputs + planes.length))[isSingle ? "floats" : "doubles"];
      lists.forEach((list, axis) => memory.set(list.subarray(done, done + samples), axis * samples));
      const floats = sample(slot, task, dimensions, samples, targets.hasSlopes);
      deliver(floats.subarray(inputs * samples), samples, planes, done);
    }
    return planes;
  }

  #build(): Claim {
    const kernels: Word[] = this.#kernel === undefined ? [0] : [1, this.#kernel];
    return claim(kernels.concat(describe(this.#steps)));
  }

  /** Its field's place in the module, until another 255 fields have been used. */
  slot(): number {
    if (!renew(this.#claim)) this.#claim = this.#build();
    return this.#claim.slot;
  }

  #ranges(floats: Float32Array): Range[] {
    return this.#steps.map((_, output) => [floats[2 * output], floats[2 * output + 1]]);
  }

  #planes(
    { values, gradients, hasSlopes }: Targets,
    samples: number,
    dimensions: number,
    inputs?: Named<ArrayBufferView>[],
  ): Float32Array[] {
    const given = (list: unknown, name: string, length: number): unknown[] =>
      list === undefined ? Array.from({ length }) : check.list(list, name, (item) => item, length, length);
    const [slopes, callers]: [unknown[], Named[]] = [given(gradients, "gradients", this.#steps.length), []];
    const take = (own: unknown, name: string): Float32Array => {
      const array = plane(own, name, samples);
      if (own !== undefined) callers.push([name, array]);
      return array;
    };
    const planes = given(values, "out", this.#steps.length).flatMap((own, output) => [
      take(own, "out"),
      ...given(slopes[output], "gradient", hasSlopes ? dimensions : 0).map((own, axis) =>
        take(own, `the ${"xyzw"[axis]} gradient`),
      ),
    ]);
    if (callers.length > 0) checkApart(callers, inputs);
    return planes;
  }
}

function product(numbers: number[]): number {
  return numbers.reduce((a, b) => a * b);
}

function pieceFor(planes: number): number {
  return Math.max(LEAST_PIECE, Math.floor(PIECE / planes / LEAST_PIECE) * LEAST_PIECE);
}

/** The corners and sides of boxes of at most `most` samples that lie end to end in memory. */
function* pieces(size: number[], most: number): Generator<[number[], number[]]> {
  const shape = size.map((whole) => {
    const side = Math.min(whole, most);
    most = side === whole ? Math.floor(most / whole) : 1;
    return side;
  });
  const corner = size.map(() => 0);
  for (let axis = product(size) > 0 ? 0 : size.length; axis < size.length;) {
    yield [corner, shape.map((side, axis) => Math.min(side, size[axis] - corner[axis]))];
    for (axis = 0; axis < size.length && (corner[axis] += shape[axis]) >= size[axis]; axis++)
      corner[axis] = 0;
  }
}

function deliver(floats: Float32Array, samples: number, planes: Float32Array[], first: number): void {
  planes.forEach((plane, index) => plane.set(floats.subarray(index * samples, (index + 1) * samples), first));
}
