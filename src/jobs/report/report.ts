// A study as one HTML page, with no script and nothing to fetch.
import { stringify } from 'yaml';
import { groupBy } from '../../analysis/findings.js';
import { detailsOf, type Figure, type Results, type Table, type TableRow, warningsIn } from '../results.js';
import { showNumbers, showSetting, type Study, type Task } from '../study.js';
import { type Markup, markup } from './markup.js';
import { type Curve, plot, STYLES, swatch } from './plot.js';
import { styleSheet } from './style.js';

/** The page shows at most this many rows. More would make it slow, and no clearer. */
const MAX_ROWS = 2000;
const MAX_WARNINGS = 200;

function caption(name: string): string {
  const words = name
    .replace(/^observables\./, '')
    .replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
    .replace(/^abs /, 'absolute ');
  return words[0].toUpperCase() + words.slice(1);
}

/** Such as 1.4142(35): the error in units of the last digits, or (?) for a series that never varied. */
function concise(estimate: Figure | undefined): string {
  if (!estimate || !Number.isFinite(estimate.mean)) return '';
  const { mean, error } = estimate;
  if (error === undefined) return String(mean).replace(/^-/, '−');
  const decimals = Math.max(0, 1 - Math.floor(Math.log10(error)));
  const exact = !(error > 0) || decimals > 15;
  const text = exact
    ? `${Number(mean.toPrecision(6))}(${error > 0 ? 0 : '?'})`
    : `${mean.toFixed(decimals)}(${Math.round(error * 10 ** decimals)})`;
  return text.replace(/^-/, '−');
}

function facts(study: Study, { tasks, shard }: Results, { axis, varied, rows }: Table): Markup {
  const distinct = (values: string[]): string => [...new Set(values)].join(', ');
  const makers = tasks.flatMap((task) => [...(task.earlier ?? []), task]);
  const shared = Object.entries((rows[0]?.task ?? study.tasks[0]).shown).filter(
    ([key]) => key !== axis && !varied.includes(key),
  );
  const entries = [
    ...shared.map(([key, value]) => [caption(key), showSetting(key, value)]),
    ['Tasks', `${tasks.length} of ${study.tasks.length}${shard ? `, in shard ${shard.index}/${shard.count}` : ''}`],
    ['Device', distinct(makers.map(({ device }) => (device.software ? `${device.name} (software)` : device.name)))],
    ['Run by montegpu', distinct(makers.map(({ version }) => version))],
  ];
  return markup`<dl>${entries.map(([name, value]) => markup`<div><dt>${name}</dt><dd>${value}</dd></div>`)}</dl>`;
}

function notices(study: Study, results: Results): Markup {
  const { missing, warnings: own = [] } = results;
  const warnings = [...own, ...warningsIn(study, results)].map((text) => text[0].toUpperCase() + text.slice(1));
  const list = markup`<details class="notice"><summary>Reasons to distrust a result: ${warnings.length}</summary>
<ul>${warnings.slice(0, MAX_WARNINGS).map((warning) => markup`<li>${warning}</li>`)}</ul>
${warnings.length > MAX_WARNINGS && 'The rest are in results.json.'}</details>`;
  const gaps = markup`<p class="notice"><b>Incomplete.</b> These tasks have no result: ${showNumbers(missing)}.</p>`;
  return markup`${missing.length > 0 && gaps}${warnings.length > 0 && list}`;
}

/** A plot of each function, with a curve for each point. `nameOf` tells tasks apart. */
function functions({ axis, curves, rows }: Table, nameOf: (task: Task) => string): Markup | false {
  const all = rows.filter((row) => Object.keys(row.curves).length > 0);
  // Evenly spaced, so that every part of a long scan is there.
  const chosen = Array.from(
    { length: Math.min(all.length, STYLES) },
    (_, i) => all[Math.floor((i * all.length) / Math.min(all.length, STYLES))],
  );
  const legend = chosen.map(
    ({ task, at }, style) =>
      markup`<li>${swatch(style)}<bdi>${[nameOf(task), `${axis} ${at}`].filter(Boolean).join(', ')}</bdi></li>`,
  );
  const drawn = Object.entries(curves).map(([name, argument]) => {
    const lines = chosen.map((row, style) => {
      const items = (row.curves[name] ?? []).filter(({ mean }) => Number.isFinite(mean));
      const marks = items.map((item) => ({ x: item.at, mean: item.mean, error: item.error ?? 0, note: concise(item) }));
      return { style, marks };
    });
    return plot(caption(name), argument, lines, false);
  });
  const cut = markup`<p class="aside">These are ${STYLES} of ${all.length} points. curves.csv has them all.</p>`;
  return (
    all.length > 0 &&
    markup`<h2>Functions</h2><ul class="legend">${legend}</ul>${all.length > STYLES && cut}<div class="plots">${drawn}</div>`
  );
}

/** Tasks that differ only along the axis form a curve, and curves that differ only in seed or repeat share a style. */
function plots(study: Study, table: Table): Markup {
  const { axis, varied, observables, rows } = table;
  const telling = varied.filter((key) => key !== axis && key !== 'seed');
  const settingsOf = ({ shown }: Task): string =>
    telling.map((key) => `${key} ${showSetting(key, shown[key])}`).join(', ');
  const all = groupBy(rows, ({ task }) => [task.label, settingsOf(task)]);
  const groups = all.slice(0, STYLES);
  // A label names its case, and so stands for the settings that the case has.
  const { scan = {} } = study.job;
  const scanned = telling.filter((key) => key in scan || ('constants' in scan && !(key in study.tasks[0].settings)));
  const nameOf = (task: Task): string =>
    task.label === undefined
      ? settingsOf(task)
      : [task.label, ...scanned.map((key) => `${key} ${showSetting(key, task.shown[key])}`)].join(', ');
  const names = groups.map(([{ task }]) => nameOf(task));
  const numbered = rows.every(({ at }) => at === rows[0].at);

  const curvesOf = (name: string): Curve[] =>
    groups.flatMap((group, style) =>
      groupBy(group, ({ task }) => [task.repeat, task.settings.seed]).map((line, i, { length }) => {
        const marks = line.flatMap(({ at, estimates: { [name]: estimate }, task }) => {
          if (!estimate || !Number.isFinite(estimate.mean)) return [];
          const x = numbered ? style + 1 + (0.5 * (i + 0.5)) / length - 0.25 : at;
          const note = `Task ${task.task}, ${axis} ${at}: ${concise(estimate)}`;
          return { x, mean: estimate.mean, error: estimate.error ?? 0, note };
        });
        return { style, marks };
      }),
    );
  const legend = names.map(
    (name, style) => name && markup`<li>${swatch(style)}${numbered && `${style + 1}: `}<bdi>${name}</bdi></li>`,
  );
  const along = numbered ? `entry of the legend, at ${axis} ${rows[0].at}` : axis;
  return markup`<h2>Plots</h2><ul class="legend">${legend}</ul>
${all.length > STYLES && markup`<p class="aside">These are the first ${STYLES} of ${all.length} curves.</p>`}
<div class="plots">${observables.map((name) => plot(caption(name), along, curvesOf(name), numbered))}</div>${functions(table, nameOf)}`;
}

function grid(titles: string[], rows: (string | number | undefined)[][]): Markup {
  const body = rows.map((cells) => markup`<tr>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`);
  return markup`<div class="table"><table><thead><tr>${titles.map((title) => markup`<th>${title}</th>`)}</tr></thead>
<tbody>${body}</tbody></table></div>`;
}

function numbers(study: Study, { axis, varied, observables, rows }: Table): Markup {
  type Column = [title: string, cell: (row: TableRow) => string | number | undefined];
  const columns: Column[] = [['Task', ({ task }) => task.task]];
  if (rows.some(({ task }) => task.label !== undefined)) columns.push(['Label', ({ task }) => task.label]);
  for (const key of varied)
    if (key !== axis) columns.push([caption(key), ({ task }) => showSetting(key, task.shown[key])]);
  if ((study.job.repeats ?? 1) > 1) columns.push(['Repeat', ({ task }) => task.repeat]);
  columns.push([caption(axis), ({ at }) => at]);
  for (const name of observables) {
    const taken = columns.some(([title]) => title === caption(name));
    columns.push([`${caption(name)}${taken ? ' (mean)' : ''}`, ({ estimates }) => concise(estimates[name])]);
  }
  const body = rows.map((row) => columns.map(([, cell]) => cell(row)));
  return markup`<h2>Numbers</h2>
${grid(
  columns.map(([title]) => title),
  body,
)}
<p class="aside">Bars and brackets are one standard error: 1.414(21) is 1.414 ± 0.021.</p>`;
}

/** A row for each observable of each task. */
function distributions({ observables, details, rows }: Table): Markup {
  const body = rows.flatMap(({ task, estimates }) =>
    observables
      .filter((name) => estimates[name])
      .map((name) => {
        const values = detailsOf(estimates[name]);
        return [task.task, name, ...details.map((detail) => values[detail]?.toPrecision(detail === 'Ess' ? 3 : 5))];
      }),
  );
  const titles = details.map((detail) =>
    detail.replace(/^Q/, 'Quantile ').replace('RHat', 'R-hat').replace('Ess', 'Effective size'),
  );
  return markup`<h2>Distributions</h2>${grid(['Task', 'Of', ...titles], body.slice(0, MAX_ROWS))}`;
}

export function reportOf(study: Study, results: Results, table: Table): string {
  const { title = `A ${study.job.kind} study`, description } = study.job;
  const shown = { ...table, rows: table.rows.slice(0, MAX_ROWS) };
  const cut = markup`<p class="notice">This page shows the first ${MAX_ROWS} of ${table.rows.length} points. results.csv has them all.</p>`;
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title><style>${styleSheet()}</style></head>
<body><h1>${title}</h1>${description !== undefined && markup`<p class="lead">${description}</p>`}
${facts(study, results, table)}${notices(study, results)}${table.rows.length > MAX_ROWS && cut}
${table.rows.length > 0 && [plots(study, shown), numbers(study, shown), table.details.length > 0 && distributions(shown)]}
<details><summary>The job</summary><pre>${stringify(study.job, { aliasDuplicateObjects: false })}</pre></details>
<footer>Study ${study.id}. Written by montegpu ${results.version}.</footer></body></html>
`.source;
}
