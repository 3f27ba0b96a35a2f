// A recipe with its layers' names.

import * as check from "./arguments.js";
import { bundle, type RecipeOptions, type RecipeText } from "./bundle.js";
import { request } from "./module.js";
import { colourOf, layerOf, type Noise, waterCoverOf } from "./noise.js";

/** One of a recipe's parameters. */
export interface Parameter {
  /** In lower case. */
  readonly name: string;
  readonly value: number;
  /** The least and the greatest value that it takes, if the recipe says. */
  readonly range?: readonly [number, number];
}

/** A TOML or JSON recipe, for those who want more of it than `Noise.fromRecipe` gives. */
export class Recipe {
  /** The name of the layer that is the result. */
  readonly output: string;
  /** The layers' names, in lower case. Each comes after those that it uses. */
  readonly names: readonly string[];
  readonly #bytes: Uint8Array;

  /** Throws a `NoiseError` with the line of the first mistake. */
  constructor(recipe: RecipeText, options: RecipeOptions = {}) {
    this.#bytes = bundle(recipe, check.options(options, ["parameters", "files"]));
    const words = request(["names", this.#bytes]);
    this.output = words[0];
    this.names = Object.freeze(words.slice(1));
  }

  /** Its parameters, in the order in which they are written, with the values that they are set to. */
  parameters(): Parameter[] {
    return request(["parameters", this.#bytes]).map((line) => {
      const [name, ...numbers] = line.split(" ");
      const [value, low, high] = numbers.map(Number);
      return numbers.length > 1 ? { name, value, range: [low, high] } : { name, value };
    });
  }

  /** The layer of this name, in any letter case. */
  layer(name: string): Noise {
    return layerOf(this.#bytes, name);
  }

  /** The red, green and blue of its `[colours]`, if it has any. Each is from 0 to 1. */
  colours(): Noise[] | undefined {
    const has = request(["has colours", this.#bytes]).length > 0;
    return has ? [0, 1, 2].map((channel) => colourOf(this.#bytes, channel)) : undefined;
  }

  /**
   * For the playground: each layer's share of the time that a grid of one layer takes. The grid has two or
   * three axes, each as its size, start, origin and step.
   * @internal
   */
  shares(layer: string, axes: number[][]): Map<string, number> {
    const words = request(["shares", this.#bytes, layer, axes.length, ...axes.flat()]);
    return new Map(words.flatMap((name, i) => (i % 2 === 0 ? [[name, Number(words[i + 1])]] : [])));
  }

  /**
   * For the playground: if a layer's heights have rivers, how deep the water stands, as a share of their depth.
   * @internal
   */
  waterCover(layer: string): Noise | undefined {
    return request(["has water", this.#bytes, layer]).length > 0
      ? waterCoverOf(this.#bytes, layer)
      : undefined;
  }

  /** @internal */
  bytes(): Uint8Array {
    return this.#bytes;
  }

  /** The names of the layers that a layer itself refers to. */
  inputs(layer: string): string[] {
    return request(["inputs", this.#bytes, check.text(layer, "layer")]);
  }

  /** What is valid but probably not meant, for a layer in so many dimensions. Each starts with its line. */
  warnings(layer: string = this.output, dimensions = 2): string[] {
    return request([
      "warnings",
      this.#bytes,
      check.text(layer, "layer"),
      check.count(dimensions, "dimensions", 4),
    ]);
  }
}
