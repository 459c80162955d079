// One run's results for one class and kind of window. After the first load only revised windows are fetched.

import { get } from './server.js';

const MAX_WINDOWS = 20000;

export class RunData {
  /** Columns by name, one entry for each window, oldest first. */
  series = { start: [], end: [] };
  ranges = [];
  #revision = 0;
  #qualityDue = 0;

  constructor(name, view) {
    this.name = name;
    this.view = view;
  }

  static key = (name, view) => JSON.stringify([name, view.class, view.kind]);

  /** Resolves to false if there is no such run. `at` is the start of a window to look into, or empty. */
  async refresh(at) {
    const path = `runs/${encodeURIComponent(this.name)}`;
    const all = await get(path);
    if (!all) return false;
    const summary = all.byClass?.find(one => one.class === this.view.class) ?? all;
    const which = { class: summary.class, kind: this.view.kind };
    const [columns, newest, picked, alerts] = await Promise.all([
      get(`${path}/series`, this.#revision ? { ...which, revision: this.#revision } : which),
      get(`${path}/windows`, { ...which, last: 4 }),
      at === '' ? [] : get(`${path}/windows`, { ...which, from: at, to: Number(at) + 1 }),
      get('alerts', { run: this.name, limit: 200 }),
    ]);
    this.#merge(columns);
    // Windows are published before their run, so all up to this revision are in.
    this.#revision = all.revision;
    Object.assign(this, { all, summary, alerts, picked: picked.at(-1), latest: newest.findLast(one => one.closed) });
    return true;
  }

  /** Loads what only the run in front needs: its quality, and the events of the picked window. */
  async refreshDetails(forced) {
    const path = `runs/${encodeURIComponent(this.name)}`;
    const picked = this.picked?.kind === 'TUMBLING' && this.picked;
    const stale = forced || this.all.state !== 'RUNNING' || performance.now() > this.#qualityDue;
    const known = picked && this.sample?.end === picked.end && this.sample.events.length;
    const [quality, sample] = await Promise.all([
      stale && get(`${path}/quality`),
      known ? this.sample : picked && get(`${path}/events`, { at: picked.start }),
    ]);
    this.sample = sample;
    if (!quality) return;
    this.ranges = quality.ranges;
    this.#qualityDue = performance.now() + this.series.end.length; // the longer the run, the more it costs
  }

  /** The window that was picked, or else the whole run. */
  get scope() {
    return this.picked ?? this.summary;
  }

  get startMs() {
    return Date.parse(this.all.start) || 0;
  }

  get truncated() {
    return this.series.end.length >= MAX_WINDOWS;
  }

  #merge(columns) {
    const { series } = this;
    for (const name of Object.keys(columns)) series[name] ??= series.end.map(() => null);
    const names = Object.keys(series);
    columns.end?.forEach((end, from) => {
      let at = series.end.length;
      while (at > 0 && series.end[at - 1] >= end) at--;
      const known = series.end[at] === end;
      for (const name of names) {
        const value = columns[name]?.[from] ?? null;
        if (known || at === series[name].length) series[name][at] = value;
        else series[name].splice(at, 0, value);
      }
    });
    const excess = series.end.length - MAX_WINDOWS;
    if (excess > 0) names.forEach(name => series[name].splice(0, excess));
  }
}
