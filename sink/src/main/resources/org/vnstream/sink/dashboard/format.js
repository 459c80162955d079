// Numbers, times and names as they are shown.

const FIRST_DATE = Date.UTC(1980, 0); // runs without times of their own start at 0
const pad = n => String(n).padStart(2, '0');
const mapDigits = (n, digits) => String(n).replace(/\d/g, digit => digits[digit]);
const superscript = n => mapDigits(n, '⁰¹²³⁴⁵⁶⁷⁸⁹').replace('-', '⁻');

/** A tolerance that is this large is off, and an end of a range is open. */
export const OPEN = 1e9;

export const CHECKS = { FLOW_DRIFT: 'Flow', ACCEPTANCE: 'Acceptance', FIT_QUALITY: 'Fit quality', NO_DATA: 'Data arriving' };
export const ALERTS = { FLOW_DRIFT: 'Flow drift', ACCEPTANCE: 'Acceptance', FIT_QUALITY: 'Fit quality', NO_DATA: 'No data' };
export const CLASS_AXES = { MULTIPLICITY: 'multiplicity', CENTRALITY: 'centrality (%)', IMPACT: 'impact parameter (fm)' };
export const TESTS = { wald: 'Wald', likelihoodRatio: 'likelihood ratio', score: 'score' };

/** What a change of conditions changes, in a few words. */
export const changeName = change => [
  change.acceptance && 'new acceptance', change.gains && 'efficiencies', change.masks.length && 'mask', change.unmask && 'masks end', change.undoes && 'undo',
  change.newBaseline && `new baseline${change.baselineChecks ? ` of ${change.baselineChecks.join(', ')}` : ''}`,
  change.pausedUntil && 'pause',
  change.tolerances.length && `tolerances of ${change.tolerances.map(one => one.check).join(', ')}`,
].filter(Boolean).join(', ');

export const subscript = n => mapDigits(n, '₀₁₂₃₄₅₆₇₈₉').replace('n', 'ₙ');
export const v = n => `v${subscript(n)}`;
export const count = n => (n == null ? '–' : Math.round(n).toLocaleString('en-US'));
export const percent = share => `${(100 * share).toFixed(1)}%`;
export const isDate = ms => ms > FIRST_DATE;

/** "v2^2*v4" and "cos4(Psi4-Psi2)" as a physicist writes them. */
export const formula = name => name
  .replace(/\^(\d+)/g, (_, power) => superscript(power))
  .replace(/(v|Psi)(\d)/g, (_, symbol, n) => (symbol === 'v' ? 'v' : 'Ψ') + subscript(n))
  .replace('cos', 'cos ').replaceAll('*', ' ').replaceAll('-', ' − ');

export function number(value) {
  if (!Number.isFinite(value)) return '–';
  if (Math.abs(value) >= 1000) return count(value);
  return value !== 0 && Math.abs(value) < 1e-4 ? value.toExponential(2) : String(+value.toPrecision(4));
}

/** A value rounded where its error has two digits. */
export function measured(value, error) {
  if (!Number.isFinite(value) || !(error > 0)) return number(value);
  const decimals = Math.max(0, 1 - Math.floor(Math.log10(error)));
  if (decimals <= 6) return `${value.toFixed(decimals)} ± ${error.toFixed(decimals)}`;
  const exponent = Math.floor(Math.log10(Math.max(Math.abs(value), error)));
  const scaled = x => (x / 10 ** exponent).toFixed(Math.min(9, decimals + exponent));
  return `(${scaled(value)} ± ${scaled(error)}) × 10${superscript(exponent)}`;
}

export function duration(seconds) {
  if (seconds < 10) return `${seconds.toFixed(1)} s`;
  if (seconds < 120) return `${Math.floor(seconds)} s`;
  if (seconds < 7200) return `${Math.floor(seconds / 60)} min`;
  return seconds < 172800 ? `${Math.floor(seconds / 3600)} h` : `${Math.floor(seconds / 86400)} days`;
}

/** Time into a run, as h:mm:ss. */
export function elapsed(ms) {
  const s = Math.floor(Math.abs(ms) / 1000);
  const fraction = String(Math.round(Math.abs(ms) % 1000) / 1000).slice(1);
  return `${ms < 0 ? '−' : ''}${Math.floor(s / 3600)}:${pad(Math.floor(s / 60) % 60)}:${pad(s % 60)}${fraction}`;
}

export const date = time => new Date(time).toISOString().slice(0, 19).replace('T', ' ');
export const moment = ms => (isDate(ms) ? `${date(ms)} UTC` : `${elapsed(ms)} into the run`);
