// The form that sends text, cards and pictures.

import { clearCard, readCard } from "./card.js";
import { homeAssistantAction, IMAGE, shellCommand } from "./recipes.js";
import { inOrder, post } from "./server.js";

const LONGEST_INLINE_PICTURE = 64 * 1024;

const form = document.querySelector("#compose");
const fields = form.elements;
const queue = inOrder();
let server = null;
let image = null; // the card's, with its name and base64

function offer(select, options) {
  const chosen = select.value;
  select.replaceChildren(...options);
  if (options.some((option) => option.value === chosen)) select.value = chosen;
}

export function setUp(hello) {
  server = hello;
  const named = (names) => names.map((name) => new Option(name, name));
  offer(fields.display, [...(hello.displays.length > 1 ? [new Option("All displays", "all")] : []), ...named(hello.displays)]);
  offer(fields.face, [new Option("no face", ""), ...named(hello.faces)]);
  document.querySelector("#icons").replaceChildren(...named(hello.icons));
  document.querySelector("#no-broker").hidden = !hello.noBroker;
  document.querySelector("#home-assistant").hidden = hello.noBroker;
  showRecipes(composed());
}

// A message has a body where what is posted differs from what the shell command shows.
export function showRecipes(sent) {
  const inline = sent.imageName && sent.body.length <= LONGEST_INLINE_PICTURE;
  document.querySelector("#shell").textContent = shellCommand(server, sent);
  document.querySelector("#action").textContent = homeAssistantAction(server, inline ? { ...sent, message: sent.body } : sent);
}

function composed() {
  const card = readCard();
  const to = { display: fields.display.value, topic: fields.topic.value };
  if (to.topic === "log") return { ...to, message: fields.text.value }; // it takes no card
  if (image) {
    const [message, body] = [IMAGE, image.base64].map((file) => JSON.stringify({ ...card, image: file }));
    return { ...to, message, body, imageName: image.name };
  }
  const settings = ["align", "mono", "hold", "wake"];
  const blank = Object.keys(card).every((key) => settings.includes(key));
  const plain = Object.keys(card).every((key) => key === "text");
  return { ...to, message: blank || plain ? fields.text.value : JSON.stringify(card) };
}

function send(sent) {
  if (!server) return;
  showRecipes(sent);
  const targets = sent.display === "all" ? server.displays : [sent.display];
  queue(async () => {
    const replies = await Promise.all(targets.map((name) => post(name, `topics/${sent.topic}`, sent.body ?? sent.message)));
    const distinct = (key) => [...new Set(replies.map((reply) => reply[key]))].filter(Boolean).join("\n");
    document.querySelector("#problem").textContent = distinct("refusal");
    document.querySelector("#warning").textContent = distinct("warning");
  });
}

const press = (topic) => send({ display: fields.display.value, topic, message: "PRESS" });

function base64Of(file) {
  return new Promise((resolve, reject) => {
    const reader = Object.assign(new FileReader(), { onload: () => resolve(reader.result.split(",")[1] ?? ""), onerror: reject });
    reader.readAsDataURL(file);
  });
}

async function sendPicture(file) {
  if (!file) return;
  const message = file.size <= LONGEST_INLINE_PICTURE ? await base64Of(file) : IMAGE;
  send({ display: fields.display.value, topic: "bitmap", message, body: file, fileName: file.name });
}

function setImage(chosen) {
  image = chosen;
  fields.attach.textContent = image ? `Remove ${image.name}` : "Add an image…";
}

// changed sends live text as it is typed. The rest waits for Send.
function changed(mayGoLive) {
  if (!server) return;
  document.querySelector("#alerting").hidden = fields.topic.value !== "notify";
  if (mayGoLive && fields.topic.value === "text") send(composed());
  else showRecipes(composed());
}

form.oninput = ({ target }) => {
  if (target.type === "file") return;
  const halfAnIcon = target.list && target.value && !server?.icons.includes(target.value);
  changed(!halfAnIcon && target !== fields.display && target !== fields.topic);
};
form.onsubmit = (event) => {
  event.preventDefault();
  send(composed());
};
fields.clear.onclick = () => {
  clearCard();
  setImage(null);
  press("clear");
};
for (const button of form.querySelectorAll("[data-press]")) button.onclick = () => press(button.dataset.press);
fields.choose.onclick = () => fields.file.click();
fields.file.onchange = async () => {
  await sendPicture(fields.file.files[0]);
  fields.file.value = "";
};
fields.attach.onclick = () => {
  if (!image) return fields.image.click();
  setImage(null);
  changed(true);
};
fields.image.onchange = async () => {
  const [file] = fields.image.files;
  if (!file) return;
  setImage({ name: file.name, base64: await base64Of(file) });
  fields.image.value = "";
  changed(true);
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
