// The part of a canvas's context that chart.js and marks.js use, making SVG in place of pixels.

const ruler = document.createElement('canvas').getContext('2d');
const ANCHORS = { left: 'start', center: 'middle', right: 'end' };

/** How far the alphabetic baseline lies under each other one, in em. Programs for slides ignore `dominant-baseline`. */
const DROPS = { top: 0.8, middle: 0.35, alphabetic: 0 };

const short = length => +length.toFixed(2);
let clips = 0;

function add(parent, tag, attributes) {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  Object.entries(attributes).filter(([, value]) => value !== '').forEach(([name, value]) => node.setAttribute(name, value));
  parent?.append(node);
  return node;
}

export class SvgContext {
  // Public fields are the state that `save` keeps.
  fillStyle = '#000';
  strokeStyle = '#000';
  lineWidth = 1;
  lineJoin = 'miter';
  globalAlpha = 1;
  font = '10px sans-serif';
  textAlign = 'left';
  textBaseline = 'alphabetic';
  dashes = [];
  transform = '';
  root = add(null, 'svg', { 'font-family': 'Helvetica, Arial, sans-serif' });
  parent = this.root;
  #saved = [];
  #path = '';

  save() { this.#saved.push({ ...this }); }
  restore() { Object.assign(this, this.#saved.pop()); }
  setLineDash(dashes) { this.dashes = dashes; }

  // Only text is ever moved or turned.
  translate(x, y) { this.transform += `translate(${short(x)} ${short(y)})`; }
  rotate(angle) { this.transform += ` rotate(${short(angle * 180 / Math.PI)})`; }

  beginPath() { this.#path = ''; }
  lineTo(x, y) { this.#path += `${this.#path ? 'L' : 'M'}${short(x)} ${short(y)}`; }
  rect(x, y, width, height) { this.#path += `M${short(x)} ${short(y)}h${short(width)}v${short(height)}h${short(-width)}Z`; }
  closePath() { this.#path += 'Z'; }

  fill() { this.#shape({ fill: this.fillStyle }); }
  stroke() { this.#shape(this.#pen()); }

  fillRect(x, y, width, height) {
    this.beginPath();
    this.rect(x, y, width, height);
    this.fill();
  }

  clip() {
    const id = `clip${clips++}`;
    add(add(this.parent, 'clipPath', { id }), 'path', { d: this.#path });
    this.parent = add(this.parent, 'g', { 'clip-path': `url(#${id})` });
  }

  fillText(text, x, y) { this.#text(text, x, y, { fill: this.fillStyle }); }
  strokeText(text, x, y) { this.#text(text, x, y, this.#pen()); }

  measureText(text) {
    ruler.font = this.font;
    return ruler.measureText(text);
  }

  #pen() {
    return {
      fill: 'none', stroke: this.strokeStyle, 'stroke-width': short(this.lineWidth), 'stroke-linejoin': this.lineJoin,
      'stroke-dasharray': this.dashes.map(short).join(' '),
    };
  }

  #shape(paint) {
    if (this.#path) add(this.parent, 'path', { d: this.#path, ...paint, opacity: this.globalAlpha < 1 ? short(this.globalAlpha) : '' });
  }

  #text(text, x, y, paint) {
    const size = parseFloat(this.font.match(/[\d.]+px/)[0]);
    add(this.parent, 'text', {
      x: short(x), y: short(y + size * DROPS[this.textBaseline]), transform: this.transform, ...paint,
      'font-size': short(size), 'font-weight': this.font.startsWith('bold') ? 'bold' : '', 'text-anchor': ANCHORS[this.textAlign],
    }).textContent = text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '?'); // XML has no place for these
  }
}
