// Takes in images, parts and lists, shows them, and packs them with the recipe.

import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";

import { Crew } from "./crew";
import { download, element, make, say } from "./page";
import { scan, unquoted } from "./scan";
import { blobs, put } from "./shelf";
import type { Studio } from "./studio";
import { type Files, isSameSource, type State } from "./view";
import type { Mistake } from "./worker/main";

const RECIPE = "recipe.toml";
/** That name as a browser saves a second download. */
const DOWNLOADED = /^recipe ?(\(\d+\)|-\d+)?\.toml$/i;
const MOST_BYTES = 256 << 20;
/** The keys within a layer that can name a file. */
const FILE_KEYS = ["image", "use", "path.file", "path.points", "stamps.file", "stamps.at"];
/** A file that is no recipe. */
const DATA = /\.(png|csv|tsv|txt|geojson)$/i;

type Contents = [name: string, bytes: Uint8Array<ArrayBuffer>][];

/** The files that a recipe itself names. */
function named(recipe: string): string[] {
  const isFile = (path: string[]): boolean => FILE_KEYS.includes(path.slice(2).join("."));
  const texts = scan(recipe).values.filter(({ path, text }) => isFile(path) && /^["'].*\./.test(text));
  return texts.map(({ text }) =>
    unquoted(text)
      .trim()
      .replace(/\\+/g, "/")
      .replace(/^(\.\/)+/, ""),
  );
}

/** A name that stays within the folder where it is unpacked. */
function isPlain(name: string): boolean {
  return !/^\/|[\\:]|(^|\/)\.\.(\/|$)/.test(name);
}

async function shelve(contents: Contents): Promise<[Files, areKept: boolean]> {
  const keys = await Promise.all(contents.map(([, bytes]) => put(bytes)));
  return [
    Object.fromEntries(contents.map(([name], i) => [name, keys[i][0]])),
    keys.every(([, isKept]) => isKept),
  ];
}

function unpacked(archive: Uint8Array): Contents {
  let total = 0;
  const filter = ({ name, originalSize }: { name: string; originalSize: number }): boolean => {
    if ((total += originalSize) > MOST_BYTES) throw new Error("it holds more than 256 MB");
    return !name.endsWith("/");
  };
  return Object.entries(unzipSync(archive, { filter })) as Contents;
}

/** The place that a recipe gives to a file, which has no folder once it is dropped. */
function placed(name: string, wanted: string[]): string | undefined {
  return wanted.find((path) => `/${path}`.endsWith(`/${name}`));
}

/** A recipe that was downloaded from here or that names files, unless it is a part of another. */
function leader(loose: Contents, wanted: string[]): Contents[number] | undefined {
  const names = loose.map(([name, bytes]) => (DATA.test(name) ? [] : named(strFromU8(bytes))));
  const leads = ([own]: Contents[number], i: number): boolean =>
    !placed(own, [...wanted, ...names.flat()]) && (DOWNLOADED.test(own) || names[i].length > 0);
  return loose.find(leads);
}

const checker = new Crew(1);

/** Why some files should not take the place of others of their names, if the open recipe is the worse for them. */
async function objection({ state, reading }: Studio, files: Files): Promise<string | undefined> {
  const replaced = Object.keys(files).filter((name) => blobs().has(state.files?.[name] ?? ""));
  if (replaced.length === 0) return undefined;
  try {
    await checker.run("read", { recipe: state.recipe, files: { ...state.files, ...files } }, 2);
    return undefined;
  } catch (error) {
    const { message } = error as Mistake;
    const isTheirs = isSameSource(reading, state) || replaced.some((name) => message.includes(name));
    return isTheirs ? `The earlier ${replaced.join(" and ")} stays, because of this: ${message}` : undefined;
  }
}

/** A recipe that leads the files opens as a new draft. Anything else joins the open one. */
async function takeIn(studio: Studio, given: File[]): Promise<void> {
  const [packed, loose]: Contents[] = [[], []];
  for (const file of given) {
    try {
      if (file.size > MOST_BYTES) throw new Error("it is longer than 256 MB");
      if (!DATA.test(file.name) && !/\.(toml|json|zip)$/i.test(file.name))
        throw new Error("the playground takes PNG images and recipes, and CSV and GeoJSON files");
      const bytes = new Uint8Array(await file.arrayBuffer());
      if (/\.zip$/i.test(file.name)) packed.push(...unpacked(bytes));
      else loose.push([file.name, bytes]);
    } catch (error) {
      return say("error", `Cannot take ${file.name}: ${(error as Error).message}.`);
    }
  }
  const needed = [...named(studio.state.recipe), ...studio.lacking];
  const held = Object.keys(studio.state.files ?? {}).filter((name) => name !== RECIPE);
  const own = packed.find(([name]) => name === RECIPE) ?? leader(loose, [...needed, ...held]);
  const wanted = own ? named(strFromU8(own[1])) : [...needed, ...held];
  const others: Contents = [
    ...packed.filter((entry) => entry !== own),
    ...loose
      .filter((entry) => entry !== own)
      .map(([name, bytes]): Contents[number] => [placed(name, wanted) ?? name, bytes]),
  ];
  const [files, areKept] = await shelve(others);
  if (own) {
    // Its files may have been dropped before it.
    const earlier = Object.entries(studio.state.files ?? {}).flatMap(([name, key]) => {
      const place = placed(name, wanted);
      return place ? [[place, key]] : [];
    });
    await studio.take({ recipe: strFromU8(own[1]), files: { ...Object.fromEntries(earlier), ...files } });
  } else {
    const reason = await objection(studio, files);
    if (reason) return say("error", reason);
    await studio.setFiles({ ...studio.state.files, ...files });
  }

  // It may have been removed while the map was being drawn.
  const isThere = (name: string): boolean => studio.state.files?.[name] === files[name];
  const unused = others.find(([name]) => !own && !wanted.includes(name) && isThere(name));
  if (!areKept)
    say("warning", "This browser has no room to keep that file. Download the recipe to keep both.");
  else if (unused && element("message").className !== "error") advise(studio, unused);
}

/** Says what to do with a file that the recipe does not name. */
function advise(studio: Studio, [name, bytes]: Contents[number]): void {
  const [quoted, isPart] = [JSON.stringify(name), !DATA.test(name)];
  const list = `path = { file = ${quoted}, reach = 60 }`;
  const keys = isPart ? `use = ${quoted}` : /\.png$/i.test(name) ? `image = ${quoted}` : list;
  say("note", `Now use it in a layer: mine = { ${keys} }`);
  const onclick = (): Promise<void> => studio.take({ recipe: strFromU8(bytes) });
  if (isPart) element("message").append(" ", make("button", { textContent: "Open it instead", onclick }));
}

/** The recipe alone, or an archive with its files. */
async function save({ recipe, files = {} }: State): Promise<void> {
  const present = Object.entries(files).filter(([, key]) => blobs().has(key));
  if (present.length === 0) return download(RECIPE, new Blob([recipe], { type: "application/toml" }));
  const odd = present.find(([name]) => !isPlain(name) || name === RECIPE);
  if (odd) return say("error", `An archive cannot hold ${odd[0]} beside the recipe. Give it another name.`);
  const entries: [string, Uint8Array][] = [[RECIPE, strToU8(recipe)]];
  for (const [name, key] of present)
    entries.push([name, new Uint8Array(await new Response(blobs().get(key)).arrayBuffer())]);
  const archive = zipSync(Object.fromEntries(entries), { level: 0 }) as Uint8Array<ArrayBuffer>;
  download("recipe.zip", new Blob([archive], { type: "application/zip" }));
}

export function filing(studio: Studio): void {
  const picker = element<HTMLInputElement>("picker");
  element("add-file").onclick = (): void => picker.click();
  picker.onchange = (): void => {
    void takeIn(studio, [...(picker.files ?? [])]);
    picker.value = "";
  };
  // Before the editor, which would take a file's bytes for text.
  for (const type of ["dragover", "drop"] as const) {
    const listener = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      if (type === "drop") void takeIn(studio, [...event.dataTransfer.files]);
    };
    addEventListener(type, listener, { capture: true });
  }
  element("save-recipe").onclick = (): Promise<void> => save(studio.state);

  let listed = "";
  studio.addEventListener("change", () => {
    const all = Object.entries(studio.state.files ?? {}).filter(([, key]) => blobs().has(key));
    if (JSON.stringify(all) === listed) return;
    listed = JSON.stringify(all);
    const remove = (name: string): Promise<void> =>
      studio.setFiles(Object.fromEntries(all.filter((file) => file[0] !== name)));
    const chip = ([name]: string[]): HTMLElement =>
      make("button", { textContent: `${name} ×`, ariaLabel: `Remove ${name}`, onclick: () => remove(name) });
    element("files").replaceChildren(...all.map(chip));
    element("save-recipe").title =
      all.length > 0 ? "Download the recipe with its files" : `Download ${RECIPE}`;
  });
}
