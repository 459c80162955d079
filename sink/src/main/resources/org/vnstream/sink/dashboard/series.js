// Series that several panels are built from.

const OVERLAY_SLOT = 5;

export const harmonic = (summary, n) => summary?.harmonics.find(one => one.n === n);
export const orders = summary => summary.harmonics.map(one => one.n);
export const isKnown = point => Number.isFinite(point.y);

/** Harmonic 2 always has the first colour and marker, 3 the second, and so on. A result of no harmonic has the first. */
export const slotOf = (n = 2) => (n + 6) % 8;

/** Equal bins from low to high. */
export function bins(low, high, values, errors = []) {
  const width = (high - low) / values.length;
  return values.map((y, i) => ({ x: low + (i + 0.5) * width, low: low + i * width, high: low + (i + 1) * width, y, error: errors[i] }));
}

/** A histogram as a probability density, with x multiplied by `unit`. */
export function density(histogram, unit = 1) {
  if (!histogram) return [];
  const { low, high, counts, overflow } = histogram;
  const area = counts.reduce((a, b) => a + b, overflow) * (high - low) * unit / counts.length;
  return area ? bins(low * unit, high * unit, counts.map(count => count / area)) : [];
}

/** A level line to compare the data with. */
export const guide = (label, [low, high], y, error) => ({
  label, style: 'line', muted: true, dashed: true, guide: true, points: [low, high].map(x => ({ x, y, error })),
});

/** An overlaid run that lacks the chosen class is shown whole, and says so. */
export const overlayName = (run, overlay) => overlay.name + (overlay.summary.class === run.summary.class ? '' : ` (${overlay.summary.class})`);

/** The series that `build` makes of the run, and those of the overlaid run, dotted and hollow. */
export function overlaid({ run, overlay }, build) {
  const other = (overlay ? build(overlay) : []).filter(series => series.points.length);
  return [
    ...build(run).filter(series => series.points.length),
    ...other.map(series => ({
      ...series, label: `${overlayName(run, overlay)}: ${series.label}`, dotted: true, hollow: true, filled: false,
      slot: other.length === 1 && series.style !== 'points' ? OVERLAY_SLOT : series.slot,
    })),
  ];
}

/** Spreads series over categories side by side, so that their markers do not hide each other. */
export function sideBySide(series, room = 0.6) {
  const shift = i => room * ((i + 0.5) / series.length - 0.5);
  return series.map((one, i) => ({ ...one, points: one.points.map(point => ({ ...point, x: point.x + shift(i) })) }));
}

export const categoryAxis = (label, categories) => ({ label, categories, range: [-0.5, categories.length - 0.5] });
