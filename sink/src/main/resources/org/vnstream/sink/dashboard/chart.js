// Draws a chart with its axes, on a canvas for the dashboard and as SVG for the reports.
// A chart is {x: {label, range, ticks, categories, time}, y: {label, zero, range}, series, spans, moments}.
// marks.js describes the series, whose x values need not agree.

import { elapsed } from './format.js';
import { colour, drawLabels, drawMoment, drawSeries, drawSpan, stroke } from './marks.js';

const TIME_STEPS = [0.01, 0.1, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21600, 43200, 86400, 604800, 3e7];

export const font = (size, unit) => `${size * unit}px system-ui, sans-serif`;

function yRange({ series, y, spans }) {
  if (y.range) return y.range;
  let low = Infinity;
  let high = -Infinity;
  for (const { points } of series) {
    const settled = points.some(point => !point.open);
    for (const point of points) {
      if (point.open && settled) continue;
      low = Math.min(low, point.y - (point.error ?? 0));
      high = Math.max(high, point.y + (point.error ?? 0));
    }
  }
  if (!(low <= high)) return [0, 1];
  if (y.zero) [low, high] = [Math.min(low, 0), Math.max(high, 0)];
  const spread = high - low > 1e-9 * Math.abs(high) ? high - low : Math.abs(high) || 1;
  return [y.zero && low === 0 ? 0 : low - 0.1 * spread, high + (spans?.length ? 0.25 : 0.1) * spread]; // room for their labels
}

function tickText(axis, value, step) {
  if (axis.categories) return axis.categories[value];
  if (axis.time === 'elapsed') return elapsed(Math.round(1000 * value));
  if (axis.time === 'clock') {
    const iso = new Date(Math.round(1000 * value)).toISOString();
    return step >= 21600 ? `${iso.slice(5, 10)} ${iso.slice(11, 13)}h` : iso.slice(11, step >= 60 ? 16 : step >= 1 ? 19 : 22);
  }
  const text = step < 1e-5 || step >= 1e6 ? (value === 0 ? '0' : (+value.toPrecision(6)).toExponential())
    : value.toFixed((String(+step.toPrecision(3)).split('.')[1] ?? '').length);
  return text.replace('-', '−');
}

/** At most about `most` ticks {value, text} at round values, unless the axis names its own. */
export function ticksOf(axis, [low, high], most) {
  const own = axis.ticks ?? axis.categories?.map((_, i) => i);
  if (own) return own.map(value => ({ value, text: tickText(axis, value, own.length > 1 ? own[1] - own[0] : 1) }));
  const least = (high - low) / Math.max(2, most);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = (axis.time ? TIME_STEPS : [1, 2, 5, 10].map(factor => factor * power)).find(one => one >= least);
  if (!(step > 0)) return [];
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step)
    .map(value => ({ value, text: tickText(axis, value, step) }));
}

export function write(ctx, text, x, y, textAlign, textBaseline, turned = false) {
  ctx.save();
  Object.assign(ctx, { textAlign, textBaseline });
  ctx.translate(x, y);
  if (turned) ctx.rotate(-Math.PI / 2);
  ctx.fillText(text, 0, 0);
  ctx.restore();
}

/** The text, cut short with an ellipsis where it is wider than the room. */
export function fitted(ctx, text, room) {
  const letters = [...text];
  let shown = text;
  while (letters.length > 1 && ctx.measureText(shown).width > room) {
    letters.pop();
    shown = `${letters.join('')}…`;
  }
  return shown;
}

/**
 * Draws the chart into an area {left, top, width, height}, and returns the `box` inside its axes. `unit` is the context's
 * pixels in one pixel of a laptop's page. `ink` is the colour of the axes' texts. Panels that stand above each other share
 * a `gutter` for their y axes, and the upper one is `bare` of the texts of its x axis.
 */
export function drawChart(ctx, chart, area, { unit, ink = 'muted', gutter, bare = false }) {
  const { x, y, spans = [], series, moments = [] } = chart;
  const [bottom, top] = yRange(chart);
  const height = area.height - (bare ? 12 : 48) * unit;
  const yTicks = ticksOf(y, [bottom, top], Math.max(5, height / (26 * unit)));
  const margin = unit * (gutter ?? 30 + 7.2 * Math.max(5, ...yTicks.map(tick => tick.text.length)));
  const box = { left: area.left + margin, top: area.top + 6 * unit, width: area.width - margin - 22 * unit, height };
  const [right, floor] = [box.left + box.width, box.top + box.height];
  const toX = value => box.left + box.width * (value - x.range[0]) / (x.range[1] - x.range[0]);
  const toY = value => floor - box.height * (value - bottom) / (top - bottom);
  const xTicks = ticksOf(x, x.range, box.width / ((x.time ? 75 : 45) * unit));

  ctx.save();
  Object.assign(ctx, { lineWidth: unit, strokeStyle: colour('grid'), fillStyle: colour(ink), font: font(11.5, unit) });
  for (const { value, text } of xTicks) {
    stroke(ctx, [[toX(value), box.top], [toX(value), floor + 4 * unit]]);
    const shown = x.categories ? fitted(ctx, text, box.width / xTicks.length) : text;
    if (!bare) write(ctx, shown, toX(value), floor + 7 * unit, 'center', 'top');
  }
  for (const { value, text } of yTicks) {
    stroke(ctx, [[box.left - 4 * unit, toY(value)], [right, toY(value)]]);
    write(ctx, text, box.left - 7 * unit, toY(value), 'right', 'middle');
  }
  ctx.font = font(12.5, unit);
  if (!bare) write(ctx, x.label, box.left + box.width / 2, floor + 25 * unit, 'center', 'top');
  write(ctx, fitted(ctx, y.label, area.height), area.left + 3 * unit, box.top + box.height / 2, 'center', 'top', true);
  ctx.strokeStyle = colour(ink === 'text' ? ink : 'line');
  stroke(ctx, [[box.left, box.top], [box.left, floor], [right, floor], [right, box.top], [box.left, box.top]]);

  ctx.beginPath();
  ctx.rect(box.left, box.top, box.width, box.height);
  ctx.clip();
  spans.forEach(span => drawSpan(ctx, span, toX(span.low), toX(span.high), box, unit));
  [...series.filter(one => one.behind), ...series.filter(one => !one.behind)].forEach(one => drawSeries(ctx, one, toX, toY, unit));
  moments.forEach(moment => drawMoment(ctx, toX(moment.x), box, unit));
  drawLabels(ctx, spans.filter(span => span.label).map(span => ({ ...span, x: toX(span.low) })), { tone: 'bad', atTop: true }, box, unit);
  drawLabels(ctx, moments.map(moment => ({ ...moment, x: toX(moment.x) })), { tone: 'text', atTop: false }, box, unit);
  ctx.restore();
  return box;
}

/** What a chart shows, for a reader who cannot see it. */
export const describe = ({ x, y, series, moments = [] }) =>
  `${y.label} against ${x.label}: ${series.filter(one => one.label).map(one => one.label).join(', ')}`
  + moments.map(moment => `. Marked: ${moment.label}`).join('');
