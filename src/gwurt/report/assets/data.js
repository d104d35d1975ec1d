// The stations as columns (see page_data.py), and how a template is filled from them.
const readJson = (id) => JSON.parse(document.getElementById(id).textContent);
const stations = readJson("table-data");

function textOf(name, row) {
  const { values, codes } = stations.texts[name];
  return values[codes ? codes[row] : row] ?? "";
}

const numberOf = (name, row) => stations.numbers[name][row] ?? null;

function element(tag, text) {
  return Object.assign(document.createElement(tag), { textContent: text });
}

// Text only ever goes in through textContent, so a name cannot become markup.
function filledTemplate(id, row) {
  const copy = document.getElementById(id).content.firstElementChild.cloneNode(true);
  const each = (key, action) =>
    copy.querySelectorAll(`[data-${key}]`).forEach((node) => action(node, textOf(node.dataset[key], row)));
  each("field", (node, text) => (node.textContent = text));
  each("lines", (node, text) => node.replaceChildren(...text.split("\n").map((line) => element("li", line))));
  each("when", (node, text) => (node.hidden = !text));
  each("unless", (node, text) => (node.hidden = Boolean(text)));
  copy.querySelector("use").setAttribute("href", `#symbol-${textOf("symbol", row)}`);
  return copy;
}

function once(compute) {
  let value;
  return () => (value ??= compute());
}
