// A report's figures of the run in time, with the stretches that are not good shaded.

import { isDate, v } from './format.js';
import { isKnown, slotOf } from './series.js';

/** Up to this many windows are drawn as points with error bars, and more as a line in a band. */
const MOST_POINTS = 60;

export function timeFigures({ windows, run }) {
  if (!windows.end) return [];
  const clock = isDate(windows.start[0]);
  const x = {
    label: clock ? 'collision time (UTC)' : 'time into the run (h:mm:ss)',
    time: clock ? 'clock' : 'elapsed',
    range: [windows.start[0] / 1000, windows.end.at(-1) / 1000],
  };
  const spans = run.quality.ranges.filter(range => range.quality !== 'GOOD').map(range => ({
    low: Date.parse(range.start) / 1000, high: Date.parse(range.end) / 1000, label: range.quality === 'BAD' ? 'bad' : '', picked: range.quality !== 'BAD',
  }));
  const line = (column, label, slot) => ({
    label,
    slot,
    style: windows.end.length > MOST_POINTS ? 'line' : 'points',
    points: windows.end.map((end, i) => ({
      x: (windows.start[i] + end) / 2000, low: windows.start[i] / 1000, high: end / 1000, y: windows[column]?.[i], error: windows[`${column}Error`]?.[i],
    })).filter(isKnown),
  });
  const note = ['Each point is a window of all classes.', spans.some(span => span.label) && 'Hatched stretches are bad.',
    spans.some(span => span.picked) && 'Grey ones are not judged.'].filter(Boolean).join(' ');
  const figure = (title, y, series) => ({ title: `${title} in time`, note, chart: { x, y, series, spans } });
  const columns = Object.keys(windows);
  const [noiseFree, itsLabel] = columns.some(name => name.endsWith('.subevent')) ? ['subevent', () => 'sub-events'] : ['cumulant2', n => `${v(n)}{2}`];
  return [
    ...columns.filter(name => /^v\d\.mean$/.test(name)).map(name => Number(name[1])).map(n => figure(v(n), { label: v(n) }, [
      { ...line(`v${n}.mean`, 'MLE mean', slotOf(n)), muted: true, hollow: true }, line(`v${n}.${noiseFree}`, itsLabel(n), slotOf(n)),
    ])),
    ...columns.filter(name => name.startsWith('defined.') && !/(Error|Limit)$/.test(name))
      .map(name => figure(name.slice('defined.'.length), { label: name.slice('defined.'.length) }, [line(name, '', 0)])),
    figure('Multiplicity', { label: 'mean multiplicity' }, [line('multiplicity', '', 0)]),
    figure('Events', { label: 'events in a window', zero: true }, [line('fitted', 'fitted', 0), line('rejected', 'rejected', 1)]),
  ];
}
