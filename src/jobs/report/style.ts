import { markup, type Markup } from './markup.js';

/** The colours of the curves follow Okabe and Ito's palette, which holds up under colour blindness. */
export const styleSheet = (): Markup => markup`
:root { color-scheme: light dark; --page: #f6f7f9; --card: #fff; --ink: #1b2028; --soft: #5b6573; --rule: #e2e5ea;
  --note: #fff6e0; --blue: #0072b2; }
@media (prefers-color-scheme: dark) {
  :root { --page: #14171c; --card: #1d2128; --ink: #e7eaee; --soft: #9aa4b2; --rule: #313743; --note: #3a3018;
    --blue: #4a90f0; }
}
body { margin: 0 auto; max-width: 1240px; padding: 36px 24px; background: var(--page); color: var(--ink);
  font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { margin: 0 0 6px; font-size: 28px; line-height: 1.2; }
h2 { margin: 32px 0 12px; font-size: 18px; }
.lead { margin: 0; max-width: 80ch; white-space: pre-line; }
.lead, dt, footer, .aside { color: var(--soft); }
dl, figure, .table, pre, .notice { margin: 0; padding: 14px 18px; background: var(--card); border: 1px solid var(--rule);
  border-radius: 8px; }
dl { display: flex; flex-wrap: wrap; gap: 10px 32px; margin-top: 20px; }
dt { font-size: 12px; }
dd { margin: 0; font-weight: 600; }
.notice { margin-top: 14px; background: var(--note); }
summary { cursor: pointer; font-weight: 600; }
.legend { display: flex; flex-wrap: wrap; gap: 4px 24px; margin: 0 0 12px; padding: 0; list-style: none; }
.swatch { width: 30px; margin-right: 8px; }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 360px), 1fr)); gap: 14px; }
figure { padding: 12px 10px 6px; break-inside: avoid; }
figcaption { margin: 0 8px 4px; font-weight: 600; }
svg text { fill: var(--soft); font-size: 14px; }
.grid { stroke: var(--rule); }
.axis { stroke: var(--soft); }
.line { fill: none; stroke: currentColor; stroke-width: 1.5; opacity: 0.6; }
.mark { fill: currentColor; stroke: currentColor; stroke-width: 1.2; }
.c0 { color: var(--blue); } .c1 { color: #d55e00; } .c2 { color: #009e73; } .c3 { color: #cc79a7; }
.c4 { color: #e69f00; } .c5 { color: #56b4e9; } .c6 { color: var(--soft); } .c7 { color: #8c62d0; }
.table { max-height: 620px; padding: 0; overflow: auto; }
table { width: 100%; border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { padding: 5px 12px; border-bottom: 1px solid var(--rule); text-align: right; white-space: nowrap; }
th { position: sticky; top: 0; padding-block: 9px; background: var(--card); }
pre { margin-top: 10px; overflow: auto; font-size: 13px; }
footer { margin-top: 28px; font-size: 13px; }
`;
