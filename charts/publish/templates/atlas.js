"use strict";
const one = (selector) => document.querySelector(selector);
const all = (selector) => [...document.querySelectorAll(selector)];
const details = JSON.parse(one("#details").textContent);
const cards = all(".card");
const dialog = one("dialog");
let current = null;

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function styled([text, italic, level]) {
  const piece = italic ? element("i", text) : text;
  return level ? element(level < 0 ? "sub" : "sup", piece) : piece;
}

function filter() {
  const chosen = all("select").map((menu) => menu.value);
  const words = one("#search").value.toLowerCase().split(/\s+/);
  cards.forEach((card, index) => {
    const text = card.textContent.toLowerCase();
    const fits = (value, menu) => value === "" || details[index].matches[menu].includes(+value);
    card.hidden = !(chosen.every(fits) && words.every((word) => text.includes(word)));
  });
  for (const section of all("section")) section.hidden = !section.querySelector(".card:not([hidden])");
  const shown = cards.filter((card) => !card.hidden).length;
  const count = one("#count");
  count.textContent = count.dataset.text.replace("{shown}", shown).replace("{total}", cards.length);
}

function show(card) {
  current = card;
  const { files, remarks, headers, columns } = details[cards.indexOf(card)];
  one("#heading").replaceChildren(card.querySelector(".name").cloneNode(true));
  one("#large").src = one("#enlarge").href = card.getAttribute("href");
  one("#large").alt = one("#heading").textContent.replace(/\s+/g, " ");
  for (const link of all("[data-format]")) link.href = files[link.dataset.format];
  one("#remarks").replaceChildren(...remarks.map((runs) => element("p", ...runs.map(styled))));
  const head = element("tr", ...headers.map((runs) => element("th", ...runs.map(styled))));
  const body = element("tbody");
  const rows = Math.max(0, ...columns.map((cells) => cells.length));
  for (let row = 0; row < rows; row++) {
    body.append(element("tr", ...columns.map((cells) => element("td", cells[row] ?? ""))));
  }
  one("dialog table").replaceChildren(element("thead", head), body);
  history.replaceState(null, "", "#" + card.dataset.stem);
  if (!dialog.open) dialog.showModal();
}

function turn(step) {
  const shown = cards.filter((card) => !card.hidden || card === current);
  show(shown.at((shown.indexOf(current) + step) % shown.length));
}

// A browser ignores `download` on a page opened from disk, but saves a blob.
function download(event) {
  if (location.protocol !== "file:" || !window.DecompressionStream) return;
  event.preventDefault();
  const { href, dataset } = event.currentTarget;
  const name = `${current.dataset.stem}.${dataset.format}`;
  const parcel = Object.assign(element("script"), { src: `web/${current.dataset.stem}.js` });
  parcel.onerror = () => open(href);
  parcel.onload = async () => {
    const bytes = Uint8Array.from(atob(parcel.files[dataset.format]), (sign) => sign.charCodeAt(0));
    const file = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
    const headers = { "Content-Type": "application/octet-stream" };
    const blob = URL.createObjectURL(await new Response(file, { headers }).blob());
    Object.assign(element("a"), { href: blob, download: name }).click();
    parcel.remove();
  };
  document.head.append(parcel);
}

function followAddress() {
  const card = cards.find((card) => "#" + card.dataset.stem === location.hash);
  if (card) show(card);
}

for (const card of cards) {
  card.addEventListener("click", (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    show(card);
  });
}
for (const link of all("[data-format]")) link.addEventListener("click", download);
one("form").addEventListener("input", filter);
one("form").addEventListener("reset", () => setTimeout(filter));
one("form").addEventListener("submit", (event) => event.preventDefault());
one("#previous").addEventListener("click", () => turn(-1));
one("#next").addEventListener("click", () => turn(1));
one("#close").addEventListener("click", () => dialog.close());
dialog.addEventListener("keydown", (event) => {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (step && !event.altKey && !event.target.matches(".scroll")) turn(step);
});
dialog.addEventListener("close", () => {
  if (dialog.open) return;
  history.replaceState(null, "", location.pathname);
  current.focus();
});
addEventListener("hashchange", followAddress);
filter();
followAddress();
