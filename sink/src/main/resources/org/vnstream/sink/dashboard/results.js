// The summary's named results, whatever they are: a table for values, a chart for series and histograms, and maps.

import { table } from './dom.js';
import { measured, v } from './format.js';
import { estimate, fullLabel, known, labelOf, pretty, values } from './named.js';
import { isKnown, overlaid, slotOf } from './series.js';

/** By heading, what a reader of its results should know. */
export const NOTES = {
  'Differential flow': 'Each bin against the flow vector on the other side of the gap.',
  Correlations: 'Free of the noise of the fit.',
  'Means of products': `Of the fitted ${v('n')}, so noise biases them upward.`,
};

const nameOf = result => labelOf(result, result.n);
const sameChart = (a, b) => a.title === b.title && b.axes.length === 1 && a.axes[0].title === b.axes[0].title;

function valueCard(title, { run, overlay }) {
  const sources = [run, overlay].filter(Boolean);
  const rows = values(run.scope).filter(result => result.title === title)
    .map(result => [fullLabel(result), ...sources.map(data => estimate(data.scope, result)).map(({ y, error }) => measured(y, error))]);
  return { title: pretty(title), note: NOTES[title], table: table(['', ...sources.map(data => (overlay ? data.name : 'value'))], rows) };
}

function seriesCard(first, scene) {
  const [{ title, edges }] = first.axes;
  const alike = known(scene.run.scope).every(one => !sameChart(first, one) || one.label === first.label);
  const label = first.histogram ? 'entries' : alike ? labelOf(first, 'n') : '';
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
    note: NOTES[first.title],
    chart: { x: { label: pretty(title), range: [edges[0], edges.at(-1)] }, y: { label, zero: true }, series },
  };
}

/** Its colours span its values, or with `fromZero` all from zero up, so that noise does not look like structure. */
export function mapCard(result, fromZero) {
  const [y, x] = result.axes.map(({ title, edges }) => ({ label: pretty(title), range: [edges[0], edges.at(-1)], edges }));
  const columns = x.edges.length - 1;
  const cells = result.values.map((value, i) => ({
    value, x: x.edges.slice(i % columns, (i % columns) + 2), y: y.edges.slice(Math.floor(i / columns), Math.floor(i / columns) + 2),
  })).filter(cell => Number.isFinite(cell.value));
  const [least, most] = [Math.min, Math.max].map(pick => pick(...cells.map(cell => cell.value), ...(fromZero ? [0] : [])));
  return {
    title: `${pretty(result.title)}: ${nameOf(result)}`,
    note: `From ${measured(least)} (blank) to ${measured(most)} (full colour).`,
    scale: { label: nameOf(result), range: [least, most] },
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
      ...own.filter(result => result.axes.length === 2).map(result => mapCard(result, false)),
    ];
  });
}

export function missingTable({ run }) {
  const missing = (run.scope.results ?? []).filter(result => result.absent);
  const rows = [...new Set(missing.map(result => result.absent))]
    .map(reason => [missing.filter(result => result.absent === reason).map(nameOf).join(', '), reason]);
  return { title: 'Missing values', table: table(['value', 'reason'], rows) };
}
