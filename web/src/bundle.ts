// A recipe with its files and parameters, as one word for `module/src/describe.rs`.

import { isList, kind, refuse } from "./arguments.js";
import { type Image, imageWords, isImage } from "./image.js";
import { pack, type Word } from "./module.js";

/** A TOML or JSON recipe's text, or its bytes. */
export type RecipeText = string | Uint8Array | ArrayBuffer;

export interface RecipeOptions {
  /** Values for some of the recipe's parameters. */
  parameters?: Readonly<Record<string, number | bigint | string>>;
  /** The parts, images, and CSV and GeoJSON files that it names, by their names from its own folder. */
  files?: Readonly<Record<string, RecipeText | Image>>;
}

function text(value: unknown, name: string): Word {
  if (typeof value === "string" || kind(value) === "Uint8Array") return value as Word;
  if (Object.prototype.toString.call(value) === "[object ArrayBuffer]")
    return new Uint8Array(value as ArrayBuffer);
  return refuse(value, name, "its text or its bytes");
}

function file(value: unknown, name: string): Word[] {
  return isImage(value) ? ["image", ...imageWords(value, name)] : ["bytes", text(value, name)];
}

function setting(value: unknown, name: string): Word[] {
  return ["number", "bigint", "string"].includes(typeof value)
    ? [value as Word]
    : refuse(value, name, "a number");
}

/** Their number, and then each name and its value. */
function entries(all: unknown, name: string, check: (value: unknown, name: string) => Word[]): Word[] {
  if (all === undefined) return [0];
  if (typeof all !== "object" || all === null || isList(all) || Symbol.iterator in all) {
    refuse(all, name, "a plain object with names for keys");
  }
  const pairs = Object.entries(all);
  return [pairs.length, ...pairs.flatMap(([key, value]) => [key, ...check(value, `${name}.${key}`)])];
}

/** It is a copy, which no later change to its arguments reaches. */
export function bundle(recipe: unknown, { parameters, files }: RecipeOptions): Uint8Array {
  return pack([
    text(recipe, "the recipe"),
    ...entries(files, "files", file),
    ...entries(parameters, "parameters", setting),
  ]);
}
