// The script in a report's page: the search, and the answer for the row that is chosen. Texts are never parsed as HTML.
import type { ReportData } from "../../report-data.ts";
import { type Drawing, drawPicture } from "./picture.ts";

const MOST_MATCHES = 12;

const byId = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;
const data: ReportData = JSON.parse(byId("data").textContent ?? "");
const search = byId("search") as HTMLInputElement;
const folded = (text: string): string => text.normalize().toLowerCase();
let drawing: Drawing | undefined;

function element(tag: string, text: string): HTMLElement {
  return Object.assign(document.createElement(tag), { textContent: text, dir: "auto" });
}

function choose(row: number | undefined, moves: boolean): void {
  const texts = (row === undefined ? [] : data.rows[row]).map((field) =>
    field === Number.MAX_VALUE ? "unbounded" : field.toLocaleString("en", { maximumSignificantDigits: 4 }),
  );
  byId("chosen").replaceChildren(
    ...texts.flatMap((text, at) => (text === "" ? [] : [element("dt", data.headings[at]), element("dd", text)])),
  );
  if (drawing?.mark(row, moves) === false && row !== undefined)
    byId("chosen").append(element("dt", "picture"), element("dd", "not among those drawn"));
}

/** The exact key first, then those that start with the text, then those that hold it. */
function matching(text: string): number[] {
  const [wanted, ranks] = [folded(text.trim()), [[], [], [], []] as number[][]];
  for (const [row, [key]] of data.rows.entries()) {
    const place = folded(key).indexOf(wanted);
    if (place >= 0) ranks[key === text ? 0 : folded(key) === wanted ? 1 : place === 0 ? 2 : 3].push(row);
  }
  return ranks.flat();
}

function find(): void {
  const isBlank = search.value.trim() === "";
  const rows = isBlank ? [] : matching(search.value);
  const buttons = rows.slice(0, MOST_MATCHES).map((row) => {
    const button = element("button", data.rows[row][0]);
    button.dataset.row = String(row);
    return button;
  });
  const more = rows.length > MOST_MATCHES ? `and ${(rows.length - MOST_MATCHES).toLocaleString("en")} more` : "";
  const remark = rows.length === 0 && !isBlank ? data.notFound : more;
  byId("matches").replaceChildren(...(rows.length > 1 ? buttons : []), remark);
  choose(rows[0], true);
}

search.addEventListener("input", find);
document.addEventListener("click", ({ target }) => {
  const { row } = (target as HTMLElement).dataset ?? {};
  if (row === undefined) return;
  choose(Number(row), true);
  byId("chosen").scrollIntoView({ block: "nearest" });
});

if (data.picture) {
  const container = byId("picture");
  try {
    drawing = drawPicture(container, data, data.picture, (row) => choose(row, false));
  } catch {
    container.replaceChildren("This browser has no WebGL, so the graph cannot be drawn. The search still works.");
    container.style.height = "auto";
    container.removeAttribute("role");
  }
}
// A browser may have kept the text of the search. The first row is the most doubtful.
if (search.value === "") choose(0, false);
else find();
