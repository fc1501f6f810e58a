// The form that sends text, cards and pictures.

import { homeAssistantAction, shellCommand } from "./recipes.js";
import { inOrder, post } from "./server.js";

const LONGEST_INLINE_PICTURE = 64 * 1024;

const form = document.querySelector("#compose");
const fields = form.elements;
const queue = inOrder();
let broker = null;

export function setUp(hello) {
  broker = hello;
  const chosen = fields.display.value;
  fields.display.replaceChildren(...hello.displays.map((name) => new Option(name, name)));
  if (hello.displays.length > 1) fields.display.prepend(new Option("All displays", "all"));
  fields.display.value = hello.displays.includes(chosen) ? chosen : fields.display.options[0].value;
  document.querySelector("#icons").replaceChildren(...hello.icons.map((name) => new Option(name)));
  showRecipes(composed());
}

export function showRecipes(sent) {
  document.querySelector("#shell").textContent = shellCommand(broker, sent);
  document.querySelector("#action").textContent = homeAssistantAction(broker, sent);
}

function composed() {
  const card = {};
  for (const key of ["title", "icon", "text", "progress", "chart", "qr", "align"]) {
    const value = fields[key].value;
    if (value.trim()) card[key] = key === "progress" && Number.isFinite(Number(value)) ? Number(value) : value;
  }
  const plain = Object.keys(card).every((key) => key === "text");
  return { display: fields.display.value, topic: fields.topic.value, message: plain ? fields.text.value : JSON.stringify(card) };
}

function send(sent, body = sent.message) {
  if (!broker) return;
  showRecipes(sent);
  const targets = sent.display === "all" ? broker.displays : [sent.display];
  queue(async () => {
    const refusals = await Promise.all(targets.map((name) => post(name, `topics/${sent.topic}`, body)));
    document.querySelector("#problem").textContent = [...new Set(refusals)].filter(Boolean).join("\n");
  });
}

async function sendPicture(file) {
  if (!file) return;
  const inline = file.size <= LONGEST_INLINE_PICTURE;
  const message = inline ? btoa(String.fromCharCode(...new Uint8Array(await file.arrayBuffer()))) : "THE FILE IN BASE64";
  send({ display: fields.display.value, topic: "bitmap", message, fileName: file.name }, file);
}

form.oninput = ({ target }) => {
  if (!broker || target.type === "file") return;
  const halfAnIcon = target === fields.icon && target.value && !broker.icons.includes(target.value);
  const choosing = target === fields.display || target === fields.topic;
  if (fields.topic.value === "text" && !halfAnIcon && !choosing) send(composed());
  else showRecipes(composed());
};
form.onsubmit = (event) => {
  event.preventDefault();
  send(composed());
};
fields.clear.onclick = () => {
  for (const field of form.querySelectorAll("input, textarea")) field.value = "";
  send({ display: fields.display.value, topic: "clear", message: "PRESS" });
};
fields.choose.onclick = () => fields.file.click();
fields.file.onchange = async () => {
  await sendPicture(fields.file.files[0]);
  fields.file.value = "";
};

for (const name of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(name, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", name === "dragover");
    if (name === "drop") sendPicture(event.dataTransfer.files[0]);
  });
}

for (const button of document.querySelectorAll("[data-copy]")) {
  button.onclick = async () => {
    const recipe = document.getElementById(button.dataset.copy);
    getSelection().selectAllChildren(recipe);
    // The clipboard's own API needs HTTPS or localhost.
    const copied = await navigator.clipboard?.writeText(recipe.textContent).then(() => true, () => false);
    button.textContent = copied || document.execCommand("copy") ? "Copied" : "Selected";
    setTimeout(() => (button.textContent = "Copy"), 1500);
  };
}
