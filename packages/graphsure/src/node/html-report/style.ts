// Blue and orange stay apart in every kind of colour blindness, and the scale of doubt changes steadily in lightness.
export const STYLE = `
:root { color-scheme: light dark; --page: #f6f7f9; --card: #ffffff; --text: #1b1f24; --muted: #57606a; --line: #d5dae0;
  --main: #0066a6; --second: #c45500; --band: #d3e6f4; --edge: #d3d8de; --sure: #86b5dd; --middling: #e07b10; --doubtful: #571800; }
@media (prefers-color-scheme: dark) {
  :root { --page: #101317; --card: #1a1f26; --text: #e8ebef; --muted: #a3adb8; --line: #353d47;
    --main: #56b4e9; --second: #f0a030; --band: #24425a; --edge: #3a4450; --sure: #3d6f9f; --middling: #e08a2c; --doubtful: #fff6c2; }
}
* { box-sizing: border-box; }
body { margin: 0; background: var(--page); color: var(--text); font: 16px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
main { max-width: 1200px; margin: 0 auto; padding: 24px 16px 48px; }
h1 { margin: 0; font-size: 1.75rem; line-height: 1.2; }
h2 { margin: 32px 0 8px; font-size: 1.2rem; }
h3 { margin: 0; font-size: 1rem; }
p { margin: 6px 0; }
header p, figcaption p, .note, summary, th, dt { color: var(--muted); font-size: 0.9rem; }
.card, figure { margin: 0; padding: 14px 16px; min-width: 0; background: var(--card); border: 1px solid var(--line); border-radius: 8px; }
.verdict { display: grid; gap: 12px; margin-top: 16px; }
.verdict h2 { margin: 0; font-size: 1rem; color: var(--main); }
.verdict .careful h2 { color: var(--second); }
.verdict ul { margin: 6px 0 0; padding-left: 20px; }
.figures { columns: 340px; column-gap: 12px; margin-top: 12px; }
figure { margin-bottom: 12px; break-inside: avoid; }
figure svg { display: block; width: 100%; max-width: 480px; height: auto; overflow: visible; }
summary { cursor: pointer; }
.scroll { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 0.9rem; font-variant-numeric: tabular-nums; overflow-wrap: break-word; }
th, td { padding: 5px 10px 5px 0; text-align: left; vertical-align: top; border-bottom: 1px solid var(--line); }
th, dt { font-weight: 500; }
th::first-letter, dt::first-letter { text-transform: uppercase; }
button { padding: 0; border: 0; background: none; color: var(--main); font: inherit; text-align: left; text-decoration: underline; cursor: pointer; }
input { width: 100%; padding: 8px; background: var(--page); color: inherit; font: inherit; border: 1px solid var(--muted); border-radius: 6px; }
dl { display: grid; grid-template-columns: max-content minmax(0, 1fr); align-items: baseline; gap: 4px 14px; margin: 10px 0; }
dd { margin: 0; }
.explorer { display: grid; gap: 12px; }
#picture { height: min(560px, 90vw); }
#matches { display: flex; flex-wrap: wrap; gap: 6px 16px; margin-top: 8px; }
.legend { display: flex; align-items: center; gap: 8px; white-space: nowrap; }
.legend i { flex: 0 1 200px; height: 10px; border-radius: 5px; background: linear-gradient(90deg, var(--sure), var(--middling), var(--doubtful)); }
@media (min-width: 800px) {
  .verdict { grid-template-columns: 1fr 1fr; }
  .verdict .careful { grid-column: 1 / -1; }
  .explorer.drawn { grid-template-columns: 1fr 2.2fr; }
}
`;
