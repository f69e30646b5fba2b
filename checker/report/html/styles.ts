// Colours that tell things apart are from Okabe and Ito's palette, and never the only sign of anything.

export const PICTURE_STYLES = `
:root { color-scheme: light dark; --paper: #fff; --ink: #1c2128; --dim: #59636e; --rule: #d1d9e0; --panel: #f6f8fa;
  --accent: #0a62b0; --bad: #c0271d; --good: #14753a; --warn: #8a5a00; --loop: #7a44b8; --loop-wash: #f4eefc; --mark: #fff1b8;
  --zero: #56b4e9; --one: #e69f00; --both: #cc79a7; --mono: ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace; }
@media (prefers-color-scheme: dark) { :root { --paper: #12161c; --ink: #e6edf3; --dim: #9aa5b1; --rule: #38414b; --panel: #1b212a;
  --accent: #6cb6ff; --bad: #ff8177; --good: #5fd183; --warn: #e3b341; --loop: #c9a3f7; --loop-wash: #251d35; --mark: #4a3d0b; } }
svg { background: var(--paper); }
svg text { font: 12.5px var(--mono); fill: var(--ink); dominant-baseline: central; white-space: pre; }
svg .middle { text-anchor: middle; } svg .end { text-anchor: end; } svg .strong { font-weight: 700; }
svg .dim { fill: var(--dim); } svg .small { font-size: 11px; } svg text.bad { fill: var(--bad); }
.lane { stroke: var(--rule); stroke-width: 2; } .lane.dead { stroke-dasharray: 2 5; }
.arrow path { stroke: var(--accent); stroke-width: 1.5; fill: none; } .arrow .head { fill: var(--accent); stroke: none; }
.arrow.pending path { stroke-dasharray: 3 3; } .arrow.plain path { stroke: var(--dim); stroke-width: 1.2; }
.arrow.plain .head { fill: var(--dim); stroke: none; }
.event { fill: var(--ink); stroke: var(--ink); stroke-width: 1.5; } .event.open { fill: var(--paper); }
.crash { stroke: var(--bad); stroke-width: 3; stroke-linecap: round; fill: none; }
.band { fill: var(--loop-wash); } .back { stroke: var(--loop); stroke-width: 1.5; fill: none; } svg text.looping { fill: var(--loop); }
.row { fill: transparent; }
`;

export const PAGE_STYLES = `${PICTURE_STYLES}
* { box-sizing: border-box; } [hidden] { display: none !important; }
body { margin: 0 auto; max-width: 1240px; padding: 24px; background: var(--paper); color: var(--ink); font: 15px/1.5 system-ui, sans-serif; }
h1 { font-size: 22px; margin: 0 0 4px; } h2 { font-size: 17px; margin: 28px 0 6px; } h3 { font-size: 14px; margin: 14px 0 4px; }
h1, h2, p, td { overflow-wrap: anywhere; } p { margin: 6px 0; } a { color: var(--accent); }
code, pre, .code { font: 12.5px/1.5 var(--mono); } .dim { color: var(--dim); }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
button, select, input[type=search] { font: inherit; color: inherit; background: var(--panel); border: 1px solid var(--rule); border-radius: 6px; padding: 2px 10px; }
button { cursor: pointer; } input[type=range] { accent-color: var(--accent); flex: 1; min-width: 80px; max-width: 560px; }
table { border-collapse: collapse; } th { text-align: left; font-size: 13px; color: var(--dim); }
th, td { padding: 4px 16px 4px 0; vertical-align: baseline; border-bottom: 1px solid var(--rule); } .number { text-align: right; }
.tight, .verdict { white-space: nowrap; overflow-wrap: normal; }
.verdict { font-weight: 600; color: var(--warn); } .violated, .error, .vacuous, .bad { color: var(--bad); }
.holds, .bounded, .by-construction, .good { color: var(--good); }
.controls { display: flex; flex-wrap: wrap; gap: 8px; align-items: center; margin: 8px 0; }
.scroll { overflow: auto; } .scroll svg { display: block; } figure { margin: 10px 0; } figcaption { color: var(--dim); font-size: 13px; }
.columns { display: grid; grid-template-columns: minmax(0, auto) minmax(380px, 1fr); gap: 24px; align-items: start; }
.columns.even { grid-template-columns: minmax(0, 1fr) minmax(0, 1fr); }
@media (max-width: 860px) { .columns, .columns.even { grid-template-columns: minmax(0, 1fr); } }
.diagram { max-height: 78vh; border: 1px solid var(--rule); border-radius: 6px; position: relative; }
.diagram svg:first-child { position: sticky; top: 0; } .row { cursor: pointer; } .row.current { fill: var(--mark); }
.definitions { display: flex; flex-direction: column; margin-top: 12px; }
.source { margin: 0 0 8px; padding: 6px 10px; background: var(--panel); border-radius: 6px; overflow: auto; tab-size: 4; }
.source .dim { user-select: none; } mark { background: var(--mark); color: inherit; }
.state { width: 100%; } .state td, .state th { padding: 2px 10px 2px 0; } .state th { white-space: nowrap; }
.variable { display: inline-block; padding: 0 4px; margin-right: 8px; border-radius: 3px; }
.variable.changed { background: var(--mark); font-weight: 700; } .variable del { color: var(--dim); font-weight: 400; }
.variable del:not(:empty) { margin-right: 1ch; }
.results { width: 100%; } .results .evidence > td { padding: 8px 0 20px 16px; max-width: 0; }
.lines { white-space: pre-wrap; } .bounds { font-size: 13px; } .bounds:not([open]) { display: inline-block; } .fairness { margin-top: 12px; }
.trace td, .trace th { border: 0; padding: 2px 3px; white-space: nowrap; } .trace th { padding-right: 14px; }
.trace .looping { background: var(--loop-wash); } .chip { border: 1px solid var(--rule); border-radius: 5px; padding: 2px 7px; }
.chip.changed { border: 2px solid var(--bad); font-weight: 700; }
.vertex rect { fill: var(--panel); stroke: var(--dim); } .vertex.repeats rect { fill: var(--loop-wash); stroke: var(--loop); }
.outside { opacity: 0.22; }
.edge { stroke: var(--dim); stroke-width: 1.5; fill: none; } .edge.bottom { stroke-dasharray: 3 4; }
.node { fill: var(--paper); stroke: var(--dim); } svg text.on-colour { fill: #111; font-weight: 700; }
[data-valence="0-valent"] { fill: var(--zero); background: var(--zero); } [data-valence="1-valent"] { fill: var(--one); background: var(--one); }
[data-valence=bivalent] { fill: var(--both); background: var(--both); } [data-valence=none] { fill: #bbb; background: #bbb; }
.valence { display: inline-block; min-width: 26px; border-radius: 9px; color: #111; font: 700 11px/17px var(--mono); text-align: center; margin-right: 7px; }
.unfold { max-height: 70vh; border: 1px solid var(--rule); border-radius: 6px; padding: 8px; white-space: nowrap; }
summary { cursor: pointer; } .unfold .below { margin-left: 5px; padding-left: 16px; border-left: 1px solid var(--rule); }
.unfold .gadget { background: var(--mark); font-weight: 700; } .unfold .role { color: var(--accent); margin-left: 1ch; }
.prefixes { display: flex; flex-wrap: wrap; gap: 3px; } .prefixes button { width: 44px; padding: 2px 0; font: 12px/1.4 var(--mono); }
.prefixes .pseudo { border: 2px dashed var(--warn); } .prefixes [aria-pressed=true] { background: var(--mark); }
.leader { stroke: var(--paper); stroke-width: 2; } .leader.kept { opacity: 0.35; }
.c0 { fill: #56b4e9; } .c1 { fill: #e69f00; } .c2 { fill: #2bbf92; } .c3 { fill: #cc79a7; } .c4 { fill: #f0e442; } .c5 { fill: #bbb; }
@media print { .controls { display: none; } .diagram, .unfold { max-height: none; } }
`;
