// The summary's named results, whatever they are: a table for values, a chart for series and histograms, and maps.

import { table } from './dom.js';
import { measured, subscript } from './format.js';
import { isKnown, overlaid, slotOf } from './series.js';

const pretty = text => text.replaceAll(/\beta\b/g, 'η').replaceAll(/\bphi\b/g, 'φ').replaceAll('Psi', 'Ψ');
const nameOf = result => pretty(result.n ? result.label.replaceAll('_n', subscript(result.n)) : result.label);
const known = summary => (summary.results ?? []).filter(result => !result.absent);
const sameChart = (a, b) => a.title === b.title && b.axes.length === 1 && a.axes[0].title === b.axes[0].title;

function valueCard(title, { run, overlay }) {
  const own = data => known(data.scope).filter(result => result.title === title && !result.axes.length);
  const sources = [run, overlay].filter(Boolean);
  const rows = own(run).map(result => [nameOf(result), ...sources
    .map(data => own(data).find(one => one.name === result.name && one.n === result.n))
    .map(one => measured(one?.values[0], one?.errors[0]))]);
  return { title: pretty(title), table: table(['', ...sources.map(data => (overlay ? data.name : 'value'))], rows) };
}

function seriesCard(first, scene) {
  const [{ title, edges }] = first.axes;
  const series = overlaid(scene, ({ scope }) => known(scope).filter(one => sameChart(first, one)).map((result, i, all) => ({
    label: nameOf(result),
    slot: all.every(one => one.n && one.name === result.name) ? slotOf(result.n) : i,
    style: result.histogram ? 'steps' : 'points',
    joined: true,
    points: result.values.map((y, bin) => {
      const [low, high] = result.axes[0].edges.slice(bin, bin + 2);
      return { x: (low + high) / 2, low, high, y, error: result.errors[bin] };
    }).filter(isKnown),
  })));
  return {
    title: pretty(`${first.title}, against ${title}`),
    chart: { x: { label: pretty(title), range: [edges[0], edges.at(-1)] }, y: { label: first.histogram ? 'entries' : '', zero: true }, series },
  };
}

function mapCard(result) {
  const [y, x] = result.axes.map(({ title, edges }) => ({ label: pretty(title), range: [edges[0], edges.at(-1)], edges }));
  const columns = x.edges.length - 1;
  const cells = result.values.map((value, i) => ({
    value, x: x.edges.slice(i % columns, (i % columns) + 2), y: y.edges.slice(Math.floor(i / columns), Math.floor(i / columns) + 2),
  })).filter(cell => Number.isFinite(cell.value));
  const [least, most] = [Math.min, Math.max].map(pick => pick(...cells.map(cell => cell.value)));
  return {
    title: `${pretty(result.title)}: ${nameOf(result)}`,
    note: `From ${measured(least)} (blank) to ${measured(most)} (full colour).`,
    chart: { x, y, series: [{ style: 'cells', points: cells.map(cell => ({ ...cell, shade: (cell.value - least) / (most - least || 1) })) }] },
  };
}

/** The cards of the results whose heading is chosen. */
export function resultCards(scene, isChosen) {
  const results = known(scene.run.scope);
  return [...new Set(results.map(result => result.title))].filter(isChosen).flatMap(title => {
    const own = results.filter(result => result.title === title);
    const series = own.filter(result => result.axes.length === 1);
    return [
      valueCard(title, scene),
      ...series.filter(result => series.find(one => sameChart(one, result)) === result).map(first => seriesCard(first, scene)),
      ...own.filter(result => result.axes.length === 2).map(mapCard),
    ];
  });
}

export function missingTable({ run }) {
  const missing = (run.scope.results ?? []).filter(result => result.absent);
  const rows = [...new Set(missing.map(result => result.absent))]
    .map(reason => [missing.filter(result => result.absent === reason).map(nameOf).join(', '), reason]);
  return { title: 'Missing values', table: table(['value', 'reason'], rows) };
}
