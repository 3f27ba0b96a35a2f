// Ties the page's controls to the studio.

import { drafts } from "./drafts";
import { BUILT_IN } from "./examples";
import { exporting } from "./export";
import { filing } from "./files";
import { listen } from "./gestures";
import { graphTools } from "./graph-tools";
import { menu } from "./menu";
import { copies, element, say } from "./page";
import { Readout } from "./readout";
import { settings } from "./settings";
import { savingShaders } from "./shading";
import { sweep } from "./shelf";
import { savingMeshes, solidView } from "./solid";
import { Studio } from "./studio";
import { checked, zoomed } from "./view";

const studio = new Studio();

function zoom(notches: number, about?: [number, number]): void {
  const [{ across, down, step }, { width, height }] = [studio.state.view, studio.frame];
  const next = checked({ step: zoomed(step, notches) }).step;
  const [x, y] = about ? [about[0] - width / 2, about[1] - height / 2] : [0, 0];
  studio.look({ step: next, across: across + x * (step - next), down: down + y * (step - next) });
}

function moving(): void {
  const [readout, terrain] = [new Readout(studio), solidView(studio)];
  listen(element("map"), {
    pan(x, y) {
      const { across, down, step } = studio.state.view;
      studio.look({ across: across + x * step, down: down + y * step });
    },
    zoom,
    point: (at) => readout.point(at),
  });
  element("zoom-in").onclick = (): void => (terrain() ?? { zoom }).zoom(-2);
  element("zoom-out").onclick = (): void => (terrain() ?? { zoom }).zoom(2);
  element("home").onclick = (): void => (terrain() ? terrain()?.home() : studio.look({ across: 0, down: 0 }));
  element("stop").onclick = (): void => studio.toggleStop();
}

function sharing(): void {
  copies("copy-command", () => element("command").textContent);
  copies("share", () => {
    const names = Object.keys(studio.state.files ?? {}).join(", ");
    if (names)
      say("warning", `A link does not hold ${names}. To share all of it, send the recipe's download.`);
    return studio.memory.link(studio.state);
  });
}

let visits = 0;

async function start(): Promise<void> {
  const { recipe, view } = BUILT_IN.find(({ title }) => title === "islands") ?? BUILT_IN[0];
  const [visit, recalled] = [++visits, await studio.memory.recall().catch(() => null)];
  if (visit !== visits) return;
  await studio.open(recalled ?? drafts().at(0) ?? { recipe, view });
  if (recalled === null) say("error", "That link is damaged or cut short, so this is not its recipe.");
}

[menu, settings, graphTools, filing, exporting, savingMeshes, savingShaders, moving, sharing].forEach(
  (connect) => connect(studio),
);
// It comes for a link that is followed, as well as for Back and Forward.
addEventListener("popstate", () => void start());
void start().then(() =>
  sweep([studio.state, ...drafts()].map(({ files }) => files ?? {})).catch(() => undefined),
);

let size = "";
new ResizeObserver(() => {
  const { width, height } = studio.frame;
  if (size !== "" && size !== `${width} ${height}`) studio.redraw();
  size = `${width} ${height}`;
}).observe(element("stage"));
