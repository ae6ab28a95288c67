// Sorts and filters the table of runs. Without scripts the page shows every run, unsorted.
const table = document.getElementById("runs");
const headers = [...table.tHead.rows[0].cells];
const rows = [...table.tBodies[0].rows];
const [search, solver, verdict, shown, filters] = ["search", "solver", "verdict", "shown", "filters"]
  .map((id) => document.getElementById(id));
const verdictColumn = headers.findIndex((header) => header.textContent === "verdict");
const collator = new Intl.Collator("en", { numeric: true });

function hasVerdict(cell, wanted) {
  if (wanted === "false claim") return cell.textContent.endsWith("!");
  if (wanted === "unsolved") return !cell.matches(".good, .fair");
  if (wanted === "solved") return cell.matches(".good, .fair");
  return cell.textContent.startsWith(wanted);
}

// Each word must occur in the text, with or without its leading zeros: hs71 finds hs071.
function matches(text, query) {
  const spellings = `${text} ${text.replace(/(^|\D)0+(?=\d)/g, "$1")}`.toLowerCase();
  return query.toLowerCase().split(/\s+/).every((word) => spellings.includes(word));
}

function filter() {
  for (const row of rows) {
    const cells = [0, 1, verdictColumn].map((column) => row.cells[column]);
    const text = cells.map((cell) => cell.textContent).join(" ");
    row.hidden = !(matches(text, search.value)
      && ["", cells[1].textContent].includes(solver.value)
      && hasVerdict(cells[2], verdict.value));
  }
  shown.value = `${rows.filter((row) => !row.hidden).length} of ${rows.length} runs`;
}

function sort(header, column) {
  const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of headers) other.removeAttribute("aria-sort");
  header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const keyed = rows.map((row) => {
    const cell = row.cells[column];
    return { row, text: cell.textContent, value: Number(cell.dataset.value) };
  });
  // A run with no figure goes last in either direction.
  keyed.sort((a, b) => isNaN(a.value) - isNaN(b.value)
    || sign * (isNaN(a.value) ? collator.compare(a.text, b.text) : a.value - b.value));
  const body = table.tBodies[0];
  body.replaceChildren();
  for (const { row } of keyed) body.append(row);
}

headers.forEach((header, column) => {
  const button = document.createElement("button");
  button.append(...header.childNodes);
  button.addEventListener("click", () => sort(header, column));
  header.append(button);
});
filters.addEventListener("input", filter);
filters.hidden = false;
filter();
