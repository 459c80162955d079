// Histograms: occupancy, v_n, event planes and p-values.

import { TESTS, count, measured, subscript, v } from './format.js';
import { bins, density, guide, harmonic, orders, overlaid, slotOf } from './series.js';

const DEGREES = 180 / Math.PI;

/** Each bin's share of the particles over a uniform detector's, with its error from the spread between events. */
export function relativeOccupancy(summary) {
  if (!summary?.occupancy) return [];
  const { share, shareVariance } = summary.occupancy;
  const errors = shareVariance.map(variance => share.length * Math.sqrt(variance / summary.events.fitted));
  return bins(0, 360, share.map(value => value * share.length), errors);
}

function unfoldedDensity(unfolded) {
  if (!unfolded) return [];
  const { low, high, probabilities } = unfolded;
  return bins(low, high, probabilities.map(share => share * probabilities.length / (high - low)));
}

/** Where all but a thousandth of each distribution has ended. */
function upperEnd(series) {
  return Math.max(...series.map(({ points }) => {
    let tail = 0;
    return (points.findLast(point => (tail += point.y * (point.high - point.low)) > 1e-3) ?? points.at(-1)).high;
  }));
}

export function magnitudes(scene) {
  return orders(scene.run.scope).map(n => {
    const series = overlaid(scene, ({ scope }) => [
      { label: 'fitted', style: 'steps', filled: true, slot: slotOf(n), points: density(harmonic(scope, n)?.vHistogram) },
      { label: 'unfolded', style: 'line', muted: true, marked: true, slot: 3, points: unfoldedDensity(harmonic(scope, n)?.unfolded) },
    ]);
    const { mean, variance, unfolded, vHistogram } = harmonic(scene.run.scope, n);
    const notes = [`Fitted: mean ${mean.toFixed(4)}${variance ? `, spread ${Math.sqrt(variance).toFixed(4)}` : ''}.`];
    if (vHistogram?.overflow) notes.push(`${count(vHistogram.overflow)} above ${vHistogram.high}.`);
    if (unfolded) {
      const [centre, spread] = [unfolded.mean, unfolded.spread].map(one => measured(one.value, one.error));
      notes.push(`Unfolded: mean ${centre}, spread ${spread}.`);
    }
    return {
      title: `Distribution of ${v(n)}`,
      note: notes.join(' '),
      chart: { x: { label: v(n), range: [0, 1.05 * upperEnd(series)] }, y: { label: 'probability density', zero: true }, series },
    };
  });
}

export function planes(scene) {
  return orders(scene.run.scope).map(n => {
    const range = [0, 360 / n];
    const relative = histogram => density(histogram, DEGREES).map(point => ({ ...point, y: point.y * range[1] }));
    const series = overlaid(scene, ({ scope }) => [
      { label: 'fitted', style: 'steps', filled: true, slot: slotOf(n), points: relative(harmonic(scope, n)?.psiHistogram) },
    ]);
    return {
      title: `Distribution of Ψ${subscript(n)}`,
      chart: {
        x: { label: `Ψ${subscript(n)} (degrees)`, range, ticks: [0, 1, 2, 3, 4, 5, 6].map(i => i * range[1] / 6) },
        y: { label: 'events / flat', zero: true },
        series: [...series, guide('random planes, even detector', range, 1)],
      },
    };
  });
}

export function pValues(scene) {
  const series = overlaid(scene, ({ scope }) => Object.entries(TESTS).map(([test, label], slot) => ({
    label, slot, style: 'points', joined: true, points: density(scope.tests[scene.hypothesis]?.[test]?.pValueHistogram),
  })));
  return {
    title: 'p-values',
    note: 'Flat under a true null, and piled at 0 under a false one.',
    chart: {
      x: { label: 'p-value', range: [0, 1] },
      y: { label: 'probability density', zero: true },
      series: [guide('true null', [0, 1], 1), ...series],
    },
  };
}
