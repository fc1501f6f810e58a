// One display's card: its glass, health and controls.

import { paint } from "./glass.js";
import { inOrder, post } from "./server.js";

const bytes = (n) => (n < 1e6 ? `${(n / 1e3).toFixed(1)}\u00a0kB` : `${(n / 1e6).toFixed(2)}\u00a0MB`);
const count = (n, noun) => `${n} ${noun}${n === 1 ? "" : "s"}`;

export class Display {
  // sent is told of each message, so that the recipes can match it.
  constructor(name, sent) {
    this.name = name;
    this.element = document.querySelector("#display").content.firstElementChild.cloneNode(true);
    this.element.dataset.name = name;
    this.element.setAttribute("aria-label", name);
    this.find("h2").textContent = name;
    this.find("canvas").setAttribute("aria-label", `The screen of ${name}`);
    this.queue = inOrder();

    const send = (topic, message) => {
      sent({ display: name, topic, message });
      return post(name, `topics/${topic}`, message);
    };
    const slider = this.find("[data-topic=contrast]");
    slider.oninput = () => this.queue(() => send("contrast", slider.value));
    this.find("[data-topic=reset]").onclick = () => send("reset", "PRESS");
    this.find(".push").onclick = () => post(name, "button");
    for (const topic of ["sleep", "invert"]) {
      this.find(`[data-topic=${topic}]`).onclick = () => send(topic, this.state[topic] ? "OFF" : "ON");
    }
    for (const button of this.element.querySelectorAll("[data-fault]")) {
      button.onclick = () => post(name, `faults/${button.dataset.fault}`);
    }
    new ResizeObserver(() => requestAnimationFrame(() => this.draw())).observe(this.find(".bezel"));
  }

  find(selector) {
    return this.element.querySelector(selector);
  }

  // setText leaves equal text alone, so that a screen reader does not repeat it.
  setText(selector, text) {
    const node = this.find(selector);
    if (node.textContent !== text) node.textContent = text;
  }

  draw() {
    if (!this.glass) return;
    paint(this.find("canvas"), this.glass, this.find(".bezel").clientWidth - 16);
  }

  showGlass(glass) {
    this.glass = glass;
    this.draw();
  }

  showState(state) {
    this.state = state;

    const trouble = state.unplugged ? "Unplugged" : state.panelError ? "No answer" : state.brokerError ? "No broker" : "";
    this.setText(".health", trouble || (state.sleep ? "Asleep" : "Online"));
    this.find(".health").classList.toggle("bad", Boolean(trouble));
    const dimming = state.sleep ? [] : [state.contrastNow !== state.contrast && `contrast ${state.contrastNow} for now`, state.deepDim && "deeply dimmed"];
    this.setText(".kind", [state.panel, state.simulated ? "simulated glass" : "the wanted picture", ...dimming].filter(Boolean).join(" · "));
    this.setText(".problem", [state.panelError, state.brokerError, state.refusal && `Last refused: ${state.refusal}`].filter(Boolean).join("\n"));
    this.setText(".warning", state.warning && `Last warning: ${state.warning}`);
    this.setText(".counts", `${count(state.resets, "reset")}, ${count(state.busErrors, "bus error")}`);

    const slider = this.find("[data-topic=contrast]");
    if (!slider.matches(":active")) slider.value = state.contrast;
    this.setText("output", String(state.contrast));
    for (const topic of ["sleep", "invert"]) this.find(`[data-topic=${topic}]`).setAttribute("aria-pressed", state[topic]);

    this.find(".simulated").hidden = !state.simulated;
    const plug = this.find("[data-fault$=plug]");
    plug.dataset.fault = state.unplugged ? "plug" : "unplug";
    plug.textContent = state.unplugged ? "Plug in" : "Unplug";
    this.find("meter").value = state.sentBytes / Math.max(state.fullBytes, 1);
    this.setText(".traffic span", `Changes took ${bytes(state.sentBytes)}, against ${bytes(state.fullBytes)} as full frames. With refreshes, the bus carried ${bytes(state.busBytes)}.`);
  }
}
