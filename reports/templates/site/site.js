// The list of tasks, and the view of the task that the address names after its "#".

const PAGE_ROWS = 200;
const byId = (id) => document.getElementById(id);
const site = JSON.parse(byId("data").textContent);
const files = new Map(site.files);
const collator = new Intl.Collator(document.documentElement.lang, { numeric: true });
const order = { column: 0, sign: 1 };
let found = [], limit = PAGE_ROWS, listScroll = 0;

const address = (name) => name.split("/").map(encodeURIComponent).join("/");
const folded = (text) => text.normalize("NFC").toLowerCase().replaceAll("ё", "е");

function links(task) {
  return (files.get(task) ?? []).slice(1).map((name) =>
    element("a", { href: address(name) }, site.folders[name.split("/")[0]]));
}

function tableRows(row, inList) {
  const cells = row.cells.map(([text], column) =>
    element("td", {}, inList && column === 1 ? element("a", { href: "#" + encodeURIComponent(row.task) }, text) : text));
  if (inList) cells.push(element("td", { class: "links" }, ...links(row.task).slice(0, 1)));
  const main = element("tr", { class: row.state }, ...cells);
  if (!(inList && ["refused", "failed"].includes(row.state))) return [main];
  const cause = element("td", { colspan: cells.length - 1 }, row.notes[0]);
  return [main, element("tr", { class: `${row.state} cause` }, element("td"), cause)];
}

// A row that has no such figure comes last in either order.
function compared(one, other) {
  const a = one.cells[order.column][1], b = other.cells[order.column][1];
  if (a === null || b === null) return (a === null) - (b === null);
  return order.sign * (typeof a === "number" ? a - b : collator.compare(a, b));
}

function showRows() {
  const shown = found.slice(0, limit);
  byId("tasks").tBodies[0].replaceChildren(...shown.flatMap((row) => tableRows(row, true)));
  byId("count").textContent = site.words.shown.replace("{shown}", shown.length).replace("{all}", found.length);
  byId("more").hidden = shown.length === found.length;
}

function search() {
  const words = folded(byId("search").value).split(/\s+/);
  found = site.rows.filter((row) => words.every((word) => row.text.includes(word))).sort(compared);
  limit = PAGE_ROWS;
  for (const heading of byId("tasks").tHead.rows[0].cells) {
    if (heading.cellIndex === order.column) heading.setAttribute("aria-sort", order.sign > 0 ? "ascending" : "descending");
    else heading.removeAttribute("aria-sort");
  }
  showRows();
}

function sortButton(text, column) {
  const button = element("button", { type: "button" }, text);
  button.onclick = () => {
    Object.assign(order, { column, sign: order.column === column ? -order.sign : 1 });
    search();
  };
  return element("th", { scope: "col" }, button);
}

// A task's file calls this. An index that was left open may be older than the file, and then shows no chart.
function tyagaTask(rows, charts) {
  document.currentScript.take(rows, charts);
}

function showTask(task) {
  const rows = site.rows.filter((row) => row.task === task), title = element("h2", {}, task);
  if (!rows.length) return byId("details").replaceChildren(title, element("p", {}, site.words.unknown));
  const head = element("tr", {}, ...site.headings.map((text) => element("th", { scope: "col" }, text)));
  const table = element("table", {}, element("thead", {}, head), element("tbody", {}, ...rows.flatMap((row) => tableRows(row))));
  const parts = rows.map((row) => element("section", {},
    element("h3", {}, `${site.headings[2]}: ${row.cells[2][0]}`),
    element("ul", {}, ...row.notes.map((note) => element("li", {}, note)))));
  const nav = element("nav", {}, ...links(task));
  byId("details").replaceChildren(title, nav, element("div", { class: "scrolls" }, table), ...parts);
  if (!files.has(task)) return;

  const script = element("script", { src: address(files.get(task)[0]), charset: "utf-8" });
  const lost = () => nav.after(element("p", { role: "alert" }, site.words.lost));
  const figures = (some) => JSON.stringify(some.map((row) => row.cells));
  script.onerror = lost;
  script.take = (own, charts) => {
    const computed = rows.filter((row) => row.state !== "refused");
    if (figures(own) !== figures(computed)) return lost();
    for (const [index, scene] of charts.entries()) {
      const part = parts[rows.indexOf(computed[index])];
      if (scene) part.append(new Chart(scene, site.pens, site.words, part.firstChild.textContent).root);
    }
  };
  byId("details").append(script);
}

function route() {
  let task = location.hash.slice(1);
  try {
    task = decodeURIComponent(task);
  } catch {
    // Typed by hand, with a bare "%".
  }
  if (task && !byId("list").hidden) listScroll = scrollY;
  byId("list").hidden = Boolean(task);
  byId("task").hidden = !task;
  if (task) showTask(task);
  scrollTo(0, task ? 0 : listScroll);
}

for (const row of site.rows) {
  row.text = folded([...row.cells.slice(0, 5), row.cells.at(-1), [row.about]].map(([text]) => text).join(" "));
}
byId("tasks").tHead.append(element("tr", {}, ...site.headings.map(sortButton), element("th")));
byId("search").oninput = search;
byId("more").onclick = () => {
  limit += PAGE_ROWS;
  showRows();
};
addEventListener("hashchange", route);
search();
route();
