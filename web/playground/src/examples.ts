// The command's built-in recipes and those of the cookbook, each with a view that suits it.

import cookbook from "../../../docs/cookbook.md?raw";
import { checked, type State, type View } from "./view";

export interface Example extends State {
  title: string;
}

const VIEWS: Record<string, Partial<View>> = {
  islands: { across: 1320, down: 540, step: 3 },
  mountains: { step: 2 },
  canyons: { step: 2 },
  caves: { plane: "side", look: "grey", down: -40, step: 0.375 },
  texture: { look: "grey" },
  planet: { plane: "xy", step: 5, heightScale: 200 },
};

const files = import.meta.glob<string>("../../../recipes/*.toml", {
  query: "?raw",
  import: "default",
  eager: true,
});

export const BUILT_IN: Example[] = Object.entries(files).map(([path, recipe]) => {
  const title = path.replace(/.*\/|\.toml$/g, "");
  return { title, recipe, view: checked(VIEWS[title]) };
});

/** The view of a cookbook's command. A globe becomes a slice. */
function viewOf(command: string): View {
  const flag = (name: string): string | undefined => new RegExp(`--${name} (\\S+)`).exec(command)?.[1];
  const numbers = (name: string): number[] | undefined => flag(name)?.split(/[x,]/).map(Number);
  const [[width, height], [x, y, z]] = [numbers("size") ?? [0, 0], numbers("start") ?? [0, 0]];
  const [[step], flips] = [numbers("step") ?? [flag("sphere") ? 12 : 1], command.includes("--flip-y")];
  return checked({
    across: (x + width / 2) * step,
    down: (y + height / 2) * step * (flips ? -1 : 1),
    step: step / 2,
    plane: flips ? "side" : z !== undefined || flag("sphere") ? "xy" : "map",
    depth: z * step,
    look: flag("map") ?? "grey",
    levels: numbers("range"),
    heightScale: numbers("height-scale")?.[0],
  });
}

export const COOKBOOK: Example[] = cookbook
  .split("\n## ")
  .slice(1)
  .map((section) => ({
    title: section.slice(0, section.indexOf("\n")),
    recipe: /```toml\n(.*?)```/s.exec(section)?.[1] ?? "",
    view: viewOf(/^lanenoise render .*/m.exec(section)?.[0] ?? ""),
  }));
