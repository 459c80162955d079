// Finds and names a summary's results. The page asks for all of them in `results`, also for those with a field of their own.

import { formula, subscript } from './format.js';
import { orders } from './series.js';

/** The heading of the estimators of v_n. */
export const FLOW = 'Flow';

export const pretty = text => text.replaceAll(/\beta\b/g, 'η').replaceAll(/\bphi\b/g, 'φ').replaceAll('Psi', 'Ψ');

/** What a result is asked for by, with all its harmonics: "cumulant2" or "signed.v". */
export const idOf = ({ group, name }) => (group ? `${group}.${name}` : name);

/** Its column in a series or a trend: "v2.cumulant2" or "signed.v1.v". */
export const columnOf = ({ group, n, name }) => [group, n && `v${n}`, name].filter(Boolean).join('.');

/** Its label for harmonic n, which can be the letter itself. */
export function labelOf({ group, label }, n) {
  if (group === 'defined') return label;
  if (['correlations', 'products'].includes(group)) return formula(label);
  return pretty(n ? label.replaceAll('_n', subscript(n)) : label);
}

/** A label that tells it from the other harmonics of the same result. */
export const fullLabel = result => labelOf(result, result.n) + (result.n && !result.label.includes('_n') ? `, n = ${result.n}` : '');

export const known = summary => (summary?.results ?? []).filter(result => !result.absent);

/** The results that are one number. */
export const values = summary => known(summary).filter(result => !result.axes.length);

/** The first of each that `key` tells apart. */
export const distinct = (results, key = idOf) => results.filter((result, i) => results.findIndex(one => key(one) === key(result)) === i);

/** The value and error that a summary has for a result, as a point. */
export function estimate(summary, { group, name, n }) {
  const own = summary?.results?.find(one => one.name === name && one.n === n && one.group === group && !one.absent);
  return { y: own?.values[0], error: own?.errors[0] };
}

/** One result for each harmonic, also where the summary has no value, since a window or a class may have one. */
export function harmonicsOf(summary, id) {
  const own = (summary?.results ?? []).filter(result => idOf(result) === id && !result.axes.length);
  const model = own.find(result => !result.absent) ?? own[0];
  // Release 0.1 gave no reason for a missing value, so its summaries have no entry for one.
  const ns = model?.n && !model.group ? orders(summary) : own.map(result => result.n);
  return ns.map(n => ({ ...model, n }));
}

/** The best estimator that a run has without the bias of noise. Across a gap there is less non-flow too. */
export const noiseFree = summary => ['subevent', 'cumulant2'].find(id => values(summary).some(one => idOf(one) === id)) ?? 'mean';
