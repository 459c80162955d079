// Draws the charts of the paper's report, each into the section that has its id.

import { byId } from './dom.js';
import { figure } from './figure.js';
import { categoryAxis, sideBySide } from './series.js';

/** Beyond this, markers would hide each other. */
const MOST_MARKERS = 100;

function chartOf({ xLabel, yLabel, x, categories, series }) {
  const drawn = series.map(({ label, style, y, errors }, slot) => ({
    label,
    slot,
    style: style === 'LINE' ? 'line' : x.length > MOST_MARKERS ? 'dots' : 'points',
    dashed: slot % 3 === 1,
    dotted: slot % 3 === 2,
    points: x.map((at, i) => ({ x: at, y: y[i], error: errors[i] })),
  }));
  if (categories.length) return { x: categoryAxis(xLabel, categories), y: { label: yLabel }, series: sideBySide(drawn) };
  const margin = 0.02 * (x.at(-1) - x[0]);
  return { x: { label: xLabel, range: [x[0] - margin, x.at(-1) + margin] }, y: { label: yLabel, zero: true }, series: drawn };
}

for (const [id, charts] of Object.entries(JSON.parse(byId('data').textContent))) {
  byId(id).querySelector('.figures').append(...charts.map(chart => figure({ title: chart.title, chart: chartOf(chart) })));
}
