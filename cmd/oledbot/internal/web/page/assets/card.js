// The composer's fields, and the card that they make.

const form = document.querySelector("#compose");
const fields = form.elements;
const rows = document.querySelector("#rows");

const withNumbers = (key, value) => (["progress", "min", "max"].includes(key) && Number.isFinite(Number(value)) ? Number(value) : value);

function filled(inputs, keyOf) {
  const typed = [...inputs].filter((input) => input.value.trim());
  return Object.fromEntries(typed.map((input) => [keyOf(input), withNumbers(keyOf(input), input.value)]));
}

function readRows() {
  return [...rows.children]
    .map((row) => filled(row.querySelectorAll("input"), (input) => input.dataset.key))
    .filter((row) => Object.keys(row).length > 0)
    .map((row) => (Object.keys(row).join() === "label" ? row.label : row));
}

// readCard leaves out the image, which the composer holds.
export function readCard() {
  const keys = ["title", "icon", "text", "face", "look", "progress", "chart", "chart_style", "min", "max", "qr", "align"];
  const card = filled(keys.map((key) => fields[key]), (input) => input.name);
  if (readRows().length > 0) card.rows = readRows();
  for (const key of fields.topic.value === "notify" ? ["mono", "hold", "wake"] : ["mono"]) {
    if (fields[key].checked) card[key] = true;
  }
  return card;
}

export function clearCard() {
  const kept = [fields.display, fields.topic].map((select) => [select, select.value]);
  form.reset();
  for (const [select, value] of kept) select.value = value;
  rows.replaceChildren();
  addRow();
  addRow();
}

function addRow() {
  const row = document.querySelector("#row").content.firstElementChild.cloneNode(true);
  row.querySelector("button").onclick = () => {
    row.remove();
    fields["add-row"].focus();
    rows.dispatchEvent(new Event("input", { bubbles: true }));
  };
  rows.append(row);
  return row;
}

fields["add-row"].onclick = () => addRow().querySelector("input").focus();
clearCard();
