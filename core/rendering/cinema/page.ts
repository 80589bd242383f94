// The page that scrubs through a database. One opened from a disk may not read data.csv, so it holds its own index.
import { escapeText } from "../../io/xml-writer/markup.ts";

/** The pictures that a step has: one for each pair of angles. */
export interface PictureSet {
  readonly phi: readonly number[];
  readonly theta: readonly number[];
  readonly format: string;
}

export interface Contents {
  readonly steps: [step: number, time: number, set: number][];
  /** There are several where a restarted run has other angles, or another format. */
  readonly sets: PictureSet[];
}

const STYLE = `
:root { color-scheme: light dark; accent-color: #0072b2; font: 15px/1.4 system-ui, sans-serif; }
body { margin: 0; height: 100dvh; display: grid; grid-template-rows: auto minmax(0, 1fr) auto; }
header { padding: 14px 24px; display: flex; flex-wrap: wrap; gap: 0 16px; align-items: baseline; }
h1 { margin: 0; font-size: 18px; font-weight: 600; overflow-wrap: anywhere; }
header span, label span { opacity: 0.7; }
main { display: flex; justify-content: center; align-items: center; padding: 16px; background: #8882; touch-action: none; }
img { max-width: 100%; max-height: 100%; user-select: none; }
footer { padding: 14px 24px; display: grid; grid-template-columns: auto minmax(0, 640px) auto; gap: 8px 14px; justify-content: center; }
label:not([hidden]) { display: contents; }
output { min-width: 15ch; white-space: nowrap; font-variant-numeric: tabular-nums; }
button { font: inherit; width: 72px; padding: 3px 0; margin-left: auto; }`;

const SCRIPT = `
const $ = (id) => document.getElementById(id);
const { steps, sets } = JSON.parse($("contents").textContent);
const axes = { steps };
// The angles that were last asked for. A step that lacks them shows its nearest.
const wanted = { phi: 0, theta: 0 };
const chosen = (id) => axes[id][$(id).value];
let timer;

function offer(id, values) {
  const distances = values.map((value) => Math.abs(value - wanted[id]));
  axes[id] = values;
  $(id).max = values.length - 1;
  $(id).value = distances.indexOf(Math.min(...distances));
  $(id).parentElement.hidden = sets.every((set) => set[id].length < 2 && set[id][0] === values[0]);
  $(id).nextElementSibling.value = chosen(id) + "°";
}

function show(changed) {
  if (changed in wanted) wanted[changed] = chosen(changed);
  const [step, time, set] = chosen("steps");
  const { phi, theta, format } = sets[set];
  offer("phi", phi);
  offer("theta", theta);
  $("image").src = "images/" + [step, chosen("phi"), chosen("theta")].join("_") + "." + format;
  $("image").alt = "Step " + step;
  $("steps").nextElementSibling.value = Number(time.toPrecision(6)) + " (step " + step + ")";
  $("summary").textContent = steps.length + (steps.length > 1 ? " steps" : " step");
  if (phi.length * theta.length > 1) $("summary").append(", " + phi.length * theta.length + " angles. Drag the picture to turn it.");
}

function move(id, by) {
  if (by === 0) return;
  const count = axes[id].length;
  const next = Number($(id).value) + by;
  $(id).value = id === "theta" ? next : ((next % count) + count) % count;
  show(id);
}

function toggle() {
  timer = timer ? clearInterval(timer) : setInterval(() => $("image").complete && move("steps", 1), 100);
  $("play").textContent = timer ? "Pause" : "Play";
}

$("steps").max = steps.length - 1;
$("steps").value = steps.length - 1;
for (const id of ["steps", "phi", "theta"]) $(id).oninput = () => show(id);
$("image").onerror = () => { $("image").alt = "This step has no picture from this angle."; };
$("play").onclick = toggle;

onkeydown = ({ key, target }) => {
  if (target !== document.body) return;
  if (key === " ") toggle();
  if (key === "ArrowLeft" || key === "ArrowRight") move("steps", key === "ArrowLeft" ? -1 : 1);
};

let grip;
$("stage").onpointerdown = ({ x, y }) => { grip = { x, y }; };
onpointerup = () => { grip = undefined; };
onpointermove = ({ x, y }) => {
  if (!grip) return;
  const [across, down] = [Math.trunc((grip.x - x) / 40), Math.trunc((y - grip.y) / 40)];
  if (across || down) grip = { x, y };
  move("phi", across);
  move("theta", down);
};
show();`;

const slider = (id: string, name: string): string =>
  `<label><span>${name}</span><input id="${id}" type="range" min="0"><output></output></label>`;

export function viewerPage(name: string, contents: Contents): string {
  const title = escapeText(name);
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${STYLE}</style>
<header><h1>${title}</h1><span id="summary"></span><button id="play">Play</button></header>
<main id="stage"><img id="image" alt="" draggable="false"></main>
<footer>
${slider("steps", "Time")}
${slider("phi", "Around")}
${slider("theta", "Up")}
</footer>
<script id="contents" type="application/json">${JSON.stringify(contents)}</script>
<script>${SCRIPT}</script>
</html>
`;
}
