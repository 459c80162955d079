// The paper's test statistics against the χ² that they follow under a true null.
// A summary counts p-values in equal bins. Each of those is a bin of the statistic too, between two quantiles of the χ².

import { TESTS, count, number, percent } from './format.js';

const NULLS = { isotropy: 'no flow', truth: 'the true flow', reference: 'the reference flow' };

/** The last bin has no upper edge, and is drawn up to where this share of a true null's events is left. */
const LAST_TAIL = 0.001;

/** The share of a χ² that lies under x, by the series of the lower incomplete gamma function. */
function chiSquaredBelow(x, dof) {
  let gamma = dof % 2 ? Math.sqrt(Math.PI) : 1; // Γ(dof / 2 + 1), in the end
  for (let a = dof / 2; a > 0; a--) gamma *= a;
  let sum = 0;
  for (let term = 1, k = 1; term > 1e-14 * sum; term *= x / (dof + 2 * k++)) sum += term;
  return sum * (x / 2) ** (dof / 2) * Math.exp(-x / 2) / gamma;
}

function quantile(share, dof) {
  let [low, high] = [0, 200];
  while (high - low > 1e-9) {
    const middle = (low + high) / 2;
    [low, high] = chiSquaredBelow(middle, dof) < share ? [middle, high] : [low, middle];
  }
  return low;
}

const testsOf = three => Object.entries(TESTS).filter(([name]) => three[name]).map(([name, label]) => ({ label, ...three[name] }));

export function testFigures({ tests }) {
  return Object.entries(tests).map(([hypothesis, three]) => {
    const own = testsOf(three).filter(test => test.pValueHistogram);
    if (!own.length) return undefined;
    const { dof, pValueHistogram: { counts: { length } } } = own[0];
    const edges = Array.from({ length: length + 1 }, (_, i) => quantile(Math.min(i / length, 1 - LAST_TAIL), dof));
    const bins = edges.slice(1).map((high, i) => ({ low: edges[i], high, width: high - edges[i] }));
    const series = own.map(({ label, count: events, pValueHistogram }, slot) => ({
      label,
      slot,
      style: 'points',
      size: 0.7,
      points: [...pValueHistogram.counts].reverse().map((entries, i) => ({
        x: bins[i].low + bins[i].width / 2 + Math.min(bins[i].width / 4, edges.at(-1) / 100) * (slot - 1),
        y: entries / events / bins[i].width,
        error: Math.sqrt(entries * (1 - entries / events)) / events / bins[i].width,
      })),
    }));
    const expected = { label: `χ² with ${dof} dof`, style: 'steps', muted: true, filled: true, guide: true, points: bins.map(bin => ({ ...bin, y: 1 / length / bin.width })) };
    return {
      title: `Tests of ${NULLS[hypothesis] ?? hypothesis}`,
      note: `The last bin holds every event above ${number(edges.at(-2))}, where the null is rejected at 5%. That is `
        + `${own.map(test => `${percent(test.rejectedFraction)} (${test.label})`).join(', ')} of the events.`,
      chart: { x: { label: 'test statistic', range: [0, edges.at(-1)] }, y: { label: 'probability density', zero: true }, series: [expected, ...series] },
    };
  });
}

export const testRows = ({ tests }) => Object.entries(tests).flatMap(([hypothesis, three]) => testsOf(three).map(test => [
  hypothesis, test.label, count(test.count), count(test.dof), number(test.mean), number(test.variance), percent(test.rejectedFraction)]));
