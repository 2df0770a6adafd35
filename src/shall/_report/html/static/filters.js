// Search and filters for the matrix. Rows that do not match leave the document, and those that do
// come in a page at a time, so that the browser never lays out ten thousand of them.

const ROWS_IN_A_PAGE = 300;
const FIRST_DESIGN_COLUMN = 2;

const form = document.getElementById("filters");

class Matrix {
  constructor(section) {
    this.section = section;
    this.table = section.querySelector("table");
    this.rows = [...section.querySelectorAll("tbody tr")];
    this.designs = [...this.table.querySelectorAll("[data-design]")];
    this.more = section.querySelector(".more");
    this.atFirst = this.table.tBodies[0].rows.length;
    this.texts = new Map();
    this.more.addEventListener("click", () => this.draw(this.drawn + ROWS_IN_A_PAGE));
    section.querySelector(".rest")?.remove();
  }

  /** Show the rows that match, under their ancestors, and return how many match. */
  filter({ q = "", show, system, design, gated }) {
    const words = q.toLowerCase().split(/\s+/).filter(Boolean);
    const columns = this.designs.flatMap(({ dataset }, index) =>
      (!design || dataset.design === design) && (!gated || "gated" in dataset)
        ? [index + FIRST_DESIGN_COLUMN]
        : [],
    );
    const wanted = columns.length && (!system || system === this.section.dataset.system);
    this.columns = new Set(columns);
    this.matches = new Set(
      (wanted ? this.rows : []).filter(
        (row) =>
          (!show || columns.some((column) => hasTrait(row.cells[column], show))) &&
          words.every((word) => this.text(row).includes(word)),
      ),
    );
    this.shown = withAncestors(this.rows, this.matches);
    this.section.hidden = !this.matches.size;
    this.draw(this.atFirst);
    return this.matches.size;
  }

  text(row) {
    if (!this.texts.has(row)) {
      const { system } = this.section.dataset;
      const [title, limit] = [...row.cells].map((cell) => cell.textContent.trim());
      this.texts.set(row, `${system}/${title} ${limit} ${row.dataset.keywords ?? ""}`.toLowerCase());
    }
    return this.texts.get(row);
  }

  draw(count) {
    const rows = this.shown.slice(0, count);
    for (const row of [this.table.rows[0], ...rows]) {
      for (let column = FIRST_DESIGN_COLUMN; column < row.cells.length; column++) {
        row.cells[column].hidden = !this.columns.has(column);
      }
    }
    for (const row of rows) row.classList.toggle("context", !this.matches.has(row));
    this.table.tBodies[0].replaceChildren(...rows);
    this.drawn = count;
    const left = this.shown.length - rows.length;
    this.more.hidden = !left;
    this.more.textContent = `Show more: ${left.toLocaleString("en")} not shown`;
  }
}

function hasTrait(cell, trait) {
  return cell.matches(`[data-traits~="${trait}"]`);
}

function withAncestors(rows, matches) {
  const kept = new Set();
  const path = [];
  for (const row of rows) {
    path.length = Number(row.dataset.depth);
    path.push(row);
    if (matches.has(row)) path.forEach((each) => kept.add(each));
  }
  return [...kept];
}

const matrices = [...document.querySelectorAll(".system")].map((section) => new Matrix(section));
let applied = null;

/** Return the state of the form as a query string. */
function filterQuery() {
  return String(new URLSearchParams([...new FormData(form)].filter(([, value]) => value)));
}

function applyFilters() {
  const query = filterQuery();
  if (query === applied) return;
  applied = query;
  const wishes = Object.fromEntries(new URLSearchParams(query));
  const total = (count) => matrices.reduce((sum, each) => sum + count(each), 0).toLocaleString("en");
  const found = total((matrix) => matrix.filter(wishes));
  const all = total((matrix) => matrix.rows.length);
  form.querySelector("output").value = query ? `Showing ${found} of ${all}` : "";
}

function setFilters(query) {
  const wishes = new URLSearchParams(query);
  for (const field of form.querySelectorAll("[name]")) {
    if (field.type === "checkbox") field.checked = wishes.has(field.name);
    else field.value = wishes.get(field.name) ?? "";
  }
  applyFilters();
}

/** Keep the filters in the address, so that it can be shared and Back returns to them. */
function rememberFilters() {
  const query = filterQuery();
  history.replaceState(history.state, "", query ? `#matrix?${query}` : "#matrix");
}

form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("input", () => {
  applyFilters();
  rememberFilters();
});
form.addEventListener("reset", (event) => {
  event.preventDefault();
  setFilters("");
  rememberFilters();
});
for (const link of document.querySelectorAll("[data-show]")) {
  link.hash = `matrix?show=${link.dataset.show}`;
}
form.hidden = false;
