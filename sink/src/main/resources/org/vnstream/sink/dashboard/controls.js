// The menus and buttons that change the view.

import { byId, element, fileName, fill } from './dom.js';
import { chosenSample, sampleName, samplesOf } from './events.js';
import { moment } from './format.js';
import { distinct, idOf, labelOf, pretty, values } from './named.js';
import { url } from './server.js';
import { leadsWithGood } from './verdict.js';
import { changeView, otherRun } from './view.js';

const darkSystem = matchMedia('(prefers-color-scheme: dark)');
const named = names => names.map(name => [name, name]);

/** A choice is a value, its text, and perhaps the heading that it stands under. */
function menu(id, value, choices) {
  const all = choices.some(([choice]) => choice === value) ? choices : [...choices, [value, value]];
  const under = heading => all.filter(choice => choice[2] === heading).map(([choice, text]) => element('option', { value: choice }, text));
  fill(byId(id), ...[...new Set(all.map(choice => choice[2]))]
    .flatMap(label => (label ? element('optgroup', { label }, ...under(label)) : under(label))));
  if (byId(id).value !== value) byId(id).value = value;
}

export function bindControls(redraw) {
  byId('run').onchange = event => changeView(otherRun(event.target.value));
  byId('kind').onchange = event => changeView({ kind: event.target.value, at: '' });
  for (const id of ['class', 'overlay', 'sample', 'estimator', 'hypothesis', 'event', 'theme']) {
    byId(id).onchange = event => changeView({ [id]: event.target.value });
  }
  byId('unzoom').onclick = () => changeView({ from: '', to: '' });
  byId('unpick').onclick = () => changeView({ at: '', event: '' });
  darkSystem.onchange = redraw;
}

export function showControls({ view, run, overlay, estimator, hypothesis }, runs) {
  const names = named(runs.map(one => one.run));
  menu('run', view.run, [['', 'follow the live run'], ...names]);
  menu('overlay', view.overlay, [['', 'none'], ...names]);
  menu('class', run?.summary.class ?? view.class, named(run?.all.classes ?? ['all']));
  menu('kind', view.kind, [['TUMBLING', 'tumbling'], ['MOVING', 'moving']]);
  menu('sample', view.sample, [['good', 'good windows'], ['all', 'all events']]);
  byId('sample').parentElement.hidden = ![run, overlay].some(data => data && leadsWithGood(data.all));
  menu('estimator', estimator, distinct(values(run?.summary)).map(one => [idOf(one), labelOf(one, 'n'), pretty(one.title)]));
  menu('hypothesis', hypothesis, named(Object.keys(run?.summary.tests ?? {})));
  menu('event', String(chosenSample({ run, view })?.fit.event ?? ''), samplesOf(run).map(one => [String(one.fit.event), sampleName(one)]));
  menu('theme', view.theme, [['', 'system'], ...named(['light', 'dark'])]);
  document.documentElement.dataset.theme = view.theme || (darkSystem.matches ? 'dark' : 'light');

  const scope = run?.picked ? `window from ${moment(Date.parse(run.picked.start))}` : run?.wholeName ?? '';
  const against = own => (overlay && own !== overlay.wholeName ? `${own}, against the ${overlay.wholeName} of ${overlay.name}` : own);
  document.querySelectorAll('.scope').forEach(label => fill(label, against(scope)));
  fill(byId('class-scope'), against(run?.wholeName ?? ''));
  byId('report').hidden = !run;
  if (run) {
    const report = `runs/${encodeURIComponent(run.name)}/report`;
    byId('report-page').href = url(report, {});
    Object.assign(byId('report-files'), { href: url(report, { format: 'zip' }), download: `${fileName(run.name)}-report.zip` });
  }
  byId('unzoom').hidden = view.to === '';
  byId('unpick').hidden = !run?.picked;
  fill(byId('unpick'), `Showing the ${scope} ✕`);
}
