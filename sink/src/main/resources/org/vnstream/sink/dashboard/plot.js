// A live chart on a canvas, which follows the pointer. Beside what chart.js draws, a chart may have `onZoom`, `onPick`,
// and `x.text`, which names the place of a point.

import { describe, drawChart } from './chart.js';
import { element } from './dom.js';
import { measured } from './format.js';
import { colour, drawSwatch } from './marks.js';

/** A shorter drag is a click. */
const LEAST_DRAG = 6;

/** Pixels of the page in one pixel of a laptop's: a wall screen draws everything larger. */
const scale = () => parseFloat(getComputedStyle(document.documentElement).fontSize) / 14;

const setPixels = (node, lengths) => Object.entries(lengths).forEach(([name, length]) => node.style.setProperty(name, `${length}px`));

function swatch(series) {
  const canvas = element('canvas', { width: 56, height: 28 });
  drawSwatch(canvas.getContext('2d'), series, 0, 0, 2.2);
  return canvas;
}

export class Plot {
  #canvas = element('canvas');
  #cursor = element('div', { className: 'cursor', hidden: true });
  #inside = element('div', { className: 'inside' }, this.#cursor);
  #tip = element('div', { className: 'tip', hidden: true });
  #box = element('div', { className: 'plot', role: 'img' }, this.#canvas, this.#inside, this.#tip);
  #legend = element('div', { className: 'legend' });
  #sizes = new ResizeObserver(() => this.#chart && this.show(this.#chart));
  #sight = new IntersectionObserver(entries => {
    this.#inSight = entries.at(-1).isIntersecting;
    if (this.#inSight && this.#chart) this.show(this.#chart);
  }, { rootMargin: '200px' });
  #inSight = true;
  #drawnAs = '';
  #legendOf = '';
  #chart;
  #dragStart;

  constructor(parent) {
    parent.append(this.#box, this.#legend);
    this.#sizes.observe(this.#box);
    this.#sight.observe(this.#box);
    this.#inside.onpointerdown = event => {
      if (event.button !== 0) return;
      this.#dragStart = this.#offset(event);
      this.#inside.setPointerCapture(event.pointerId);
    };
    this.#inside.onpointermove = event => this.#point(this.#offset(event));
    this.#inside.onpointerup = event => this.#release(this.#offset(event));
    this.#inside.onpointerleave = () => this.#leave();
  }

  show(chart) {
    this.#chart = chart;
    const { clientWidth: width, clientHeight: height } = this.#box;
    if (!width) return;
    // New numbers wait until the chart is in sight, and a new size or theme does not.
    const look = [width, height, colour('text')].join();
    if (this.#inSight || look !== this.#drawnAs) this.#draw(width, height);
    this.#drawnAs = look;
    this.#box.ariaLabel = describe(chart);
    const legend = colour('text') + this.#box.ariaLabel;
    if (legend !== this.#legendOf) {
      this.#legendOf = legend;
      this.#legend.replaceChildren(...chart.series.filter(one => one.label).map(one => element('span', {}, swatch(one), one.label)));
    }
  }

  destroy() {
    this.#sizes.disconnect();
    this.#sight.disconnect();
  }

  #draw(width, height) {
    const ratio = devicePixelRatio;
    const size = { width: Math.round(width * ratio), height: Math.round(height * ratio) };
    const ctx = Object.assign(this.#canvas, size).getContext('2d');
    const box = drawChart(ctx, this.#chart, { left: 0, top: 0, ...size }, { unit: scale() * ratio });
    setPixels(this.#inside, { left: box.left / ratio, top: box.top / ratio, width: box.width / ratio, height: box.height / ratio });
  }

  #offset({ clientX }) {
    const { left, width } = this.#inside.getBoundingClientRect();
    return Math.min(Math.max(clientX - left, 0), width);
  }

  #valueAt(offset) {
    const [low, high] = this.#chart.x.range;
    return low + (high - low) * offset / this.#inside.getBoundingClientRect().width;
  }

  #leave() {
    this.#dragStart = undefined;
    this.#tip.hidden = this.#cursor.hidden = true;
  }

  #release(offset) {
    const start = this.#dragStart;
    if (start === undefined) return;
    this.#leave();
    if (Math.abs(offset - start) < LEAST_DRAG) this.#chart.onPick?.(this.#valueAt(offset));
    else this.#chart.onZoom?.(this.#valueAt(Math.min(start, offset)), this.#valueAt(Math.max(start, offset)));
  }

  /** Moves the cursor, which is as wide as the drag, and shows each series' value nearest to it. */
  #point(offset) {
    const { x, series, onZoom } = this.#chart;
    const start = (onZoom && this.#dragStart) ?? offset;
    this.#cursor.hidden = false;
    setPixels(this.#cursor, { left: Math.min(start, offset), width: Math.abs(offset - start) });
    const at = this.#valueAt(offset);
    const nearest = series.filter(one => one.label && one.points.length && !one.guide).map(one => ({
      label: one.label,
      point: one.points.reduce((best, point) => (Math.abs(point.x - at) < Math.abs(best.x - at) ? point : best)),
    }));
    this.#tip.hidden = !nearest.length;
    if (this.#tip.hidden) return;
    const { point } = nearest[0];
    const place = x.text?.(point) ?? x.categories?.[Math.round(point.x)] ?? `${+point.low.toFixed(3)} to ${+point.high.toFixed(3)}`;
    const beside = nearest.filter(one => (x.categories
      ? Math.round(one.point.x) === Math.round(point.x)
      : Math.abs(one.point.x - point.x) <= (point.high - point.low) / 2));
    this.#tip.textContent = [place, ...beside.map(one => `${one.label}: ${measured(one.point.y, one.point.error)}`)].join('\n');
    const onRight = offset < this.#inside.clientWidth / 2;
    Object.assign(this.#tip.style, { right: onRight ? '0' : '', left: onRight ? '' : `${this.#inside.offsetLeft}px` });
  }
}
