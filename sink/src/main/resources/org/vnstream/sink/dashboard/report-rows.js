// Figures and tables of a report's rows, which are those of results.csv. Compared points are rows too, and are drawn alike.

import { CLASS_AXES, formula, measured, subscript, v } from './format.js';
import { FLOW, pretty } from './named.js';
import { NOTES } from './results.js';
import { categoryAxis, guide, isKnown, slotOf } from './series.js';

/** A ratio to a value that is fewer errors from zero than this has no error worth drawing. */
const LEAST_ERRORS = 2;

const unique = items => [...new Set(items)];
const isSamePlace = (a, b) => Math.abs(a.low - b.low) + Math.abs(a.high - b.high) <= 1e-6 * (a.high - a.low);

/** The errors are taken as independent. */
function ratio(own, other) {
  if (!own || !isKnown(own) || !other.y || Math.abs(other.y) < LEAST_ERRORS * (other.error ?? 0)) return {};
  return { y: own.y / other.y, error: Math.hypot(own.error ?? 0, own.y / other.y * (other.error ?? 0)) / Math.abs(other.y) };
}

/** Where a row lies on an axis of names. */
const among = (label, names, nameOf) => ({
  x: categoryAxis(label, names),
  place: row => names.includes(nameOf(row)) && { low: names.indexOf(nameOf(row)) - 0.5, high: names.indexOf(nameOf(row)) + 0.5 },
});

export class RowFigures {
  #data;

  /** This run and then each comparison, with its rows by quantity. */
  #sources;

  constructor(data) {
    this.#data = data;
    this.#sources = [{ rows: data.rows }, ...data.compared].map(({ name, rows }) => {
      const byQuantity = new Map();
      rows.forEach(row => (byQuantity.get(row.quantity) ?? byQuantity.set(row.quantity, []).get(row.quantity)).push(row));
      return { name, of: quantity => byQuantity.get(quantity) ?? [] };
    });
  }

  /** The run's quantities that are in bins, or else those that are not. A limit goes with its result. */
  quantities(inBins) {
    const { captions, rows } = this.#data;
    return unique(rows.map(row => row.quantity))
      .filter(one => Boolean(captions[one].axis) === inBins && !(one.endsWith('Limit') && Object.hasOwn(captions, one.slice(0, -5))));
  }

  /** The class to show first: "all", unless the compared series are all of other classes. */
  comparedClass() {
    const names = this.#data.compared.flatMap(one => one.rows).filter(row => row.axis).map(row => row.className);
    return names.includes('all') ? 'all' : names[0];
  }

  /** A figure for each harmonic, with the estimators against the class. */
  estimatorsByClass(estimators) {
    return this.#orders('mean').map(n => this.#figure(`${v(n)} by every estimator`, v(n), this.#classAxis(),
      estimators.map((quantity, slot) => ({ quantity, slot, label: this.#label(quantity, n), has: row => row.n === n }))));
  }

  /** The estimators against the harmonic, in the class "all". */
  byHarmonic(estimators) {
    return this.#figure(`${v('n')} by every estimator`, v('n'), among('harmonic', this.#orders('mean').map(v), row => v(row.n)),
      estimators.map((quantity, slot) => ({ quantity, slot, label: this.#label(quantity, 'n'), has: row => row.className === 'all' })));
  }

  byClass(quantity) {
    return this.#ofOne(quantity, this.#classAxis(), () => true);
  }

  inBins(quantity, className) {
    const axis = { x: { label: pretty(this.#data.captions[quantity].axis) }, place: row => row.axis && row };
    return this.#ofOne(quantity, axis, row => row.className === className);
  }

  /** The header and the rows of a table of values in one class. */
  table(quantities, className) {
    const [, ...others] = this.#sources;
    const find = (source, quantity, n) => {
      const [row, limit] = [quantity, `${quantity}Limit`].map(name => source.of(name).find(one => one.n === n && one.className === className));
      const text = limit?.value === undefined ? measured(row?.value, row?.error) : `< ${measured(limit.value)} at 95%`;
      return { y: row?.value, error: row?.error, note: row?.note, text };
    };
    const body = quantities.flatMap(quantity => this.#orders(quantity).map(n => {
      const [own, ...theirs] = this.#sources.map(source => find(source, quantity, n));
      const beside = theirs.flatMap(other => [other.text, measured(ratio(own, other).y, ratio(own, other).error)]);
      return [this.#name(quantity, n), quantity, own.text, ...beside, own.note || '–'];
    }));
    return [['', 'quantity', 'value', ...others.flatMap(source => [source.name, 'ratio']), 'note'], body];
  }

  #orders(quantity) {
    return unique(this.#sources[0].of(quantity).map(row => row.n)).sort();
  }

  #label(quantity, n) {
    const label = this.#data.captions[quantity]?.label ?? '';
    if (quantity.startsWith('defined.')) return label;
    return /^(correlations|products)\./.test(quantity) ? formula(label) : pretty(n ? label.replaceAll('_n', subscript(n)) : label);
  }

  /** The label with what tells it from its like: the harmonic, and for a region's result its heading. */
  #name(quantity, n) {
    const { title, label } = this.#data.captions[quantity];
    return (/^(regions|signed)\./.test(quantity) ? `${pretty(title)}: ` : '') + this.#label(quantity, n)
      + (n && n !== 'n' && !label.includes('_n') ? `, n = ${n}` : '');
  }

  #classAxis() {
    const { run, classes } = this.#data;
    const spec = run.settings?.classes;
    if (!spec) return among('class', classes.slice(classes.length > 1 ? 1 : 0).map(one => one.class), row => row.className);
    return {
      x: { label: CLASS_AXES[spec.variable] + (spec.region ? ` in ${spec.region}` : '') },
      place: row => row.classLow !== undefined && { low: row.classLow, high: row.classHigh },
    };
  }

  /** One quantity, with a series for each harmonic. */
  #ofOne(quantity, axis, has) {
    const caption = this.#data.captions[quantity];
    if (!caption) return undefined;
    const lines = this.#orders(quantity).map(n => ({
      quantity, slot: slotOf(n), label: n ? `n = ${n}` : this.#label(quantity), has: row => row.n === n && has(row),
    }));
    const isUnnamedFlow = caption.title === FLOW && !caption.label.includes('_n');
    const name = this.#name(quantity, 'n');
    const figure = this.#figure(isUnnamedFlow ? `${v('n')} (${name})` : name, isUnnamedFlow ? v('n') : this.#label(quantity, 'n'), axis, lines);
    return { ...figure, note: [NOTES[caption.title], figure.note].filter(Boolean).join(' ') };
  }

  /** A line is {quantity, slot, label, has}, where `has` chooses among the rows of its quantity. */
  #figure(name, yLabel, { x, place }, lines) {
    const pointsOf = (source, quantity, has) => source.of(quantity).filter(row => has(row) && place(row)).map(row => {
      const { low, high } = place(row);
      return { x: (low + high) / 2, low, high, y: row.value, error: row.error };
    }).filter(isKnown);
    const [run, ...others] = this.#sources;
    const drawn = lines.filter(({ quantity, has }) => this.#sources.some(source => [quantity, `${quantity}Limit`].some(one => pointsOf(source, one, has).length)));
    // Markers stand side by side within their bin, so that they do not hide each other.
    const places = drawn.length * this.#sources.length;
    const shift = (source, i) => Math.min(0.06, 0.3 / places) * (i * this.#sources.length + this.#sources.indexOf(source) - (places - 1) / 2);
    const placed = (source, quantity, i) => pointsOf(source, quantity, drawn[i].has)
      .map(point => ({ ...point, x: point.x + (point.high - point.low) * shift(source, i) }));
    const seriesOf = (source, look, nameOf) => drawn.flatMap(({ quantity, slot, label }, i) => {
      const [points, limits] = [quantity, `${quantity}Limit`].map(one => placed(source, one, i));
      return [
        { slot, ...look, label: points.length ? nameOf(label) : '', style: 'points', joined: !x.categories, points, line: i },
        { slot, ...look, muted: source !== run, label: points.length || !limits.length ? '' : nameOf(label), style: 'limits', points: limits },
      ];
    });
    const theirs = others.flatMap((source, k) => seriesOf(source, {
      hollow: true, behind: true, dashed: k % 2 === 0, dotted: k % 2 === 1, size: 1.2, shapeShift: 3 * k, ...(drawn.length === 1 && { slot: drawn[0].slot + 1 + k }),
    }, label => (drawn.length > 1 ? `${source.name}: ${label}` : source.name)));
    const series = [...seriesOf(run, {}, label => label), ...theirs];
    const measuredByOthers = theirs.filter(one => one.style === 'points');
    const ratios = measuredByOthers.map(one => {
      const own = placed(run, drawn[one.line].quantity, one.line);
      const points = one.points.map(point => ({ x: point.x, ...ratio(own.find(mine => isSamePlace(mine, point)), point) }));
      return { ...one, joined: false, points: points.filter(isKnown) };
    });
    const asked = lines.flatMap(({ quantity, has }) => run.of(quantity).filter(row => has(row) && place(row)));
    const all = [...asked.map(place), ...series.flatMap(one => one.points)];
    const limited = series.filter(one => one.style === 'limits' && !one.muted).flatMap(one => one.points).length;
    const missing = asked.filter(row => row.value === undefined).length - limited;
    const known = asked.filter(row => row.value !== undefined);
    const axis = { range: [Math.min(...all.map(point => point.low)), Math.max(...all.map(point => point.high))], ...x };
    const [compared, divided] = [measuredByOthers, ratios].map(some => some.flatMap(one => one.points).length);
    const notes = [
      series.some(one => one.style === 'limits' && one.points.length) && 'An arrow is an upper limit at 95%.',
      missing > 0 && `Points without a value: ${missing}. results.csv says why.`,
      known.some(row => row.error) && known.some(row => row.error === undefined) && 'Some points have too few events for an error.',
      divided > 0 && 'The ratio is this run over the other, with their errors taken as independent.',
      divided < compared && `Compared points without a ratio: ${compared - divided}. Their bins differ, or a value is missing or near zero.`,
    ];
    return {
      title: x.categories ? name : `${name} against ${x.label.replace(/ \(.*\)/, '')}`,
      note: notes.filter(Boolean).join(' '),
      chart: { x: axis, y: { label: yLabel, zero: true }, series },
      ratios: divided > 0 && { x: axis, y: { label: 'ratio' }, series: [guide('', axis.range, 1), ...ratios] },
    };
  }
}
