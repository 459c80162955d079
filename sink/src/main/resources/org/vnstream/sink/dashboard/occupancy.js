// Where the particles fall in azimuth, against the baseline.

import { baselineSinceMs } from './conditions.js';
import { relativeOccupancy } from './distributions.js';
import { bins, overlaid } from './series.js';

function suspectSectors(run) {
  const raisedIn = alert => run.picked && alert.start >= run.picked.start && alert.start < run.picked.end;
  const sectors = run.alerts.filter(alert => alert.sectorLow != null && (alert.state === 'FIRING' || raisedIn(alert)));
  return sectors.flatMap(({ sectorLow: low, sectorHigh: high }, i) => {
    const mark = { label: `suspect: ${Math.round(low)}° to ${Math.round(high)}°`, row: i % 2 };
    return low < high ? [{ ...mark, low, high }] : [{ ...mark, low, high: 360 }, { label: '', low: 0, high }];
  });
}

export function occupancy(scene) {
  const { run } = scene;
  const whole = overlaid(scene, data => [{ label: 'whole run', style: 'steps', slot: 0, points: relativeOccupancy(data.summary) }]);
  const shares = Array.from({ length: run.summary.occupancy?.share.length ?? 0 },
    (_, i) => run.summary.baseline?.quantities[`bin${i}`]?.mean);
  const holds = !(Date.parse(run.picked?.start) < baselineSinceMs(run));
  const baseline = holds && shares.every(Number.isFinite) ? bins(0, 360, shares.map(share => share * shares.length)) : [];
  const series = [
    { label: 'baseline', style: 'steps', muted: true, dashed: true, points: baseline },
    ...whole,
    { label: `${run.picked ? 'picked' : 'last'} window`, style: 'points', slot: 1, points: relativeOccupancy(run.picked ?? run.latest) },
  ];
  return {
    title: 'Occupancy in φ',
    note: 'Selected particles before any correction. A uniform detector gives 1.',
    width: 'wide',
    chart: {
      x: { label: 'φ (degrees)', range: [0, 360], ticks: Array.from({ length: 13 }, (_, i) => 30 * i) },
      y: { label: 'relative occupancy' },
      series: series.filter(one => one.points.length),
      spans: suspectSectors(run),
    },
  };
}
