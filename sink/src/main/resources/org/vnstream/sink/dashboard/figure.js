// A chart as a figure that can be saved as SVG. It holds its title and legend, so that it can stand alone on a slide.
// A figure is {title, caption, note, chart}. It may have `ratios`, a second chart under the first, and a map has `scale`,
// which is {label, range}.

import { describe, drawChart, fitted, font, ticksOf, write } from './chart.js';
import { element, fileName } from './dom.js';
import { colour, drawSeries, drawSwatch } from './marks.js';
import { SvgContext } from './svg.js';

const WIDTH = 640;
const CHART_HEIGHT = 370;
const RATIO_HEIGHT = 170;
const LEGEND_ROW = 22;
const SCALE_WIDTH = 76;

/** Text and marks are larger than on the dashboard, to be read across a room. */
const LOOK = { unit: 1.3, ink: 'text', gutter: 72 };
const LEFT = LOOK.gutter * LOOK.unit;

/** Returns where the legend ends. */
function drawLegend(ctx, series, top) {
  let [x, y] = [WIDTH, top - LEGEND_ROW];
  ctx.font = font(11.5, LOOK.unit);
  for (const one of series.filter(({ label }) => label)) {
    const text = fitted(ctx, one.label, WIDTH - LEFT - 40);
    const width = 48 + ctx.measureText(text).width;
    if (x + width > WIDTH) [x, y] = [LEFT, y + LEGEND_ROW];
    drawSwatch(ctx, one, x, y + 3, LOOK.unit);
    write(ctx, text, x + 37, y + LEGEND_ROW / 2, 'left', 'middle');
    x += width;
  }
  return y + LEGEND_ROW;
}

function drawScale(ctx, { label, range: [low, high] }, box) {
  const steps = 25;
  const left = box.left + box.width + 10;
  const toY = share => box.top + box.height * (1 - share);
  const points = Array.from({ length: steps }, (_, i) => ({ x: [left, left + 14], y: [i / steps, (i + 1) / steps], shade: (i + 0.5) / steps }));
  drawSeries(ctx, { style: 'cells', points }, x => x, toY, LOOK.unit);
  ctx.font = font(11.5, LOOK.unit);
  ticksOf({}, [low, high], 6).forEach(({ value, text }) => write(ctx, text, left + 18, toY((value - low) / (high - low)), 'left', 'middle'));
  write(ctx, fitted(ctx, label, box.height), WIDTH - 20, toY(0.5), 'center', 'top', true);
}

function draw({ title, caption, chart, ratios, scale }) {
  const ctx = new SvgContext();
  ctx.fillStyle = colour('card');
  ctx.fillRect(0, 0, WIDTH, 10 * WIDTH);
  let top = 8;
  for (const [text, look] of [[title, `bold ${font(13, LOOK.unit)}`], [caption, font(10.5, LOOK.unit)]].filter(([own]) => own)) {
    Object.assign(ctx, { fillStyle: colour('text'), font: look });
    write(ctx, fitted(ctx, text, WIDTH - LEFT), LEFT, top, 'left', 'top');
    top += 22;
  }
  top = drawLegend(ctx, chart.series, top);
  const area = { left: 0, top, width: WIDTH - (scale ? SCALE_WIDTH : 0), height: CHART_HEIGHT - (ratios ? 70 : 0) };
  const box = drawChart(ctx, chart, area, { ...LOOK, bare: Boolean(ratios) });
  if (scale) drawScale(ctx, scale, box);
  if (ratios) drawChart(ctx, ratios, { ...area, top: top + area.height, height: RATIO_HEIGHT }, LOOK);
  const height = top + area.height + (ratios ? RATIO_HEIGHT : 0);
  Object.entries({ viewBox: `0 0 ${WIDTH} ${height}`, width: WIDTH, height }).forEach(([name, value]) => ctx.root.setAttribute(name, value));
  return ctx.root;
}

/** The figure as an element, with its note and a link that saves it. */
export function figure(description) {
  const svg = draw(description);
  const href = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(new XMLSerializer().serializeToString(svg))}`;
  const save = element('a', { href, download: `${fileName(description.title)}.svg` }, 'Save as SVG');
  return element('figure', { className: 'card', ariaLabel: description.title },
    element('div', { role: 'img', ariaLabel: describe(description.chart) }, svg),
    element('figcaption', { className: 'note' }, description.note ? `${description.note} ` : '', save));
}
