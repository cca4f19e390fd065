// A report as one HTML text that needs no other file.
import { createHash } from "node:crypto";
import { calibratorLines, modelLines } from "../../run-lines.ts";
import { amount, type Line, whole } from "../../words.ts";
import { figuresOf } from "./figures.ts";
import type { Findings } from "./findings.ts";
import { type Content, clipped, embeddedJson, html, Markup, tableOf } from "./markup.ts";
import { type PageData, pageDataOf } from "./page-data.ts";
import { SIGNATURE } from "./signature.ts";
import { STYLE } from "./style.ts";
import { verdictOf } from "./verdict.ts";

/** browser/report-page, bundled. */
declare const BUNDLED_REPORT_PAGE: string;

const LONGEST_LINE = 1000;
const MOST_LINES = 60;

const doubtText = (doubt: number): string => (doubt < Number.MAX_VALUE ? amount(doubt, 3) : "unbounded");

function verdictSection(findings: Findings): Markup {
  const { promised, measured, careful } = verdictOf(findings);
  const paragraphs = (texts: readonly string[]): Content => texts.map((text) => html`<p>${text}</p>`);
  const list = careful.map((text) => html`<li>${text}</li>`);
  return html`<div class="verdict">
<section class="card"><h2>What was promised</h2>${paragraphs(promised)}</section>
<section class="card"><h2>What was measured</h2>${paragraphs(measured)}</section>
<section class="card careful"><h2>What to be careful of</h2><ul>${list}</ul></section>
</div>`;
}

function doubtfulSection({ noun, doubtMeaning }: Findings, { rows, doubtful, headings }: PageData): Content {
  if (doubtful === 0) return undefined;
  const cells = rows
    .slice(0, doubtful)
    .map(([key, answer, truth, part, doubt], at) => [
      html`<button type="button" data-row="${at}">${key}</button>`,
      answer,
      truth,
      part,
      doubtText(doubt),
    ]);
  return html`<section id="doubtful"><h2>The most doubtful ${noun}s</h2>
<p class="note">Among those that the promise is for. Doubt is ${doubtMeaning}.</p>
<div class="card">${tableOf(headings, cells)}</div></section>`;
}

function pictureCard({ solution, doubtMeaning, noun }: Findings, { picture, scale }: PageData): Content {
  if (!picture) return undefined;
  const { graph, level, count, incidence } = solution.scene.items;
  const some = (drawn: number, all: number, what: string): string =>
    `${drawn < all ? `${whole(drawn)} of` : "all"} ${whole(all)} ${what}`;
  const shown =
    level === "graph"
      ? `${some(new Set(picture.nodeRows).size, count, "graphs")}, the most doubtful among them`
      : `${some(picture.x.length, graph.nodeCount, "nodes")} and ${some(picture.sources.length, graph.sources.length, incidence ? "links within hyperedges" : "edges")}`;
  const legend = html`<p class="legend note">Doubt ${doubtText(scale[0])} <i></i> ${doubtText(scale[1])} or more</p>`;
  return html`<div class="card"><div id="picture" role="img" aria-label="The graph, coloured by doubt"></div>
${scale[1] > scale[0] && legend}
<p class="note">Shown are ${shown}. Doubt is ${doubtMeaning}. Click ${noun === "edge" ? "an" : "a"} ${noun} for its answer.</p></div>`;
}

function explorerSection(findings: Findings, data: PageData): Markup {
  const { noun, solution } = findings;
  const title = data.picture ? (solution.scene.items.level === "graph" ? "The graphs" : "The graph") : `The ${noun}s`;
  return html`<section id="explorer"><h2>${title}</h2><noscript><p>This part needs JavaScript.</p></noscript>
<div class="explorer${data.picture && " drawn"}">
<div class="card"><label>Find by key<input id="search" type="search" autocomplete="off" autocapitalize="off" spellcheck="false"></label>
<div id="matches"></div><dl id="chosen" aria-live="polite"></dl></div>
${pictureCard(findings, data)}
</div></section>`;
}

function runSection({ report, solution: { classes, scene } }: Findings): Markup {
  // Without the timing, the same run always gives the same file.
  const lines: Line[] =
    "model" in report
      ? modelLines({ ...report, msPerEpoch: undefined }, classes, scene.items)
      : calibratorLines(report, classes);
  const entries = [...lines.slice(0, MOST_LINES), ["Seed", String(report.seed)]].map(
    ([heading, text]) => html`<dt>${heading}</dt><dd>${clipped(text, LONGEST_LINE)}</dd>`,
  );
  return html`<section><h2>The run</h2><div class="card"><dl>${entries}</dl></div></section>`;
}

export function pageOf(findings: Findings, title?: string): string {
  const { report, answers, noun, doubts } = findings;
  const heading = title ?? `${"lower" in answers ? "Intervals" : "Sets"} for “${clipped(report.target, 100)}”`;
  const data = pageDataOf(findings);
  const hash = createHash("sha256").update(BUNDLED_REPORT_PAGE).digest("base64");
  return html`${new Markup(SIGNATURE)}
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${hash}'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${heading}</title>
<style>${new Markup(STYLE)}</style>
</head>
<body><main>
<header><h1>${heading}</h1><p>Graphsure's report on ${whole(doubts.length)} ${noun}s, from ${"model" in report ? `the model ${report.model}` : "another model's outputs"}.</p></header>
${verdictSection(findings)}
<div class="figures">${figuresOf(findings)}</div>
${doubtfulSection(findings, data)}
${explorerSection(findings, data)}
${runSection(findings)}
</main>
<script id="data" type="application/json">${embeddedJson(data)}</script>
<script>${new Markup(BUNDLED_REPORT_PAGE)}</script>
</body></html>
`.source;
}
