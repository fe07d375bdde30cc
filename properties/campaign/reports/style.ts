import { Markup } from "./markup.js";

export const STYLE = new Markup(`
:root { color-scheme: light dark; --page: #f5f6f8; --card: #fff; --ink: #1b2230; --faint: #5d6778; --line: #dfe3ea;
  --code: #f1f3f7; --good: #17774a; --bad: #bb2d3b; --warn: #946200; --engine: #d9622b; --chain: #2f6fc4; --sampler: #8b97aa; }
@media (prefers-color-scheme: dark) {
  :root { --page: #12151b; --card: #1b2029; --ink: #e4e8ef; --faint: #9aa5b6; --line: #2e3542; --code: #12161d;
    --good: #58c793; --bad: #ff8590; --warn: #e5b450; --engine: #f08a58; --chain: #6aa3ef; }
}
* { box-sizing: border-box; }
body { margin: 0; background: var(--page); color: var(--ink); font: 15px/1.5 system-ui, sans-serif; }
main { max-width: 1080px; margin: 0 auto; padding: 32px 20px 56px; }
h1 { margin: 2px 0 16px; font-size: 30px; line-height: 1.2; overflow-wrap: anywhere; }
h2 { margin: 36px 0 10px; font-size: 19px; }
h3 { margin: 0 0 10px; font-size: 16px; overflow-wrap: anywhere; }
p { margin: 0 0 10px; overflow-wrap: anywhere; }
.passed { color: var(--good); } .findings { color: var(--bad); } .interrupted, .problems, .unchecked { color: var(--warn); }
.faint, dt, small, th { color: var(--faint); }
small { display: block; font-size: 13px; }
.card { margin-bottom: 14px; padding: 16px 18px; background: var(--card); border: 1px solid var(--line); border-radius: 8px; overflow-x: auto; }
.finding { border-left: 4px solid var(--bad); }
.tiles { display: grid; grid-template-columns: repeat(auto-fit, minmax(140px, 1fr)); gap: 0 14px; }
.tiles b { font-size: 22px; font-variant-numeric: tabular-nums; }
.beside { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 400px), 1fr)); gap: 8px 24px; }
pre, dd { font: 13px/1.5 ui-monospace, Menlo, Consolas, monospace; white-space: pre-wrap; overflow-wrap: anywhere; }
pre { margin: 0 0 10px; padding: 10px 12px; background: var(--code); border-radius: 6px; }
.command { margin: 0; user-select: all; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 2px 14px; margin: 0 0 10px; font-size: 13px; }
dd { margin: 0; }
table { width: 100%; border-collapse: collapse; }
th { font-size: 13px; font-weight: 600; text-align: left; }
th, td { padding: 7px 10px; vertical-align: top; }
td { border-top: 1px solid var(--line); }
.count { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
.coverage { columns: 300px; column-gap: 32px; }
.coverage div { display: grid; grid-template-columns: 11em 1fr 5.5em; gap: 8px; align-items: center; font-size: 13px; break-inside: avoid; }
.coverage i { display: block; height: 7px; background: var(--chain); border-radius: 2px; }
figure { margin: 0 0 10px; }
figcaption { margin-bottom: 8px; text-align: center; font-size: 13px; }
.key { margin: 0 8px; } .key i { display: inline-block; width: 10px; height: 10px; margin-right: 5px; border-radius: 2px; }
svg { display: block; width: 100%; font-size: 11px; fill: var(--ink); } svg .value { font-size: 10px; fill: var(--faint); }
.engine { fill: var(--engine); background: var(--engine); } .chain { fill: var(--chain); background: var(--chain); }
.sampler { fill: var(--sampler); background: var(--sampler); }
`);
