// The state of the playground, and the work that follows each change to it.

import { commandFor, scatterCommandFor } from "./command";
import { Crew } from "./crew";
import { Editor } from "./editor";
import { Graph } from "./graph";
import { areMetres, aroundImage, viewFor } from "./guesses";
import { clearValues, showValues } from "./histogram";
import { MapView, type Shown } from "./map";
import { Memory, type Opened } from "./memory";
import { element, type Message, say } from "./page";
import { Parameters } from "./parameters";
import { recall } from "./shelf";
import { Timing } from "./timing";
import {
  checked,
  type Files,
  frameOf,
  isSameSource,
  type Patch,
  kindsOf,
  type Points,
  pointsOf,
  type Scene,
  sceneOf,
  type Source,
  type State,
  unfitted,
  type View,
  withLayer,
} from "./view";
import type { Reading } from "./worker/jobs";
import type { Mistake } from "./worker/main";

const HINT = "Drag any underlined number to change it. Click a layer to see it alone.";
/** How long drawing goes on, in milliseconds, before there is a button to stop it. */
const SLOW = 600;
/** Points that lie closer than so many pixels would only hide the map. */
const LEAST_SPACING = 2.5;
/** How the package says that a file is missing. */
const LACKING = /cannot read the (?:image|part|list) (.*): it is not among the option `files`/;

function isSame(a: Scene | undefined, b: Scene | undefined): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

export class Studio extends EventTarget {
  state: State = { recipe: "", view: checked({}) };
  readonly memory = new Memory();
  readonly reader = new Crew(1);
  readonly graph = new Graph((layer) => this.pick(layer));
  /** The file that the recipe was last found to lack, if any. */
  lacking: string[] = [];

  readonly #painters = new Crew(Math.max(1, Math.min(6, navigator.hardwareConcurrency - 1)));
  /** For the graph, whose work must not hold up the next edit. */
  readonly #planner = new Crew(1);
  readonly #timing = new Timing(this.#planner, (shares) => this.graph.showShares(shares));
  readonly #editor = new Editor(element("editor"), {
    current: (): Opened | undefined => this.memory.current,
    edit: (...change): void => this.#edit(...change),
    restore: (opened): void => this.#restore(opened),
  });
  readonly #parameters = new Parameters(this.#editor);
  readonly #map = new MapView(element("map"), this.#painters, () => this.#drew());

  /** The last recipe without a mistake. */
  #good: (Reading & Source) | undefined;
  #arranged: Promise<void> = Promise.resolve();
  #reported: Shown | undefined;
  /** What the last reading had to say. It comes back when a refusal has passed. */
  #verdict: Message = ["hint", HINT];
  #isRefusing = false;
  #readings = 0;
  /** Whether the recipe came with no view of its own, and has had no picture yet. */
  #needsView = false;
  #isStopped = false;
  #hasFailed = false;
  #turn = 0;
  #slow = 0;

  get shown(): Shown | undefined {
    return this.#map.shown;
  }

  /** That of the last recipe without a mistake. */
  get reading(): (Reading & Source) | undefined {
    return this.#good;
  }

  /** What is shown, unless that is left over from an earlier recipe or view. */
  get current(): Shown | undefined {
    return isSameSource(this.#good, this.state) && isSame(this.shown?.scene, this.#scene())
      ? this.shown
      : undefined;
  }

  get frame(): Patch {
    const { clientWidth, clientHeight } = element("stage");
    return frameOf(this.state.view, Math.max(1, clientWidth), Math.max(1, clientHeight));
  }

  /** Shows another recipe, with its own view. */
  open(opened: Opened): Promise<void> {
    this.#editor.open(opened.recipe);
    this.memory.open(opened);
    return this.#begin(opened, false);
  }

  /** Shows a recipe that comes with no view, as a new draft. */
  take(source: Source): Promise<void> {
    const view = viewFor(source.recipe, this.state);
    this.#editor.open(source.recipe);
    // The editor has its own line ends.
    const state = { ...source, recipe: this.#editor.text, view };
    this.memory.edit(state, true);
    return this.#begin(state, true);
  }

  /** For a frame of another size. */
  redraw(): void {
    void this.#draw();
  }

  look(change: Partial<View>): void {
    const view = checked({ ...this.state.view, ...change });
    const hasOtherValues = !isSame(
      sceneOf(this.state, "", view, true),
      sceneOf(this.state, "", this.state.view, true),
    );
    this.#show(hasOtherValues ? unfitted(view) : view);
  }

  pick(layer: string): void {
    if (layer === this.#scene()?.layer && !this.#hasFailed) return;
    this.#show(withLayer(this.state.view, layer === this.#good?.output ? null : layer));
  }

  setFiles(files: Files): Promise<void> {
    this.#editor.remember();
    return this.#change({ ...this.state, files, view: unfitted(this.state.view) }, false);
  }

  /** Those of the layers that are in view. */
  async drawThumbnails(): Promise<void> {
    const scene = this.#scene();
    if (scene && !this.#isStopped) await this.graph.draw(this.#painters, scene, this.frame);
  }

  /** Says why something cannot be done until the map shows the recipe, before any mistake that is the cause. */
  refuse(reason: string): void {
    const { className, textContent } = element("message");
    const mistake = className === "error" ? textContent.replace(reason, "").trim() : "";
    say("error", `${reason}\n${mistake}`.trim());
    this.#isRefusing = true;
  }

  toggleStop(): void {
    this.#isStopped = !this.#isStopped;
    this.#painters.stop();
    this.reader.stop();
    this.#planner.stop();
    if (this.#isStopped) this.#setBusy(false);
    else void this.#read();
  }

  /** Nothing of the last recipe stays. */
  #begin({ recipe, files, view }: State, needsView: boolean): Promise<void> {
    [this.state, this.#good, this.#reported] = [{ recipe, files, view }, undefined, undefined];
    this.#needsView = needsView;
    this.#painters.clear();
    this.#painters.start();
    this.#map.clear();
    this.graph.clear();
    this.#parameters.show([]);
    clearValues();
    ["command", "readout"].forEach((id) => element(id).replaceChildren());
    this.dispatchEvent(new Event("change"));
    return this.#read();
  }

  #restore(opened: Opened): void {
    // Only the files have changed, so the view is still the user's.
    const isSameDraft = opened.key !== undefined && opened.key === this.memory.current?.key;
    const restored = isSameDraft ? { ...opened, view: unfitted(this.state.view) } : opened;
    this.memory.restore(restored);
    void this.#begin(restored, false);
  }

  #show(view: View): void {
    const before = this.state.view;
    this.#setView(view, true);
    // Warnings depend on the number of dimensions.
    if (this.#hasFailed || view.plane !== before.plane) void this.#read();
    else void this.#draw();
  }

  #setView(view: View, isUsers = false): void {
    this.state = { ...this.state, view };
    this.memory.look(this.state, isUsers);
    this.dispatchEvent(new Event("change"));
  }

  #edit(recipe: string, hasReplacedAll: boolean): void {
    this.#needsView ||= hasReplacedAll;
    const view = hasReplacedAll ? viewFor(recipe, this.state) : unfitted(this.state.view);
    void this.#change({ ...this.state, recipe, view }, hasReplacedAll);
  }

  #change(state: State, hasReplacedAll: boolean): Promise<void> {
    this.state = state;
    this.memory.edit(state, hasReplacedAll);
    this.dispatchEvent(new Event("change"));
    return this.#read();
  }

  /** That of the last recipe without a mistake. */
  #scene(): Scene | undefined {
    const [good, { view }] = [this.#good, this.state];
    return (
      good &&
      sceneOf(good, good.names.find((name) => name === view.layer) ?? good.output, view, good.hasColours)
    );
  }

  /** Those that the view asks for, if it can have them. */
  #points(): Points | undefined {
    const { points, plane } = this.state.view;
    const kinds = plane === "map" && points ? kindsOf(points) : [];
    return pointsOf(kinds.filter(({ layer }) => this.#good?.names.includes(layer))) ?? undefined;
  }

  async #read(): Promise<void> {
    const { recipe, files, view } = this.state;
    [this.#isStopped, this.#hasFailed, this.lacking] = [false, false, []];
    this.#setBusy(true);
    this.reader.clear();
    this.#timing.stop();
    this.#isRefusing = false;
    this.#readings++;
    // The last recipe's drawing must not report that all is done.
    this.#turn++;
    try {
      if (files) await recall(files);
      const reading = await this.reader.run("read", { recipe, files }, view.plane === "map" ? 2 : 3);
      if (!reading || !isSameSource({ recipe, files }, this.state)) return;
      this.#good = { ...reading, recipe, files };
      if (this.#needsView) this.#setView(checked({ ...this.state.view, ...aroundImage(recipe, this.frame) }));
      this.#parameters.show(reading.parameters);
      this.#editor.mark(
        "warning",
        reading.warnings.map((message) => ({ message, line: Number(/\d+/.exec(message)?.[0]) })),
      );
      this.#verdict = reading.warnings.length > 0 ? ["warning", reading.warnings.join("\n")] : ["hint", HINT];
      say(...this.#verdict);
    } catch (error) {
      if (!isSameSource({ recipe, files }, this.state)) return;
      this.#refuseRecipe(error as Mistake);
    } finally {
      this.#readings--;
    }
    this.dispatchEvent(new Event("change"));
    await this.#draw();
  }

  #refuseRecipe({ message, line }: Mistake): void {
    this.lacking = LACKING.exec(message)?.slice(1) ?? [];
    const plainer = message.replace(
      LACKING,
      "the file $1 is missing, as it is from any link. Drop it here, or use Add a file.",
    );
    this.#editor.mark("error", [{ message: plainer, line }]);
    say("error", plainer);
  }

  async #draw(): Promise<void> {
    const [turn, scene, frame] = [++this.#turn, this.#scene(), this.frame];
    this.#map.move(frame);
    this.#setBusy((scene !== undefined || this.#readings > 0) && !this.#isStopped);
    if (!scene || this.#isStopped) return;
    this.graph.select(scene.layer);
    this.#painters.clear();
    try {
      if (!(await this.#map.show(scene, frame, this.state.view.fitted))) return;
      await this.#scatter(scene, frame, turn);
    } catch (error) {
      if (turn !== this.#turn) return;
      this.#hasFailed = true;
      say("error", (error as Mistake).message);
      this.#arranged = this.#arrange(scene);
    }
    await new Promise(requestAnimationFrame);
    await this.#arranged;
    if (turn === this.#turn) await this.drawThumbnails();
    if (turn === this.#turn && !this.#hasFailed && this.#good)
      await this.#timing.measure(scene, this.#good, frame);
    if (turn === this.#turn) this.#setBusy(false);
  }

  async #scatter(scene: Scene, frame: Patch, turn: number): Promise<void> {
    const points = this.#points();
    const fits = points && kindsOf(points).every(({ spacing }) => spacing >= LEAST_SPACING * frame.step);
    const found = fits ? await this.#painters.run("scatter", scene, points, frame) : undefined;
    if (turn !== this.#turn) return;
    this.#map.showPoints(found);
    element("count").textContent = found ? `${found.x.length} in view` : points ? "zoom in to see them" : "";
  }

  async #arrange(scene: Scene): Promise<void> {
    this.#planner.clear();
    const layout = await this.#planner.run("layout", scene).catch(() => undefined);
    if (layout && isSameSource(this.#good, scene)) this.graph.arrange(layout, scene.layer);
    this.graph.select(this.#scene()?.layer ?? scene.layer);
  }

  #drew(): void {
    const { shown } = this.#map;
    if (this.#isRefusing && this.current) {
      this.#isRefusing = false;
      say(...this.#verdict);
    }
    if (shown && shown !== this.#reported) {
      const { scene, levels, areBounds } = shown;
      // The first picture comes before the graph.
      if (!isSame(scene, this.#reported?.scene)) this.#arranged = this.#arrange(scene);
      this.#reported = shown;
      // A link or a draft must not fit others, to wherever the map has been moved since.
      if (this.current && !areBounds && !scene.levels && !this.state.view.fitted)
        this.#setView({ ...this.state.view, fitted: levels });
      showValues(shown);
      const points = this.#points();
      const lines = [commandFor({ ...scene, levels: areBounds ? null : levels }, this.frame, this.#good)];
      if (points) lines.push(scatterCommandFor(scene, this.frame, points));
      element("command").textContent = lines.join("\n");
      if (this.#needsView && this.current) {
        this.#needsView = false;
        if (areMetres(shown)) this.look({ heightScale: 1 });
      }
    }
    this.dispatchEvent(new Event("draw"));
  }

  #setBusy(isBusy: boolean): void {
    const button = element("stop");
    element("stage").setAttribute("aria-busy", String(isBusy));
    button.textContent = this.#isStopped ? "Go on drawing" : "Stop drawing";
    clearTimeout(this.#slow);
    if (isBusy) this.#slow = window.setTimeout(() => (button.hidden = false), SLOW);
    else button.hidden = !this.#isStopped;
  }
}
